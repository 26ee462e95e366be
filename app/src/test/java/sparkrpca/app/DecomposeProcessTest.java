package sparkrpca.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.datasets.PlantedMatrix;

class DecomposeProcessTest {
  @TempDir Path folder;

  /** The kill comes after the states' lineage was cut, so Spark alone could not bring them back. */
  @Test
  @Timeout(400)
  void aFitOnAClusterSurvivesAKilledExecutorAndEqualsTheLocalOne() throws Exception {
    // More rows than the standardiser draws; a smaller table would be fitted on the driver.
    double[][] rows = new PlantedMatrix(10_500, 12, 2, 0.02, 10, 0.05, 1).observed();
    Files.write(
        folder.resolve("table.csv"),
        Arrays.stream(rows)
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
            .toList());
    List<Object> arguments =
        List.of(
            "--master",
            "local-cluster[2,1,1024]",
            "--conf",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "--conf",
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "--conf",
            "spark.cores.max=2",
            "--conf",
            "spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            Processes.JAR,
            "decompose",
            "table.csv",
            "--out",
            "out",
            "--verbose",
            "--option",
            "tol=1e-300",
            "--option",
            "maxIter=40");
    try (Processes.Running job = Processes.submit(folder, arguments.toArray())) {
      while (job.process().isAlive() && !job.err().contains("Got job 24 ")) {
        Thread.sleep(20);
      }
      List<ProcessHandle> executors =
          job.process()
              .descendants()
              .filter(child -> child.info().command().orElse("").endsWith("java"))
              .toList();
      assertThat(executors).hasSize(2);
      executors.get(0).destroyForcibly();
      job.succeeds();
      assertThat(job.err()).contains("Lost executor", "CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND");
    }
    BatchModel local =
        BatchModel.fit(
            rows, BatchSettings.DEFAULTS.withTolerance(1e-300).withMaxIterations(40), true);
    List<String> lines = Files.readAllLines(folder.resolve("out/low_rank.csv"));
    for (int i = 0; i < rows.length; i++) {
      assertThat(
              Arrays.stream(lines.get(i).split(",", -1)).mapToDouble(Double::parseDouble).toArray())
          .containsExactly(local.split(rows[i]).lowRank(), within(1e-6));
    }
  }

  @Test
  void tallWideAndFrameSizedMatricesRunInASmallHeap() throws Exception {
    List<Object> command =
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "@" + Processes.ROOT.resolve("dev/jvm.options"),
            "-Xmx512m",
            "-cp",
            System.getProperty("java.class.path"),
            Shapes.class.getName());
    try (Processes.Running job = Processes.start(folder, Map.of(), command)) {
      assertThat(job.succeeds().lines()).containsExactly("2", "2", "2", "2");
    }
  }

  /** Prints the rank found in each shape, and in the tall one when it is standardised too. */
  static final class Shapes {
    private Shapes() {}

    public static void main(String[] arguments) {
      for (int[] shape : new int[][] {{200_000, 20}, {20, 200_000}, {50, 76_800}}) {
        double[][] rows = new PlantedMatrix(shape[0], shape[1], 2, 0.01, 10, 0.1, 1).observed();
        System.out.println(Decomposition.of(rows, BatchSettings.DEFAULTS).subspace().rank());
        if (shape[0] > shape[1]) {
          System.out.println(BatchModel.fit(rows, BatchSettings.DEFAULTS, true).subspace().rank());
        }
      }
    }
  }
}
