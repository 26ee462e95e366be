package sparkrpca.jobs;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.SharedSpark;
import sparkrpca.cli.StoredRunTest;
import sparkrpca.jobs.stream.StoredCheckpointTest;
import sparkrpca.ml.CompressiveSampler;
import sparkrpca.ml.ForegroundSeparator;
import sparkrpca.ml.FrameVectorizer;
import sparkrpca.ml.OnlineRobustPCA;
import sparkrpca.ml.RobustPCA;
import sparkrpca.state.StateFormat;

/**
 * Writes the stored stages and checkpoints of the current format version into the test resources.
 * Its name keeps it out of the test suite; {@code dev/make-fixtures} runs it.
 */
public class SparkFixture {
  private static final Path RESOURCES =
      Path.of(System.getProperty("project.root"), "spark-integration/src/test/resources");

  public static final Path STORED = RESOURCES.resolve("format-v1");

  @TempDir Path folder;

  @Test
  void streamJob() throws IOException {
    StoredCheckpointTest.runJob(folder, 40);
    store(
        "stream-job-1.1",
        "in",
        "out/gate",
        "out/frames",
        "out/events.csv",
        "out/report.html",
        "out/summary.json");
  }

  /** As if stopped before the second micro-batch, which releases the row behind the gap. */
  @Test
  void onlineStage() throws Exception {
    StoredCheckpointTest.runStage(SharedSpark.session(), folder, 100);
    store(
        "online-stage-1.1",
        "in",
        "checkpoint/offsets/1",
        "checkpoint/commits/1",
        "checkpoint/state/0/0/2.delta",
        "checkpoint/state/0/1/2.delta");
  }

  /** Saved stages list every Param, so one that is later renamed or removed fails to load. */
  @Test
  void pipeline() throws IOException {
    PipelineStage[] stages = {
      new RobustPCA("robustPCA_v1").setSolver("irls").setMaxRank(2),
      new OnlineRobustPCA("onlineRobustPCA_v1").setMethodOptions("forgetting=0.9"),
      new ForegroundSeparator("foregroundSeparator_v1").setRegion(1, 2, 30, 40),
      new CompressiveSampler("compressiveSampler_v1").setRate(0.25)
    };
    new Pipeline("pipeline_v1")
        .setStages(stages)
        .write()
        .session(SharedSpark.session())
        .overwrite()
        .save(folder.toString());
    store("pipeline");
  }

  @Test
  void pipelineModel() throws IOException {
    Dataset<Row> rows =
        SharedSpark.session()
            .range(100)
            .selectExpr(
                "transform(array(id, 2 * id + 5, 100 - 3 * id), (x, i) -> x + hash(id, i) / 1e11) v",
                "named_struct('origin', '', 'height', 1, 'width', 3, 'nChannels', 1, 'mode', 0,"
                    + " 'data', x'000000') image");
    PipelineStage[] stages = {
      new FrameVectorizer("frameVectorizer_v1").setWidth(3),
      new RobustPCA("robustPCA_v1").setInputCol("v").setStandardize(true)
    };
    new Pipeline("pipeline_v1")
        .setStages(stages)
        .fit(rows)
        .write()
        .overwrite()
        .save(folder.toString());
    store("pipeline-model");
  }

  @Test
  void keyedModel() throws IOException {
    Dataset<Row> rows =
        SharedSpark.session()
            .range(200)
            .selectExpr(
                "if(id % 2 = 0, 'even', 'odd') host",
                "transform(array(id, (2 + id % 2) * id + 5, 100 - 3 * id),"
                    + " (x, i) -> x + hash(id, i) / 1e11) features");
    new RobustPCA("robustPCA_v1")
        .setKeyCol("host")
        .setStandardize(true)
        .fit(rows)
        .write()
        .overwrite()
        .save(folder.toString());
    store("keyed-model");
  }

  @Test
  void archiveRun() throws IOException {
    StoredRunTest.scan(folder, "gate");
    store("archive-run", "in", "out/events.csv", "out/report.html", "out/summary.json");
  }

  private void store(String name, String... leftOut) throws IOException {
    for (String path : List.of(leftOut)) {
      FileUtils.forceDelete(folder.resolve(path).toFile());
    }
    File target = RESOURCES.resolve("format-v" + StateFormat.VERSION).resolve(name).toFile();
    FileUtils.deleteDirectory(target);
    FileUtils.copyDirectory(
        folder.toFile(), target, file -> !file.getName().matches("_SUCCESS|.*\\.crc"));
  }
}
