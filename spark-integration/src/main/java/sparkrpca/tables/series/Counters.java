package sparkrpca.tables.series;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.tables.ColumnNames;

/**
 * A series with each running total replaced by its increments. An increment is missing where it
 * cannot be known: at the start, at a reset, and after a gap.
 */
@Internal
public final class Counters {
  private static final Pattern TOTAL_NAME =
      Pattern.compile(".*\\b(total|count|counter|sum|cum|cumulative|octets|odometer)\\b.*");

  private static final int LEAST_STEPS = 12;

  /** A total rises in at least this many steps; with fewer it is a setting that was changed. */
  private static final int LEAST_RISES = 5;

  /** Unless it is named as a total, it rises in this share of them; a filling disk is a level. */
  private static final double LEAST_RISING = 0.25;

  /** A total is reset in at most this share of the steps, and slips back in at most that. */
  private static final double MOST_RESETS = 0.1;

  private static final double MOST_SLIPS = 0.01;

  /** A trend with noise on top has steps that undo each other, with a correlation near -0.5. */
  private static final double LEAST_CORRELATION = -0.25;

  private final double[][] totals;
  private final double[][] values;
  private final boolean[] counts;

  /** For each moment, its time since the one before, in usual steps. */
  private final double[] spans;

  /** Takes the increments of the columns that are marked. */
  public Counters(Series series, TimeGrid grid, boolean[] counts) {
    this.counts = counts;
    totals = series.values();
    spans = spans(series, grid);
    boolean any = IntStream.range(0, counts.length).anyMatch(j -> counts[j]);
    values = any ? Arrays.stream(totals).map(double[]::clone).toArray(double[][]::new) : totals;
    for (int j = 0; j < counts.length; j++) {
      if (counts[j]) {
        double[] steps = increments(column(totals, j));
        for (int i = 0; i < steps.length; i++) {
          values[i][j] = grid.follows()[i] ? steps[i] / spans[i] : Double.NaN;
        }
      }
    }
  }

  /**
   * Which columns are running totals. Without a time, a column may rise only because the table is
   * sorted by it, so it must also be named as a total, or be one of several.
   */
  public static boolean[] among(Series series) {
    double[][] rows = series.values();
    List<String> names = series.columns();
    boolean[] counts = new boolean[names.size()];
    int found = 0;
    for (int j = 0; j < counts.length && rows.length > LEAST_STEPS; j++) {
      counts[j] = isTotal(column(rows, j), isNamed(names.get(j)));
      found += counts[j] ? 1 : 0;
    }
    boolean doubtful = Double.isNaN(series.moments().get(0).wall()) && found < 2;
    for (int j = 0; j < counts.length && doubtful; j++) {
      counts[j] &= isNamed(names.get(j));
    }
    return counts;
  }

  /** What is judged: increments for the totals, and the other columns as they are. */
  public double[][] values() {
    return values;
  }

  /**
   * The expected value on the table's own scale. For a total it is the one before plus the expected
   * increment, or the total itself where the increment is not known.
   */
  public double expected(int moment, int column, double judged) {
    if (!counts[column]) {
      return judged;
    }
    double total = totals[moment][column];
    if (Double.isNaN(total)) {
      int last = moment;
      while (last > 0 && moment - last < LEAST_STEPS && Double.isNaN(totals[last][column])) {
        last--;
      }
      return totals[last][column] + judged * (moment - last);
    }
    double step = values[moment][column];
    return Double.isNaN(step) ? total : total - excess(moment, column, step - judged);
  }

  /** A difference between judged values, on the table's own scale. */
  public double excess(int moment, int column, double judged) {
    return counts[column] ? judged * spans[moment] : judged;
  }

  private static boolean isNamed(String column) {
    return ColumnNames.matches(TOTAL_NAME, column);
  }

  private static double[] column(double[][] rows, int j) {
    return Arrays.stream(rows).mapToDouble(row -> row[j]).toArray();
  }

  private static double[] spans(Series series, TimeGrid grid) {
    double[] times = series.moments().stream().mapToDouble(Series.Moment::instant).toArray();
    double usual = Spacing.step(Spacing.distinct(times));
    double[] spans = new double[times.length];
    Arrays.setAll(
        spans,
        i ->
            !grid.even() && i > 0 && times[i] > times[i - 1]
                ? (times[i] - times[i - 1]) / usual
                : 1);
    return spans;
  }

  private static boolean isTotal(double[] column, boolean named) {
    double[] known = Arrays.stream(column).filter(value -> !Double.isNaN(value)).toArray();
    int rises = 0;
    int resets = 0;
    int slips = 0;
    for (int i = 1; i < known.length; i++) {
      rises += known[i] > known[i - 1] ? 1 : 0;
      resets += isReset(known[i - 1], known[i]) ? 1 : 0;
      slips += known[i] < known[i - 1] && !isReset(known[i - 1], known[i]) ? 1 : 0;
    }
    int steps = known.length - 1;
    // A rare count or a switch falls about as often as it rises.
    if (steps < LEAST_STEPS
        || rises < LEAST_RISES * (1 + resets + slips)
        || resets > MOST_RESETS * steps
        || slips > Math.max(1, MOST_SLIPS * steps)
        || Arrays.stream(known).anyMatch(value -> value < 0)) {
      return false;
    }
    return named
        || (rises >= LEAST_RISING * steps && correlation(increments(known)) > LEAST_CORRELATION);
  }

  private static boolean isReset(double before, double after) {
    return after < before / 2;
  }

  /** A lone reading out of line is judged once, and not again when the total comes back. */
  private static double[] increments(double[] totals) {
    double[] steps = new double[totals.length];
    steps[0] = Double.NaN;
    for (int i = 1; i < totals.length; i++) {
      boolean back =
          i > 1
              && totals[i] >= totals[i - 2]
              && (totals[i - 1] > totals[i] || totals[i - 1] < totals[i - 2])
              && !Double.isNaN(steps[i - 1]);
      boolean dips = i + 1 < totals.length && totals[i + 1] >= totals[i - 1];
      boolean reset = isReset(totals[i - 1], totals[i]) && !dips;
      steps[i] = back || reset ? Double.NaN : totals[i] - totals[i - 1];
    }
    return steps;
  }

  /** Of each step with the next, by which side of the median they are on. */
  private static double correlation(double[] steps) {
    double[] known = Arrays.stream(steps).filter(step -> !Double.isNaN(step)).toArray();
    double median = Arrays.stream(known).sorted().skip(known.length / 2).findFirst().orElse(0);
    double agreement =
        IntStream.range(1, known.length)
            .mapToDouble(i -> Math.signum((known[i] - median) * (known[i - 1] - median)))
            .average()
            .orElse(0);
    return Math.sin(Math.PI / 2 * agreement);
  }
}
