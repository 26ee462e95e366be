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

  private static double[] offSeason(double[] column, int period) {
    double[] departures = departures(column);
    double[] off = new double[column.length];
    float[] others = new float[2 * NEAR_SEASONS];
    for (int i = 0; i < off.length; i++) {
      int count = 0;
      for (long k = -NEAR_SEASONS; k <= NEAR_SEASONS; k++) {
        long at = i + k * period;
        if (k != 0 && at >= 0 && at < off.length && !Double.isNaN(departures[(int) at])) {
          others[count++] = (float) departures[(int) at];
        }
      }
      off[i] = count < NEAR_SEASONS ? Double.NaN : departures[i] - Robust.median(others, count);
    }
    return off;
  }
}
