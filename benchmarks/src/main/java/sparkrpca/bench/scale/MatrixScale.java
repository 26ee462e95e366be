package sparkrpca.bench.scale;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import sparkrpca.bench.Bench;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.ml.RobustPCA;
import sparkrpca.ml.RobustPCAModel;

/** RobustPCA on a matrix larger than any heap, on a cluster of real processes. */
public final class MatrixScale {
  private static final int COLUMNS = 500;
  private static final int RANK = 10;
  private static final int PARTITION_ROWS = 25_000;

  private MatrixScale() {}

  /** Starts the driver in a JVM of its own, to bound its heap. */
  public static void run(Bench bench) throws IOException, InterruptedException {
    // The executors take their classes from the driver's class path, so the home can be empty.
    Path home = bench.scratch();
    Files.createDirectories(home.resolve("jars"));
    Files.createFile(home.resolve("RELEASE"));
    System.out.print(
        bench.run(
            Map.of(
                "SPARK_HOME",
                home.toString(),
                "SPARK_SCALA_VERSION",
                "2.13",
                "SPARK_LOCAL_IP",
                "127.0.0.1"),
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@" + bench.root().resolve("dev/jvm.options"),
                "-Xmx1g",
                "-Dlog4j2.configurationFile=sparkrpca/cli/log4j2.properties",
                "-cp",
                System.getProperty("java.class.path"),
                MatrixScale.class.getName())));
  }

  public static void main(String[] arguments) {
    SparkSession spark =
        SparkSession.builder()
            .master("local-cluster[2,1,1536]")
            .config("spark.executor.memory", "1536m")
            .config("spark.executor.extraClassPath", System.getProperty("java.class.path"))
            .config("spark.ui.enabled", false)
            .getOrCreate();
    MarkdownTable table =
        new MarkdownTable(
            "Rank %s in %s columns, with a 1 GB driver and two 1.5 GB executors"
                .formatted(RANK, COLUMNS),
            "rows",
            "GB of values",
            "rank found",
            "iterations",
            "seconds",
            "times the row above");
    fit(spark, 20_000);
    double last = 0;
    for (int rows = 10_000; rows <= 1_000_000; rows *= 10) {
      long started = System.nanoTime();
      RobustPCAModel model = fit(spark, rows);
      double seconds = (System.nanoTime() - started) / 1e9;
      table.row(
          fixed(rows, 0),
          fixed(8e-9 * rows * COLUMNS, 2),
          model.rank(),
          model.summary().iterations(),
          fixed(seconds, 1),
          last == 0 ? "" : fixed(seconds / last, 1));
      last = seconds;
    }
    table.print();
    spark.stop();
  }

  /** The time includes making the rows, which happens on the executors. */
  private static RobustPCAModel fit(SparkSession spark, int rows) {
    PlantedMatrix planted = new PlantedMatrix(rows, COLUMNS, RANK, 0.05, 50, 0.1, 1);
    return new RobustPCA()
        .fit(
            spark.createDataFrame(
                spark
                    .range(0, rows, 1, Math.max(2, rows / PARTITION_ROWS))
                    .javaRDD()
                    .map(i -> RowFactory.create(Vectors.dense(planted.row(i).observed()))),
                new StructType().add("features", SQLDataTypes.VectorType())));
  }
}
