package sparkrpca.tables.series;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableRow;

/**
 * How a table's rows make up series.
 *
 * @param time null if the rows have none
 * @param keys the columns whose values are each judged apart, such as a host
 * @param series in long form, the column that names each row's metric; else null
 * @param labels every column that arranges the rows and so must not be decomposed
 * @param notes what was recognised, or left in doubt, in words
 */
@Internal
public record Arrangement(
    @Nullable TimeColumn time,
    List<String> keys,
    @Nullable String series,
    List<String> labels,
    List<String> notes)
    implements Serializable {

  /** As the name of a time or key column, it says that the table has none. */
  public static final String NONE = "none";

  /** A series of fewer rows cannot be judged against itself. */
  public static final int LEAST_ROWS = 10;

  private static final int TIME_SAMPLE = 10_000;
  private static final int KEY_SAMPLE = 300_000;
  private static final int SAMPLED_CELLS = 5_000_000;

  /** A large table is sampled in whole blocks of time, so that repeats and steps still show. */
  private static final int SAMPLED_BLOCKS = 8;

  /**
   * Recognises whatever the user has not named.
   *
   * @param time the user's time column, or null
   * @param by the user's keys
   */
  public static Arrangement of(
      Table table, TableSample.Source source, @Nullable String time, List<String> by) {
    long stride = stride(table, TIME_SAMPLE);
    TableSample spread =
        new TableSample(
            table,
            source.select(row -> Math.floorMod(scrambled(row), stride) == 0, 2 * TIME_SAMPLE));
    List<String> columns = spread.columns();
    TimeFinder finder = new TimeFinder(spread);
    List<String> notes = new ArrayList<>();
    TimeColumn when = null;
    if (time == null) {
      when = finder.find().orElse(null);
      if (when != null) {
        notes.add(
            "The time was taken from %s; --time names another column, or none."
                .formatted(ColumnNames.some(when.columns())));
      }
    } else if (!isNone(time, columns)) {
      when = finder.named(ColumnNames.require(time, "--time", columns));
    }
    List<String> timeColumns = when == null ? List.of() : when.columns();
    List<String> given = by.stream().filter(key -> !isNone(key, columns)).distinct().toList();
    given.forEach(key -> ColumnNames.require(key, "--by", columns));
    List<String> labels = new ArrayList<>(timeColumns);
    labels.addAll(given);
    if (given.isEmpty() && !by.isEmpty()) {
      return new Arrangement(when, given, null, labels, notes);
    }

    TableSample sample = stride == 1 ? spread : blocks(table, source, spread, when);
    KeyFinder keys =
        new KeyFinder(
            sample,
            times(sample, when),
            column -> !labels.contains(column) && !finder.isCalendar(column));
    return new Arrangement(when, given, null, labels, notes).withKeys(keys, table);
  }

  /** The same with the keys and the long form that the finder sees. */
  private Arrangement withKeys(KeyFinder finder, Table table) {
    List<String> found = finder.beside(keys);
    List<String> all = joined(keys, found);
    if (found.isEmpty()) {
      return noting(doubt(finder));
    }
    long rows = finder.usualRows(all);
    if (rows < LEAST_ROWS) {
      return noting(
          "Rows of different %s were judged together, since each has only about %s, too few to judge apart."
              .formatted(ColumnNames.some(found), rows));
    }
    List<String> arranging = joined(labels, found);
    List<String> numeric =
        table.numericColumns().stream().filter(column -> !arranging.contains(column)).toList();
    List<String> values =
        numeric.stream().filter(column -> !finder.isIdle(column, all)).limit(2).toList();
    Optional<String> metric =
        values.size() == 1 ? finder.series(keys, found, values.get(0)) : Optional.empty();
    List<String> further = found.stream().filter(key -> !metric.equals(Optional.of(key))).toList();
    if (numeric.isEmpty() || (!keys.isEmpty() && !further.isEmpty())) {
      return noting(
          "The rows of different %s were judged together; add them with --by to judge them apart."
              .formatted(ColumnNames.some(found)));
    }
    List<String> said = new ArrayList<>(notes);
    metric.ifPresent(
        column ->
            said.add(
                "The table is in long form: each value of %s was judged as a column."
                    .formatted(ColumnNames.quote(column))));
    if (!further.isEmpty()) {
      said.add(
          "The rows of each %s were judged apart; --by names other keys, or none."
              .formatted(ColumnNames.some(further)));
    }
    List<String> idle =
        numeric.stream().filter(column -> metric.isPresent() && !values.contains(column)).toList();
    return new Arrangement(
        time, joined(keys, further), metric.orElse(null), joined(arranging, idle), said);
  }

  private String doubt(KeyFinder finder) {
    Optional<String> possible = keys.isEmpty() ? finder.possible() : Optional.empty();
    String hint = "if %s tells hosts or the like apart, pass --by.";
    if (finder.repeat(keys)) {
      return "Many times come more than once; "
          + hint.formatted(possible.map(ColumnNames::quote).orElse("a column"));
    }
    return time == null && possible.isPresent()
        ? "All rows were judged together; " + hint.formatted(ColumnNames.quote(possible.get()))
        : "";
  }

  private Arrangement noting(String note) {
    return note.isEmpty()
        ? this
        : new Arrangement(time, keys, series, labels, joined(notes, List.of(note)));
  }

  private static boolean isNone(String name, List<String> columns) {
    return name.equals(NONE) && !columns.contains(NONE);
  }

  private static long stride(Table table, int mostRows) {
    int columns = table.numericColumns().size() + table.carriedColumns().size();
    return 1
        + (table.rows() - 1)
            / Math.max(LEAST_ROWS * LEAST_ROWS, Math.min(mostRows, SAMPLED_CELLS / columns));
  }

  /** Every tenth row could be the same host's. */
  private static long scrambled(TableRow row) {
    return new SplittableRandom(row.number()).nextLong();
  }

  private static TableSample blocks(
      Table table, TableSample.Source source, TableSample spread, @Nullable TimeColumn time) {
    long stride = stride(table, KEY_SAMPLE);
    if (stride == 1) {
      return new TableSample(table, source.select(row -> true, KEY_SAMPLE));
    } else if (time == null) {
      return spread;
    }
    double[] known = Spacing.distinct(times(spread, time));
    double block = (known[known.length - 1] - known[0]) / (SAMPLED_BLOCKS * stride);
    RowReader reader =
        new RowReader(table, new Arrangement(time, List.of(), null, List.of(), List.of()));
    List<TableRow> rows =
        source.select(
            row -> Math.floor((reader.instant(row) - known[0]) / block) % stride == 0,
            2 * KEY_SAMPLE);
    return rows.isEmpty() ? spread : new TableSample(table, rows);
  }

  private static double[] times(TableSample sample, @Nullable TimeColumn time) {
    double[] times =
        sample.rows().stream()
            .map(row -> time == null ? null : time.stamp(sample.cells(row, time.columns())))
            .mapToDouble(stamp -> stamp == null ? Double.NaN : stamp.instant())
            .toArray();
    return time != null && time.form() == TimeColumn.Form.CLOCK
        ? Series.overMidnight(times)
        : times;
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
