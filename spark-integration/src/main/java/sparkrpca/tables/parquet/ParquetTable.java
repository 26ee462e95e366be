package sparkrpca.tables.parquet;

import static org.apache.spark.sql.functions.col;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import scala.Tuple2;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;
import sparkrpca.tables.TableOptions;

/** A Parquet file or folder. Rows are in the order of the files' names and then their own. */
@Internal
public final class ParquetTable {
  private static final String FILE = "_metadata.file_path";
  private static final String INDEX = "_metadata.row_index";

  private ParquetTable() {}

  public static DataFrameTable open(
      SparkSession spark, Storage storage, String path, TableOptions options) {
    Dataset<Row> table = read(spark.newSession(), path);
    // Spark packs files into partitions by size, so a row's place has to be worked out.
    Map<String, Long> before = new TreeMap<>();
    for (Row file : table.groupBy(col(FILE)).count().collectAsList()) {
      before.put(file.getString(0), file.getLong(1));
    }
    long count = 0;
    for (Map.Entry<String, Long> file : before.entrySet()) {
      count += file.setValue(count);
    }
    Broadcast<Map<String, Long>> shared =
        JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(before);
    DataFrameTable.Rows rows =
        new DataFrameTable.Rows(
            spark,
            table.schema(),
            count,
            numbered(table, shared),
            most -> first(table, shared, most),
            false,
            warnings(storage, path));
    return new DataFrameTable(path, rows, Set.of(), options);
  }

  private static List<String> warnings(Storage storage, String path) {
    boolean logged =
        storage.stat(path).filter(Entry::folder).isPresent()
            && Stream.of("_delta_log", ".hoodie")
                .anyMatch(log -> storage.stat(Storage.child(path, log)).isPresent());
    return logged
        ? List.of(
            "This is a Delta or Hudi table, and all its files were read, with any rows that were deleted or replaced."
                + " Unless rows were only ever added, write its present rows as Parquet and give that.")
        : List.of();
  }

  private static JavaPairRDD<Row, Long> numbered(
      Dataset<Row> table, Broadcast<Map<String, Long>> before) {
    int width = table.schema().size();
    return table
        .select(col("*"), col(FILE), col(INDEX))
        .javaRDD()
        .mapToPair(
            row -> {
              Object[] cells = new Object[width];
              Arrays.setAll(cells, row::get);
              Long offset = before.value().get(row.getString(width));
              if (offset == null) {
                throw new InputException(row.getString(width) + " changed while it was read");
              }
              return new Tuple2<>(RowFactory.create(cells), offset + row.getLong(width + 1));
            });
  }

  /** Opens only the files that hold these rows. */
  private static List<Row> first(
      Dataset<Row> table, Broadcast<Map<String, Long>> before, int most) {
    Object[] files =
        before.value().entrySet().stream()
            .filter(file -> file.getValue() < most)
            .map(Map.Entry::getKey)
            .toArray();
    return numbered(table.filter(col(FILE).isin(files).and(col(INDEX).lt(most))), before)
        .filter(row -> row._2() < most)
        .collect()
        .stream()
        .sorted(Comparator.comparing(Tuple2::_2))
        .map(Tuple2::_1)
        .toList();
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
      // Spark would otherwise take one file's columns, and pass over those that others add.
      return spark
          .read()
          .option("mergeSchema", true)
          .parquet(Storage.forSpark(path).replaceAll("[\\\\*?\\[\\]{}]", "\\\\$0"));
    } catch (Exception e) {
      throw new InputException(
          path
              + " cannot be read as Parquet; give one CSV, JSON lines or .xlsx file, or whole Parquet files that agree in their columns' types",
          e);
    }
  }
}
