package sparkrpca.tables.series;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.function.Function;
import sparkrpca.Internal;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableRow;

/** Some of a table's rows, column by column, from which its time and keys are told. */
@Internal
public final class TableSample {
  private final Table table;
  private final List<TableRow> rows;
  private final Map<String, Integer> carried = new HashMap<>();
  private final Map<String, Integer> numeric = new HashMap<>();

  /** Draws rows from a table, wherever that is. */
  public interface Source {
    /** The rows that pass a test, in their order, up to a bound. */
    List<TableRow> select(Function<TableRow, Boolean> test, int most);
  }

  TableSample(Table table, List<TableRow> rows) {
    this.table = table;
    this.rows = rows;
    table.carriedColumns().forEach(name -> carried.put(name, carried.size()));
    table.numericColumns().forEach(name -> numeric.put(name, numeric.size()));
  }

  int size() {
    return rows.size();
  }

  /** How many of the table's rows each of these stands for. */
  double weight() {
    return (double) table.rows() / Math.max(1, rows.size());
  }

  List<TableRow> rows() {
    return rows;
  }

  List<String> columns() {
    return table.columns();
  }

  boolean isNumeric(String column) {
    return numeric.containsKey(column);
  }

  double[] values(String column) {
    int place = numeric.getOrDefault(column, -1);
    return rows.stream().mapToDouble(row -> row.values()[place]).toArray();
  }

  boolean isWhole(String column) {
    return Arrays.stream(values(column)).allMatch(value -> value == Math.rint(value));
  }

  /** A row's cell as text, whether or not its column is numeric. */
  String cell(TableRow row, String column) {
    Integer label = carried.get(column);
    if (label != null) {
      return row.labels()[label];
    }
    return text(row.values()[numeric.getOrDefault(column, -1)]);
  }

  static String text(double value) {
    return Double.isNaN(value)
        ? ""
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  List<String> cells(TableRow row, List<String> columns) {
    List<String> cells = new ArrayList<>(columns.size());
    columns.forEach(column -> cells.add(cell(row, column)));
    return cells;
  }

  /** The rows that agree in a column, as groups. */
  Groups groups(String column) {
    if (isNumeric(column)) {
      double[] values = values(column);
      return Groups.of(size(), i -> values[i]);
    }
    return Groups.of(size(), i -> cell(rows.get(i), column));
  }
}
