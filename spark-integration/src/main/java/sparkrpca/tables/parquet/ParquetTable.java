package sparkrpca.tables.parquet;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;
import sparkrpca.tables.TableOptions;

/** A Parquet file or folder. Rows are in the order of the files' names and then their own. */
@Internal
public final class ParquetTable {
  private ParquetTable() {}

  public static DataFrameTable open(SparkSession spark, String path, TableOptions options) {
    Dataset<Row> table = read(spark.newSession(), path);
    // Spark packs files into partitions by size, so their order has to be asked for.
    DataFrameTable.Rows rows =
        new DataFrameTable.Rows(
            spark,
            table.schema(),
            table.count(),
            table.sort("_metadata.file_path", "_metadata.row_index").javaRDD().zipWithIndex(),
            null);
    return new DataFrameTable(path, rows, Set.of(), options);
  }

  /** Whether a file starts as Parquet does, and not as text that begins with the same letters. */
  public static boolean isParquet(Storage storage, String path) {
    byte[] head = new byte["PAR1".length() + 1];
    try (Source file = storage.open(path)) {
      return file.read(0, head, 0, head.length) == head.length
          && new String(head, StandardCharsets.ISO_8859_1).matches("PAR1[\\x00-\\x1f&&[^\\t]]");
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  private static Dataset<Row> read(SparkSession spark, String path) {
    try {
      // Spark has no type for pandas' times in nanoseconds, and would refuse the file.
      spark.conf().set("spark.sql.legacy.parquet.nanosAsLong", true);
      return spark.read().parquet(Storage.forSpark(path).replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"));
    } catch (Exception e) {
      throw new InputException(
          path
              + " cannot be read as Parquet; give one CSV, JSON lines or .xlsx file, or a whole Parquet file or folder",
          e);
    }
  }
}
