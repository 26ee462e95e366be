package sparkrpca.tables.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableRow;

/** Takes the time, the key and the metric's name from the rows of one table. */
@Internal
public final class RowReader implements Serializable {
  private static final long serialVersionUID = 1;

  private final Arrangement arrangement;
  private final List<String> carried;
  private final List<String> numeric;

  public RowReader(Table table, Arrangement arrangement) {
    this.arrangement = arrangement;
    carried = List.copyOf(table.carriedColumns());
    numeric = List.copyOf(table.numericColumns());
  }

  public Arrangement arrangement() {
    return arrangement;
  }

  public List<String> numericColumns() {
    return numeric;
  }

  public List<String> key(TableRow row) {
    return cells(row, arrangement.keys());
  }

  /** The time as the table writes it, or nothing. */
  public String timeText(TableRow row) {
    TimeColumn time = arrangement.time();
    return time == null ? "" : time.text(cells(row, time.columns()));
  }

  /** A number that rises with time: the time itself if that is known, and else the row's number. */
  public double position(TableRow row) {
    TimeColumn time = arrangement.time();
    return time == null || time.form() == TimeColumn.Form.CLOCK
        ? (double) row.number()
        : instant(row);
  }

  double instant(TableRow row) {
    Stamp stamp = stamp(row);
    return stamp == null ? Double.NaN : stamp.instant();
  }

  @Nullable Stamp stamp(TableRow row) {
    TimeColumn time = arrangement.time();
    return time == null ? null : time.stamp(cells(row, time.columns()));
  }

  /** The name of a row's metric in long form, and else nothing. */
  String metric(TableRow row) {
    String series = arrangement.series();
    return series == null ? "" : cells(row, List.of(series)).get(0);
  }

  private List<String> cells(TableRow row, List<String> columns) {
    List<String> cells = new ArrayList<>(columns.size());
    for (String column : columns) {
      int label = carried.indexOf(column);
      cells.add(
          label >= 0
              ? row.labels()[label]
              : TableSample.text(row.values()[numeric.indexOf(column)]));
    }
    return cells;
  }
}
