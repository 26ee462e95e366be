package sparkrpca.app;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.udf;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.DataTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.stream.StreamJob;
import sparkrpca.jobs.stream.StreamSettings;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.ml.OnlineRobustPCA;
import sparkrpca.ml.RobustPCA;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.Interleaved;

/** Tasks that really fail once and are retried, on a Spark that serializes with Kryo. */
@Timeout(600)
class RetriedTasksTest {
  /** Where a task has failed so far. */
  private static final Set<Object> FAILED = ConcurrentHashMap.newKeySet();

  private static SparkSession spark;

  @TempDir Path folder;

  /** Local files, where the first try to put a mask in place fails for two of them. */
  public static final class Flaky extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("flaky:///");
    }

    @Override
    public void setPermission(org.apache.hadoop.fs.Path path, FsPermission permission) {}

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (Set.of("12.png", "47.png").contains(to.getName()) && FAILED.add(to.getName())) {
        throw new IOException("the connection was reset");
      }
      return super.rename(from, to);
    }
  }

  @BeforeAll
  static void startSpark() {
    spark =
        SparkSession.builder()
            .master("local[2,2]")
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.hadoop.fs.flaky.impl", Flaky.class.getName())
            .config("spark.log.level", "OFF")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.shuffle.partitions", 1)
            .getOrCreate();
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @BeforeEach
  void forgetFailures() {
    FAILED.clear();
  }

  @Test
  void theStreamJobWritesAndCountsWhatAnUntroubledRunDoes() throws IOException {
    RenderedScene scene = new RenderedScene(96, 72, 1);
    Path gate = Files.createDirectories(folder.resolve("in/gate"));
    for (int n = 0; n < 60; n++) {
      byte[] file = ImageEncoder.jpeg(Interleaved.toFrame(96, 72, 3, false, scene.bgr(n)));
      Files.write(gate.resolve(n + ".jpg"), file);
    }

    stream(folder + "/calm", 60);
    String closing = stream("flaky:" + folder + "/troubled", 30);

    assertThat(FAILED).hasSize(2);
    assertThat(closing).contains("in all 60 frames, with 0 skipped, 0 late and 0 duplicate");
    assertThat(folder.resolve("troubled/gate/masks").toFile().list()).hasSize(60);
    for (int n = 0; n < 60; n++) {
      assertThat(folder.resolve("troubled/gate/masks/" + n + ".png"))
          .hasSameBinaryContentAs(folder.resolve("calm/gate/masks/" + n + ".png"));
    }
    assertThat(folder.resolve("troubled/events.csv"))
        .hasSameTextualContentAs(folder.resolve("calm/events.csv"))
        .content()
        .contains("activity");
  }

  @Test
  void aStreamingStageLearnsEachRowOnceThoughItsTaskFailsAfterTheModelHas() throws Exception {
    for (int from = 0; from < 200; from += 100) {
      metrics(from, from + 100).coalesce(1).write().mode("append").parquet(folder + "/in");
    }
    Dataset<Row> rows =
        spark
            .readStream()
            .schema(metrics(0, 1).schema())
            .option("maxFilesPerTrigger", 1)
            .parquet(folder + "/in");
    OnlineRobustPCA stage = new OnlineRobustPCA();

    List<Row> streamed = new ArrayList<>();
    stage
        .transform(rows)
        .where(failsOnceAt(Set.of(50L, 150L)))
        .writeStream()
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .foreachBatch(
            (VoidFunction2<Dataset<Row>, Long>) (b, id) -> streamed.addAll(b.collectAsList()))
        .start()
        .awaitTermination();

    assertThat(FAILED).hasSize(2);
    assertThat(streamed).hasSize(200).isEqualTo(stage.transform(metrics(0, 200)).collectAsList());
  }

  @Test
  void aFitWhoseFirstPassFailsHalfWayGivesTheSameModel() {
    RobustPCA estimator = new RobustPCA().setStandardize(true);
    Dataset<Row> rows = metrics(0, 200);

    List<Row> troubled =
        estimator.fit(rows.where(failsOnceAt(Set.of(150L)))).transform(rows).collectAsList();

    assertThat(FAILED).hasSize(1);
    assertThat(troubled).isEqualTo(estimator.fit(rows).transform(rows).collectAsList());
  }

  private static Dataset<Row> metrics(int from, int to) {
    return spark
        .range(from, to)
        .selectExpr(
            "id as time",
            "transform(sequence(1, 6), i -> i * sin(id / 9) + hash(id, i) / 1e11) as features");
  }

  private static Column failsOnceAt(Set<Long> times) {
    UDF1<Long, Boolean> passes =
        time -> {
          if (times.contains(time) && FAILED.add(time)) {
            throw new IOException("attempt " + TaskContext.get().attemptNumber() + " is lost");
          }
          return true;
        };
    return udf(passes, DataTypes.BooleanType).asNondeterministic().apply(col("time"));
  }

  /** Runs the job once, and returns its closing line. */
  private String stream(String out, int batchFrames) {
    Storage storage = new Storage(spark.sparkContext().hadoopConfiguration());
    List<String> said = new ArrayList<>();
    new StreamJob(
            storage,
            StreamSource.of(
                folder + "/in", storage, new StreamSource.Options(batchFrames, 0, 0, Map.of(), 0)),
            new StreamJob.Places(out, false, folder + "/checkpoint-" + batchFrames),
            new StreamSettings(
                SeparatorSettings.DEFAULTS,
                Set.of(Product.MASKS),
                new ReorderPolicy(0, 0, false, 0),
                false,
                true,
                0),
            said::add)
        .run(spark, () -> false);
    return said.get(said.size() - 1);
  }
}
