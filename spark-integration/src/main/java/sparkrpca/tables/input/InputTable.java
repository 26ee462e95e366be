package sparkrpca.tables.input;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.parquet.ParquetTable;
import sparkrpca.tables.series.Arrangement;
import sparkrpca.tables.series.RowReader;
import sparkrpca.tables.series.TimeColumn;
import sparkrpca.tables.text.TextTable;

/** A table of any kind, opened for a job. Its rows are read once and kept, if they fit. */
@Internal
public final class InputTable {
  private final String path;
  private final TableOptions options;
  private final Opener opener;
  private final Table table;
  private @Nullable List<TableRow> held;
  private @Nullable JavaRDD<TableRow> distributed;

  /** Opens the one table, with these options. */
  @FunctionalInterface
  public interface Opener {
    Table open(TableOptions options);
  }

  /** A table and how its rows make up series. */
  public record Arranged(InputTable input, RowReader reader) {}

  /** Opens a file by its content, whatever its name says. Spark starts only if it is needed. */
  public InputTable(
      Storage storage, String path, TableOptions options, Supplier<SparkSession> spark) {
    this(path, options, own -> open(storage, path, own, spark));
  }

  /** A table that is called {@code path}. It is opened again if more columns must be carried. */
  public InputTable(String path, TableOptions options, Opener opener) {
    this.path = path;
    this.options = options;
    this.opener = opener;
    table = opener.open(options);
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
  }

  private static Table open(
      Storage storage, String path, TableOptions options, Supplier<SparkSession> spark) {
    Entry entry =
        storage.stat(path).orElseThrow(() -> new InputException(path + " does not exist"));
    return entry.folder() || ParquetTable.isParquet(storage, path)
        ? ParquetTable.open(spark.get(), storage, path, options)
        : new TextTable(storage, path, options, spark);
  }

  public Table table() {
    return table;
  }

  public String path() {
    return path;
  }

  public List<String> columns() {
    return table.columns();
  }

  /** Finds the time and the keys. If some of them were taken for measurements, it opens again. */
  public Arranged arrange(@Nullable String time, List<String> by) {
    Arrangement arrangement = Arrangement.of(table, this::select, time, by);
    InputTable input = this;
    if (table.numericColumns().stream().anyMatch(arrangement.labels()::contains)) {
      held = null;
      List<String> carry = new ArrayList<>(options.carry());
      carry.addAll(arrangement.labels());
      input = new InputTable(path, options.withCarry(carry), opener);
    }
    return new Arranged(input, new RowReader(input.table, arrangement));
  }

  /** How the time in this column is written. */
  @Nullable TimeColumn time(String column) {
    return Arrangement.of(table, this::select, column, List.of(Arrangement.NONE)).time();
  }

  /** All rows, in order, of a table that is local. */
  public List<TableRow> rows() {
    if (held == null) {
      held = table.head(Math.toIntExact(table.rows()));
    }
    return held;
  }

  /** The same RDD each time, so that Spark reuses its shuffle. */
  public JavaRDD<TableRow> distributed() {
    if (distributed == null) {
      distributed = table.distributed();
    }
    return distributed;
  }

  private List<TableRow> select(Function<TableRow, Boolean> test, int most) {
    if (!table.local()) {
      return distributed().filter(test).take(most).stream()
          .sorted(Comparator.comparingLong(TableRow::number))
          .toList();
    }
    return rows().stream().filter(row -> passes(test, row)).limit(most).toList();
  }

  private static boolean passes(Function<TableRow, Boolean> test, TableRow row) {
    try {
      return test.call(row);
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
