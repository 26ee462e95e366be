package sparkrpca.jobs.stream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Cameras;
import sparkrpca.ObjectStore;
import sparkrpca.SharedSpark;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.SparkFixture;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.ml.ForegroundSeparator;
import sparkrpca.ml.OnlineRobustPCA;
import sparkrpca.ml.RobustPCAModel;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.vision.Region;
import sparkrpca.vision.SeparatorSettings;

/**
 * Checkpoints of format version 1, made by {@link SparkFixture}. Every release must go on from
 * them. Those with no release in their name are of 1.0.
 */
public class StoredCheckpointTest {
  private static final TrackerSettings METHOD = new TrackerSettings("online-irls", 0, 0, Map.of());

  @TempDir Path folder;

  @Test
  void theStreamJobGoesOnFromItsCheckpointAndItsTotals() throws IOException {
    restore("stream-job");
    RobustPCAModel background =
        ForegroundSeparator.readModel(SharedSpark.session(), folder + "/checkpoint", "gate");
    assertThat(background.rank()).isPositive();

    runJob(folder, 50);

    assertThat(folder.resolve("out/gate/masks/frame39.png")).doesNotExist();
    assertThat(folder.resolve("out/gate/masks").toFile().list()).hasSize(10);
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("out/summary.json").toFile());
    assertThat(summary.get("frames").asInt()).isEqualTo(50);
    assertThat(Files.readAllLines(folder.resolve("out/events.csv")))
        .anyMatch(line -> line.matches("gate,activity,\\d+,39,.*,,,,,,,"))
        .anyMatch(line -> line.matches("gate,activity,4\\d,49,.*frame4\\d.jpg,.*"))
        .allMatch(line -> line.split(",", -1).length == 17);
    // A new model would take its first frame for the background, and find nothing in it.
    Row first =
        SharedSpark.session().read().parquet(folder + "/out/frames").orderBy("frame").head();
    assertThat(first.<Long>getAs("frame")).isEqualTo(40);
    assertThat(first.<Double>getAs("foreground_share")).isBetween(0.001, 0.3);
  }

  @Test
  void theStreamJobGoesOnWithTheEventThatWasOpen() throws IOException {
    restore("stream-job-1.1");

    runJob(folder, 50);

    assertThat(folder.resolve("out/gate/masks").toFile().list()).hasSize(10);
    assertThat(Files.readAllLines(folder.resolve("out/events.csv")))
        .filteredOn(line -> line.startsWith("gate,activity"))
        .singleElement()
        .asString()
        .matches("gate,activity,[1-3]?\\d,49,.*");
  }

  @ParameterizedTest
  @ValueSource(strings = {"online-stage", "online-stage-1.1"})
  void theOnlineStageGoesOnWithItsModelAndItsHeldRow(String stored) throws Exception {
    restore(stored);

    List<Row> rows = runStage(SharedSpark.session(), folder, 103);

    assertThat(rows).map(row -> row.<Long>getAs("frame")).containsExactly(99L, 100L, 101L, 102L);
    assertThat(rows).allMatch(row -> row.<Boolean>getAs("warm") && row.<Double>getAs("score") < 5);
  }

  public static void runJob(Path folder, int frames) throws IOException {
    String store = deliver(folder, frames);
    Storage storage = SharedSpark.storage();
    SeparatorSettings separator =
        new SeparatorSettings(METHOD, 1, 1800, 0, 48, Region.EVERYWHERE, true);
    new StreamJob(
            storage,
            StreamSource.of(
                store + "/in", storage, new StreamSource.Options(500, 0, 1, Map.of(), 0)),
            new StreamJob.Places(store + "/out", false, store + "/checkpoint"),
            new StreamSettings(
                separator,
                Set.of(Product.MASKS),
                new ReorderPolicy(0, 0, false, 0),
                false,
                true,
                0),
            line -> {})
        .run(SharedSpark.session(), () -> false);
  }

  /** Metrics made from frame numbers, since the frames source logs no absolute path. */
  public static List<Row> runStage(SparkSession spark, Path folder, int frames) throws Exception {
    String store = deliver(folder, frames);
    Dataset<Row> metrics =
        spark
            .readStream()
            .format("frames")
            .load(store + "/in")
            .where("frame != 98")
            .selectExpr(
                "stream",
                "frame",
                "transform(sequence(1, 6), i -> i * sin(frame) + hash(frame, i) / 1e11) features");
    List<Row> rows = new ArrayList<>();
    new OnlineRobustPCA()
        .setMethod(METHOD.method())
        .setKeyCol("stream")
        .setSequenceCol("frame")
        .transform(metrics)
        .writeStream()
        .option("checkpointLocation", store + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .foreachBatch((VoidFunction2<Dataset<Row>, Long>) (b, id) -> rows.addAll(b.collectAsList()))
        .start()
        .awaitTermination();
    return rows;
  }

  /** Files are as old as they were when the checkpoints were made. */
  private static String deliver(Path folder, int frames) throws IOException {
    Cameras.writeImages(folder.resolve("in/gate"), 0, frames);
    for (File file : folder.resolve("in/gate").toFile().listFiles()) {
      assertThat(file.setLastModified(1_000_000)).isTrue();
    }
    return ObjectStore.mount(folder);
  }

  private void restore(String name) throws IOException {
    FileUtils.copyDirectory(SparkFixture.STORED.resolve(name).toFile(), folder.toFile());
  }
}
