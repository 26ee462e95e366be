package sparkrpca.ml.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import sparkrpca.Internal;
import sparkrpca.shim.SparkInternals;

/**
 * A saved model's table, as Parquet. The copy that a Spark Connect server keeps on its own disk is
 * out of the executors' reach, so the driver writes that one, as JSON lines.
 */
@Internal
public final class ModelTables {
  private ModelTables() {}

  public static void write(Dataset<Row> table, String path) {
    if (!SparkInternals.savesLocally()) {
      table.write().parquet(path);
      return;
    }
    try {
      Files.createDirectories(Path.of(path).getParent());
      Iterable<String> lines = table.toJSON()::toLocalIterator;
      Files.write(Path.of(path), lines);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot keep a model in " + path + ": " + e.getMessage(), e);
    }
  }

  public static Dataset<Row> read(SparkSession spark, StructType schema, String path) {
    if (!SparkInternals.savesLocally()) {
      return spark.read().schema(schema).parquet(path);
    }
    try {
      Dataset<String> lines =
          spark.createDataset(Files.readAllLines(Path.of(path)), Encoders.STRING());
      return spark.read().schema(schema).json(lines);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the model in " + path + ": " + e.getMessage(), e);
    }
  }
}
