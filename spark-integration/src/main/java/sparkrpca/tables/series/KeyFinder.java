package sparkrpca.tables.series;

import static sparkrpca.tables.ColumnNames.matches;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the columns that tell a table's series apart: hosts, say, or the metrics of long form. */
final class KeyFinder {
  private static final String ENDING = "( ?(name|id|no|nr|number|code|key))?";

  private static final Pattern KEY_NAME =
      Pattern.compile(
          "((tags?|labels?) )?(host|server|node|instance|machine|device|pod|container|cluster|service"
              + "|vm|site|station|store|shop|meter|asset|turbine|pump|vehicle|tenant|symbol|ticker)"
              + ENDING);

  private static final Pattern SERIES_NAME =
      Pattern.compile(
          "(series|metric|variable|measure|measurement|field|sensor|signal|channel|tag|parameter"
              + "|kpi|indicator|counter|name)"
              + ENDING);

  /** Times repeat if the distinct ones are fewer than this share of the rows. */
  private static final double DISTINCT = 0.9;

  /** Times or cells are dense if this share of their grid is filled. */
  private static final double DENSE = 0.5;

  /** A key that its name alone suggests needs this many rows for each value. */
  private static final int LEAST_NAMED_ROWS = 20;

  /** Series run side by side if their spans add up to this many times the whole one. */
  private static final double LEAST_OVERLAP = 1.5;

  /** More series than this are each judged alone, not as the columns of one table. */
  private static final int MOST_SERIES = 500;

  /** Only so many numeric columns are tried as keys, since a table may have a million. */
  private static final int MOST_NUMERIC = 64;

  private final TableSample sample;
  private final double[] times;
  private final boolean timed;
  private final Groups moments;
  private final Map<String, Groups> candidates = new LinkedHashMap<>();

  /**
   * Looks at the columns that might be keys.
   *
   * @param times of the sample's rows, NaN where unknown
   */
  KeyFinder(TableSample sample, double[] times, Predicate<String> eligible) {
    this.sample = sample;
    this.times = times;
    timed = Arrays.stream(times).anyMatch(Double::isFinite);
    moments = Groups.of(times.length, i -> Double.isNaN(times[i]) ? (Object) i : (Object) times[i]);
    boolean doubtful = repeat(List.of()) || (timed && !isFull(Groups.single(times.length)));
    int numeric = 0;
    for (String column : sample.columns()) {
      boolean text = !sample.isNumeric(column);
      if (text || (doubtful && numeric++ < MOST_NUMERIC && sample.isWhole(column))) {
        Groups groups = sample.groups(column);
        if (groups.count() > 1 && 2 * groups.count() <= sample.size() && eligible.test(column)) {
          candidates.put(column, groups);
        }
      }
    }
  }

  /** The keys that there are beside those given. */
  List<String> beside(List<String> given) {
    List<String> keys = new ArrayList<>(given);
    for (boolean grown = true; grown && repeat(keys); ) {
      grown = bestAgainstRepeats(keys).map(keys::add).orElse(false);
    }
    if (repeat(keys)) {
      keys.removeIf(key -> !given.contains(key) && !isNamed(key));
    }
    // Numbers cannot part a full series, and there may be many columns of them to try.
    boolean full = isFull(groups(keys));
    for (String column : candidates.keySet()) {
      if (!keys.contains(column)
          && !(full && sample.isNumeric(column))
          && interleaves(keys, column)) {
        keys.add(column);
      }
    }
    return keys.subList(given.size(), keys.size());
  }

  /** Whether a time often comes more than once among rows that agree in these keys. */
  boolean repeat(List<String> keys) {
    int distinct = keys.isEmpty() ? moments.count() : groups(keys).and(moments).count();
    return distinct < DISTINCT * sample.size();
  }

  /** How many rows of the whole table a typical value of these keys has. */
  long usualRows(List<String> keys) {
    int size = groups(keys).usualSize();
    return size < 2 ? size : Math.round(size * sample.weight());
  }

  /**
   * A column of text that divides the rows into large groups, though nothing shows it to be a key.
   */
  Optional<String> possible() {
    return candidates.keySet().stream()
        .filter(column -> !sample.isNumeric(column))
        .filter(column -> usualRows(List.of(column)) >= LEAST_NAMED_ROWS)
        .findFirst();
  }

  /** Whether a numeric column measures nothing: it is empty, or only numbers these keys. */
  boolean isIdle(String column, List<String> keys) {
    if (candidates.containsKey(column)) {
      Groups groups = groups(keys);
      return groups.and(groups(List.of(column))).count() == groups.count();
    }
    return sample.weight() == 1 && Arrays.stream(sample.values(column)).allMatch(Double::isNaN);
  }

  /** Of the keys found over a lone numeric column, the one that names the metric, if any does. */
  Optional<String> series(List<String> given, List<String> found, String value) {
    Comparator<String> likelihood =
        Comparator.<String, Boolean>comparing(column -> matches(SERIES_NAME, column))
            .thenComparingDouble(column -> spreadOfSizes(column, value));
    return found.stream()
        .filter(column -> timed && !matches(KEY_NAME, column))
        .max(likelihood)
        .filter(
            column -> {
              List<String> others = new ArrayList<>(given);
              found.stream().filter(key -> !key.equals(column)).forEach(others::add);
              return linesUp(groups(others), groups(List.of(column)));
            });
  }

  private Optional<String> bestAgainstRepeats(List<String> keys) {
    Groups known = groups(keys);
    Groups slots = known.and(moments);
    Map<String, Integer> distinct = new LinkedHashMap<>();
    candidates.forEach(
        (column, groups) -> {
          int count = slots.and(groups).count();
          boolean named = isNamed(column) && !sample.isNumeric(column);
          if (DISTINCT * count > slots.count() && (named || isEven(known.and(groups)))) {
            distinct.put(column, count);
          }
        });
    return distinct.keySet().stream()
        .max(
            Comparator.<String, Boolean>comparing(column -> !sample.isNumeric(column))
                .thenComparing(column -> distinct.getOrDefault(column, 0))
                .thenComparing(this::isNamed));
  }

  /** Whether a column parts series whose times never meet, as when each host has its own clock. */
  private boolean interleaves(List<String> keys, String column) {
    Groups known = groups(keys);
    Groups finer = known.and(groups(List.of(column)));
    if (finer.count() == known.count() || finer.usualSize() * sample.weight() < LEAST_NAMED_ROWS) {
      return false;
    } else if (sample.isNumeric(column)) {
      // A setting that is changed between sessions parts the times too, but into turns.
      if (span(finer) < LEAST_OVERLAP * span(known)) {
        return false;
      }
    } else if (isNamed(column)) {
      return !timed || isEven(finer) || !isEven(known);
    }
    // Weekdays are evenly spaced too, but the days that they part are a full series already.
    return timed && !isFull(known) && isEven(finer) && filled(finer) >= 2 * DENSE * DISTINCT;
  }

  private boolean isFull(Groups groups) {
    return isEven(groups) && filled(groups) >= DENSE;
  }

  /** The time from each group's first row to its last, summed. */
  private double span(Groups groups) {
    return runs(groups).stream()
        .filter(run -> run.length > 0)
        .mapToDouble(run -> run[run.length - 1] - run[0])
        .sum();
  }

  private boolean isEven(Groups groups) {
    return Spacing.evenShare(runs(groups)) >= Spacing.EVEN;
  }

  /** The share of each group's time that its steps would fill if they were all the usual one. */
  private double filled(Groups groups) {
    double covered = 0;
    double spanned = 0;
    for (double[] run : runs(groups)) {
      if (run.length > 1) {
        covered += (run.length - 1) * Spacing.step(run);
        spanned += run[run.length - 1] - run[0];
      }
    }
    return covered / spanned;
  }

  private List<double[]> runs(Groups groups) {
    return groups.members().stream().map(rows -> Spacing.distinct(timesOf(rows))).toList();
  }

  private double[] timesOf(int[] rows) {
    return IntStream.of(rows).mapToDouble(i -> times[i]).toArray();
  }

  /** Whether each key's series are taken at about the same times, so that they make a table. */
  private boolean linesUp(Groups keys, Groups series) {
    long cells = 0;
    for (int[] rows : keys.members()) {
      Groups own = Groups.of(rows.length, i -> series.of()[rows[i]]);
      if (own.count() > MOST_SERIES) {
        return false;
      }
      cells += (long) own.count() * Series.moments(timesOf(rows), own).count();
    }
    return sample.size() >= DENSE * cells;
  }

  /** Metrics differ in size by orders of magnitude, where hosts differ little. */
  private double spreadOfSizes(String column, String value) {
    double[] values = sample.values(value);
    double[] sizes =
        groups(List.of(column)).members().stream()
            .mapToDouble(
                rows ->
                    IntStream.of(rows)
                        .mapToDouble(i -> Math.log(Math.abs(values[i])))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0))
            .sorted()
            .toArray();
    return sizes[sizes.length - 1] - sizes[0];
  }

  private Groups groups(List<String> columns) {
    Groups groups = Groups.single(sample.size());
    for (String column : columns) {
      Groups known = candidates.get(column);
      groups = groups.and(known != null ? known : sample.groups(column));
    }
    return groups;
  }

  private boolean isNamed(String column) {
    return matches(KEY_NAME, column) || matches(SERIES_NAME, column);
  }
}
