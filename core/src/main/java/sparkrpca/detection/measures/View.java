package sparkrpca.detection.measures;

import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;

/**
 * A way to look at a column, in which one kind of fault stands out. Each is a filter over the
 * column's lags, so a lone series has several views as a table has.
 */
@Internal
public enum View {
  /** The values themselves. */
  VALUE,
  /** Each value less the median of the three before it, which leaves a spike no echo. */
  STEP,
  /** Each value less the local level. */
  DEPARTURE,
  /** The mean of the nearest values, in which a slight but lasting shift outgrows the noise. */
  RECENT,
  /** Each value less the median of those at the same point of the nearest seasons. */
  SEASON;

  /** The rows that the local level and the recent mean remember. */
  public static final int LEVEL_ROWS = 100;

  public static final int RECENT_ROWS = 5;

  /** Seasons on either side; three make a week of days. */
  private static final int NEAR_SEASONS = 3;

  public static List<View> of(boolean ordered, int period) {
    if (!ordered) {
      return List.of(VALUE);
    }
    return period > 0 ? List.of(values()) : List.of(VALUE, STEP, DEPARTURE, RECENT);
  }

  /** Whether a row is judged for its own values, and not for its neighbours' too. */
  public boolean ownRow() {
    return this != RECENT;
  }

  /** Of a column about zero. NaN is missing, and stands wherever the view cannot be had. */
  public double[] apply(double[] column, int period) {
    return switch (this) {
      case VALUE -> column;
      case STEP -> steps(column);
      case DEPARTURE -> departures(column);
      case RECENT -> Smoothing.steadyMean(column, RECENT_ROWS);
      case SEASON -> offSeason(column, period);
    };
  }

  /**
   * For each of a view's values, the share that counts. Near an end or a gap the local level is
   * that of one side, and lags any slope.
   */
  public double[] trust(double[] seen) {
    double[] trust =
        this == DEPARTURE ? Smoothing.balance(seen, LEVEL_ROWS) : new double[seen.length];
    Arrays.setAll(
        trust, i -> this == DEPARTURE && !Double.isNaN(seen[i]) ? trust[i] * trust[i] : 1);
    return trust;
  }

  /** NaN if any of them is. */
  public static double medianOfThree(double a, double b, double c) {
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), c));
  }

  private static double[] steps(double[] x) {
    double[] steps = new double[x.length];
    Arrays.setAll(
        steps, i -> i < 3 ? Double.NaN : x[i] - medianOfThree(x[i - 1], x[i - 2], x[i - 3]));
    return steps;
  }

  /** A trend goes first, or the level would lag it at both ends. */
  private static double[] departures(double[] column) {
    double[] departures = Series.detrended(column);
    double[] level = Smoothing.mean(departures, LEVEL_ROWS);
    Arrays.setAll(departures, i -> departures[i] - level[i]);
    return departures;
  }

  /**
   * Seasons count in pairs, one before and one after, so that drift cancels. A value is off by how
   * far it lies outside the middle two, so that a fault in one of them leaves no echo. To that
   * comes its place between them, up to the usual size of that. A period that is no whole number of
   * rows sets the two far apart, and with zeros alone any noise would stand out.
   */
  private static double[] offSeason(double[] column, int period) {
    double[] off = new double[column.length];
    double[] between = new double[column.length];
    double[] others = new double[2 * NEAR_SEASONS];
    for (int i = 0; i < off.length; i++) {
      int pairs = 0;
      int reach = Math.min(NEAR_SEASONS, Math.min(i, off.length - 1 - i) / period);
      for (int k = 1; k <= reach; k++) {
        others[2 * pairs] = column[i - k * period];
        others[2 * pairs + 1] = column[i + k * period];
        pairs += Double.isNaN(others[2 * pairs] + others[2 * pairs + 1]) ? 0 : 1;
      }
      Arrays.sort(others, 0, 2 * pairs);
      double low = pairs == 0 ? Double.NaN : others[pairs - 1];
      double inside = medianOfThree(column[i], low, others[pairs]);
      off[i] = column[i] - inside;
      between[i] = inside - (low + others[pairs]) / 2;
    }
    double usual = Robust.deviation(Robust.present(between), 0);
    Arrays.setAll(off, i -> off[i] + medianOfThree(between[i], -usual, usual));
    return off;
  }
}
