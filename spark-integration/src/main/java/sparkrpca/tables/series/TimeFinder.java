package sparkrpca.tables.series;

import static sparkrpca.tables.ColumnNames.matches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkrpca.InputException;
import sparkrpca.tables.ColumnNames;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.series.Stamp.DateOrder;
import sparkrpca.tables.series.TimeColumn.Form;

/** Finds the column, or the columns, that say when each row was taken. */
final class TimeFinder {
  private static final Pattern TIME_NAME =
      Pattern.compile(
          "t|step|tick|cycle|year|month|week|day|hour|minute|seconds?|elapsed( .*)?|clock|zeit|datum"
              + "|time( .*)?|.* at|(.* |@)?(ts|timestamp|epoch|unix ?time|date|datetime)( .*)?");

  /** Of several columns of times, the one that is the row's own. */
  private static final Pattern OWN_TIME_NAME =
      Pattern.compile("@?(time|time ?stamp|ts|epoch|date ?time)");

  private static final Pattern CLOCK_NAME =
      Pattern.compile("time( .*)?|hour|hh.?mm.*|(uhr)?zeit|hora|heure|ora|tijd|column \\d+");

  private static final List<Pattern> DATE_PARTS = patterns("year|yr", "month|mo", "day|dy");
  private static final List<Pattern> CLOCK_PARTS =
      patterns("hour|hr|hh", "minute|min|mn", "second|sec");

  /**
   * A column is the time if this share of its cells are times; half will do if the user says so.
   */
  private static final double READABLE = 0.9;

  /** 1990 and 2100, in seconds from 1970. */
  private static final double EARLIEST_EPOCH = 6.3e8;

  private static final double LATEST_EPOCH = 4.1e9;

  /** Most columns are ruled out by this many cells. */
  private static final int FIRST_CELLS = 40;

  private static final int LEAST_TIMES = 3;

  /** Fewer numbers than this may be evenly spaced by chance. */
  private static final int LEAST_STEPS = 10;

  private final TableSample sample;

  /** A way to read the time, and what it makes of the sample. */
  private record Reading(TimeColumn time, double readable, double[] distinct, double oneWay) {
    /** Times run one way or are evenly spaced, unlike birthdays and durations. */
    boolean runs() {
      return oneWay >= READABLE
          || (time.form() != Form.CLOCK
              && distinct.length >= LEAST_STEPS
              && Spacing.evenShare(List.of(distinct)) >= Spacing.EVEN);
    }

    boolean isOwn() {
      return time.columns().stream().anyMatch(name -> matches(OWN_TIME_NAME, name));
    }

    double span() {
      return distinct.length == 0 ? 0 : distinct[distinct.length - 1] - distinct[0];
    }

    /** Whether the times fill at least half of their span, at their usual step. */
    boolean isDense() {
      return 2 * (distinct.length - 1) * Spacing.step(distinct) >= span();
    }

    /**
     * Dates come before counts, a plain name before others, and a fine time before a coarse one.
     */
    static final Comparator<Reading> LIKELIHOOD =
        Comparator.<Reading, Boolean>comparing(
                r -> r.time.calendar() && r.time.form() != Form.CLOCK)
            .thenComparing(Reading::isOwn)
            .thenComparingInt(r -> r.distinct.length)
            .thenComparing(r -> isTimeName(r.time.columns().get(0)))
            .thenComparingInt(r -> -r.time.columns().size());
  }

  TimeFinder(TableSample sample) {
    this.sample = sample;
  }

  Optional<TimeColumn> find() {
    Stream<Reading> parts = read(parts(), Form.PARTS).stream();
    return Stream.concat(sample.columns().stream().flatMap(name -> readings(name, false)), parts)
        .filter(reading -> reading.readable >= READABLE && reading.distinct.length >= LEAST_TIMES)
        .filter(reading -> reading.runs() || isNamedWell(reading))
        .max(Reading.LIKELIHOOD)
        .map(Reading::time);
  }

  /** A number named "time" may be a duration, but not one named "timestamp". */
  private boolean isNamedWell(Reading reading) {
    String column = reading.time.columns().get(0);
    return sample.isNumeric(column)
        ? reading.isOwn() && !ColumnNames.words(column).equals("time")
        : isTimeName(column);
  }

  /** How to read the column that the user named. */
  TimeColumn named(String column) {
    return readings(column, true)
        .filter(reading -> 2 * reading.readable > 1)
        .max(Reading.LIKELIHOOD)
        .map(Reading::time)
        .orElseThrow(
            () ->
                new InputException(
                    "the --time column %s has %s, which is no time; write times as 2025-03-11 07:00, or as numbers"
                        .formatted(ColumnNames.quote(column), ColumnNames.quote(example(column)))));
  }

  /** Whether a column is of dates, or names a part of the calendar, and so is no key. */
  boolean isCalendar(String column) {
    return isTimeName(column)
        || Stream.concat(DATE_PARTS.stream(), CLOCK_PARTS.stream())
            .anyMatch(part -> matches(part, column))
        || readings(column, false).anyMatch(reading -> reading.readable >= READABLE);
  }

  private String example(String column) {
    return sample.rows().stream()
        .map(row -> sample.cell(row, column))
        .filter(cell -> !cell.isEmpty())
        .findFirst()
        .orElse("");
  }

  private Stream<Reading> readings(String column, boolean chosen) {
    boolean named = chosen || isTimeName(column);
    if (sample.isNumeric(column) && !named) {
      return Stream.empty();
    }
    Optional<Reading> date = read(List.of(column), Form.DATE).filter(r -> 2 * r.readable > 1);
    if (date.isPresent()) {
      Stream<Reading> finer = clocks(column).flatMap(columns -> read(columns, Form.DATE).stream());
      return Stream.concat(date.stream(), finer);
    }
    Optional<Reading> clock = read(List.of(column), Form.CLOCK);
    boolean nanoseconds = example(column).matches("1\\d{18}");
    return Stream.concat(
        clock.stream(), named || nanoseconds ? number(column, chosen).stream() : Stream.empty());
  }

  /** A date's column with each column, or run of columns, that may be its time of day. */
  private Stream<List<String>> clocks(String date) {
    Stream<List<String>> texts =
        sample.columns().stream()
            .filter(
                name -> !name.equals(date) && !sample.isNumeric(name) && matches(CLOCK_NAME, name))
            .filter(name -> example(name).matches("\\d\\d?:\\d\\d.*"))
            .map(List::of);
    return Stream.concat(texts, Stream.of(named(CLOCK_PARTS)))
        .filter(clock -> !clock.isEmpty())
        .map(clock -> Stream.concat(Stream.of(date), clock.stream()).toList());
  }

  private List<String> parts() {
    List<String> date = named(DATE_PARTS);
    if (date.size() < DATE_PARTS.size()) {
      return date.size() < 2 ? List.of() : date;
    }
    return Stream.concat(date.stream(), named(CLOCK_PARTS).stream()).toList();
  }

  /** The columns of these names, up to the first that there is none of. */
  private List<String> named(List<Pattern> names) {
    List<String> found = new ArrayList<>();
    for (Pattern name : names) {
      Optional<String> column =
          sample.columns().stream().filter(one -> matches(name, one)).findFirst();
      if (column.isEmpty()) {
        break;
      }
      found.add(column.get());
    }
    return found;
  }

  /**
   * Of the orders of day and month that read the most cells, one that leaves few gaps, and then the
   * one that spans the least time. The firsts of months could also be twelve days of each January.
   */
  private Optional<Reading> read(List<String> columns, Form form) {
    if (columns.isEmpty()) {
      return Optional.empty();
    }
    return TimeColumn.asText(columns, form)
        .filter(time -> read(time, FIRST_CELLS).readable > 0)
        .map(time -> read(time, sample.size()))
        .max(
            Comparator.comparingDouble(Reading::readable)
                .thenComparing(Reading::isDense)
                .thenComparingDouble(r -> -r.span()));
  }

  private Reading read(TimeColumn time, int most) {
    int stride = Math.max(1, sample.size() / most);
    List<TableRow> rows =
        IntStream.iterate(0, i -> i < sample.size(), i -> i + stride)
            .mapToObj(sample.rows()::get)
            .toList();
    double[] times =
        rows.stream()
            .map(row -> time.stamp(sample.cells(row, time.columns())))
            .filter(Objects::nonNull)
            .mapToDouble(Stamp::instant)
            .toArray();
    long rises = IntStream.range(1, times.length).filter(i -> times[i] > times[i - 1]).count();
    long falls = IntStream.range(1, times.length).filter(i -> times[i] < times[i - 1]).count();
    double oneWay = (double) Math.max(rises, falls) / Math.max(1, rises + falls);
    return new Reading(time, (double) times.length / rows.size(), Spacing.distinct(times), oneWay);
  }

  private Optional<Reading> number(String column, boolean chosen) {
    List<String> columns = List.of(column);
    Reading count =
        read(new TimeColumn(columns, Form.COUNT, DateOrder.YEAR_FIRST, 1), sample.size());
    double[] values = count.distinct;
    for (double each = 1; each >= 1e-10 && values.length > 0; each /= 1000) {
      if (values[0] * each >= EARLIEST_EPOCH && values[values.length - 1] * each <= LATEST_EPOCH) {
        return Optional.of(
            read(new TimeColumn(columns, Form.EPOCH, DateOrder.YEAR_FIRST, each), sample.size()));
      }
    }
    return chosen || isCount(column, count) ? Optional.of(count) : Optional.empty();
  }

  /**
   * A number named "time" may be a duration, and one named "hour" may go round. A count only rises
   * or falls; or it is evenly spaced, with each value about as often as any other.
   */
  private boolean isCount(String column, Reading count) {
    double[] distinct = count.distinct;
    if (count.oneWay == 1) {
      return true;
    } else if (!sample.isNumeric(column) && !ColumnNames.words(column).contains("timestamp")) {
      return false;
    }
    Groups groups = sample.groups(column);
    int commonest = Arrays.stream(groups.sizes()).max().orElse(0);
    return distinct.length >= LEAST_STEPS
        && Spacing.evenShare(List.of(distinct)) >= READABLE
        && 2L * commonest * groups.count() <= 3L * sample.size();
  }

  private static boolean isTimeName(String column) {
    return matches(TIME_NAME, column);
  }

  private static List<Pattern> patterns(String... names) {
    return Stream.of(names).map(Pattern::compile).toList();
  }
}
