package sparkrpca.tables.series;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.tables.Numerals;
import sparkrpca.tables.series.Stamp.DateOrder;

/**
 * Where a table keeps its time, and how that is written.
 *
 * @param columns one; or parts, such as a date and an hour
 * @param secondsEach for a count from 1970, the length of its unit; else 1
 */
@Internal
public record TimeColumn(List<String> columns, Form form, DateOrder order, double secondsEach)
    implements Serializable {

  /** How the cells make a time. */
  public enum Form {
    /** Text with a date, and perhaps the time of day in further columns. */
    DATE,
    /** Year, month, and perhaps day and time, each in a column. */
    PARTS,
    /** A time of day, which starts again at midnight. */
    CLOCK,
    /** Seconds, or parts of them, from 1970. */
    EPOCH,
    /** Any rising number, such as a step. */
    COUNT
  }

  /** Whether its times are dates, with days and weeks. */
  public boolean calendar() {
    return form != Form.COUNT;
  }

  /** The time as a user wrote it, from the cells of its columns. */
  String text(List<String> cells) {
    if (cells.size() == 1) {
      return cells.get(0);
    }
    int dateParts = form == Form.PARTS ? Math.min(3, cells.size()) : 1;
    List<String> padded = cells.stream().map(c -> c.length() == 1 ? "0" + c : c).toList();
    String date = String.join("-", padded.subList(0, dateParts));
    String clock = String.join(":", padded.subList(dateParts, cells.size()));
    if (clock.isEmpty()) {
      return date;
    }
    return date.replaceFirst("[ T]00:00(:00(\\.0+)?)?$", "")
            .replaceFirst("^(\\d{4})(\\d\\d)(\\d\\d)$", "$1-$2-$3")
        + " "
        + (clock.contains(":") ? clock : clock + ":00");
  }

  /** The time in these cells, or null if they hold none. */
  @Nullable Stamp stamp(List<String> cells) {
    if (form != Form.EPOCH && form != Form.COUNT) {
      Stamp stamp = Stamp.parse(text(cells), order);
      return stamp != null && stamp.dated() == (form != Form.CLOCK) ? stamp : null;
    }
    double number = number(cells.get(0));
    return Double.isFinite(number) ? new Stamp(number * secondsEach, 0, form == Form.EPOCH) : null;
  }

  static double number(String cell) {
    double point = Numerals.parse(cell, '.');
    return Double.isNaN(point) ? Numerals.parse(cell, ',') : point;
  }

  /** Each way in which these columns might be text that names a time. */
  static Stream<TimeColumn> asText(List<String> columns, Form form) {
    return Stream.of(DateOrder.values()).map(order -> new TimeColumn(columns, form, order, 1));
  }
}
