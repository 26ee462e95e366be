package sparkrpca.tables;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;
import sparkrpca.tables.text.TextSource;
import sparkrpca.tables.text.TextTable;

/**
 * A table with a row for each sample, checked from end to end when it is opened. Its numeric
 * columns are decomposed, with NaN for an empty cell, and the others are carried through.
 */
@Internal
public interface Table {
  /** Opens delimited text or Parquet, whatever its name says. Spark starts only if it is needed. */
  static Table open(
      Storage storage, String path, TableOptions options, Supplier<SparkSession> spark) {
    Entry entry =
        storage.stat(path).orElseThrow(() -> new InputException(path + " does not exist"));
    Table table =
        entry.folder() || TextSource.isParquet(storage, path)
            ? new ParquetTable(spark.get(), path, options)
            : new TextTable(storage, path, options, spark);
    if (table.rows() == 0) {
      throw new InputException(path + " has no data rows");
    }
    if (table.numericColumns().isEmpty()) {
      throw new InputException(
          "%s has no numeric column to decompose; it has %s%s"
              .formatted(
                  path,
                  ColumnNames.some(table.carriedColumns()),
                  table instanceof TextTable && table.carriedColumns().size() == 1
                      ? "; if that is several columns, name their --delimiter and do not quote whole lines"
                      : ""));
    }
    return table;
  }

  List<String> numericColumns();

  List<String> carriedColumns();

  long rows();

  /** How the file was read, for the summary. */
  Map<String, Object> format();

  /** What was assumed or left out in reading it, in words. */
  List<String> notes();

  /** Whether its values are best fitted on the driver. */
  boolean local();

  /** The values of the first rows. */
  double[][] head(int count);

  /** The values of all rows, in any order. */
  JavaRDD<double[]> samples();

  /** The ending of an output's name. */
  String extension();

  /** Splits every row, and writes both parts with this table's columns and order of rows. */
  Findings split(RowSplitter splitter, String lowRankPath, String sparsePath);
}
