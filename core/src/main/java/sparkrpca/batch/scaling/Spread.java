package sparkrpca.batch.scaling;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Function;
import sparkrpca.Internal;
import sparkrpca.linalg.Gaussian;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Tails;
import sparkrpca.state.SavedState;

/**
 * How widely one feature's ordinary residuals scatter. Real metrics are seldom Gaussian: counts and
 * rates scatter more when they are high, and latencies have a long upper tail.
 *
 * @param levels expected values, ascending, between which the deviation is interpolated
 * @param deviations at those levels
 * @param below by how much the lower tail reaches further than a Gaussian's, at least 1
 * @param above the same for the upper tail
 */
@Internal
public record Spread(double[] levels, double[] deviations, double below, double above)
    implements Serializable {

  private static final String KIND = "spreads";

  /** Shares of the samples, by level, at which the groups with a deviation of their own part. */
  private static final double[] FINE_GROUPS = {0, 0.1, 0.3, 0.7, 0.9, 1};

  private static final double[] COARSE_GROUPS = {0, 1 / 3.0, 2 / 3.0, 1};
  private static final int LEAST_GROUP = 30;

  /** The variance of the logarithm of a deviation, times the number of values behind it. */
  private static final double LOG_VARIANCE = 0.75;

  /** A chi-square that groups of one deviation pass about once in a thousand times. */
  private static final double UNEQUAL = 18;

  private static final int LEAST_TAIL = 30;

  /** The two sides share a tail unless their shoulders differ by more than this chi-square. */
  private static final double LOPSIDED = 6;

  /**
   * Fits the residuals that are not NaN. No deviation is taken to be under the floor.
   *
   * @param fitted how many parameters were fitted to these same values
   */
  public static Spread of(
      double[] residuals, double[] levels, int fitted, double floor, double threshold) {
    int[] order = presentByLevel(residuals, levels);
    double[] byLevel = new double[order.length];
    double[] sorted = new double[order.length];
    for (int i = 0; i < order.length; i++) {
      byLevel[i] = residuals[order[i]];
      sorted[i] = levels[order[i]];
    }
    Spread body = body(byLevel, sorted, floor);
    for (int i = 0; i < byLevel.length; i++) {
      byLevel[i] /= body.deviation(sorted[i]);
    }
    double doubt = doubt(threshold, order.length - fitted);
    Tail below = Tail.of(sizes(byLevel, -1), threshold);
    Tail above = Tail.of(sizes(byLevel, 1), threshold);
    if (below.resembles(above)) {
      below = Tail.of(sizes(byLevel, 0), threshold);
      above = below;
    }
    return new Spread(body.levels, body.deviations, doubt * below.stretch, doubt * above.stretch);
  }

  /** The factor on a threshold for a deviation from few values, as Student's t has it. */
  public static double doubt(double threshold, double freedom) {
    return 1 + Math.min(3, threshold * threshold / 2 / Math.max(1, freedom));
  }

  /** The score that Gaussian noise in a whole table passes one time in five. */
  public static double threshold(double samples, double features) {
    double z = 4.25;
    while (Gaussian.tails(z) * samples * features > 0.2) {
      z += 0.05;
    }
    return z;
  }

  /** The deviation of values about zero, NaN and outliers aside; 0 of none. */
  static double deviationOf(double[] values) {
    double[] sizes = sizes(values, 0);
    if (sizes.length == 0) {
      return 0;
    }
    double deviation = Robust.MAD_TO_SIGMA * Robust.select(sizes, sizes.length, sizes.length / 2);
    // The median of a few values may be far too small, so they are trimmed more gently.
    double reach = 3 + 40.0 / sizes.length;
    for (int round = 0; round < 2 && deviation > 0; round++) {
      double squares = 0;
      int count = 0;
      double gain = 1 / Math.max(deviation, Double.MIN_NORMAL);
      for (double size : sizes) {
        if (size <= reach * deviation) {
          squares += (size * gain) * (size * gain);
          count++;
        }
      }
      // A Gaussian cut at three deviations keeps 97.3% of its variance.
      deviation *= Math.sqrt(squares / count / 0.973);
    }
    return deviation;
  }

  /** The deviation at an expected value. Past the ends it goes on rising, but never falling. */
  public double deviation(double level) {
    if (levels.length == 1) {
      return deviations[0];
    }
    int right = 1;
    while (right < levels.length - 1 && level > levels[right]) {
      right++;
    }
    double share = (level - levels[right - 1]) / (levels[right] - levels[right - 1]);
    double line = deviations[right - 1] + share * (deviations[right] - deviations[right - 1]);
    return Math.max(line, Math.min(deviations[right - 1], deviations[right]));
  }

  /** A residual's size, on a scale where the ordinary ones reach as far as a standard Gaussian. */
  public double score(double residual, double level) {
    return Math.abs(residual) / (deviation(level) * (residual < 0 ? below : above));
  }

  /** All the features' spreads, in four arrays. */
  public static SavedState save(Spread[] spreads) {
    return new SavedState(KIND)
        .put("sizes", Arrays.stream(spreads).mapToLong(s -> s.levels.length).toArray())
        .put("levels", flatten(spreads, Spread::levels))
        .put("deviations", flatten(spreads, Spread::deviations))
        .put("tails", flatten(spreads, s -> new double[] {s.below, s.above}));
  }

  public static Spread[] restore(SavedState state) {
    long[] sizes = state.expect(KIND).getLongs("sizes");
    if (Arrays.stream(sizes).anyMatch(size -> size < 1 || size > Short.MAX_VALUE)) {
      throw state.damaged("a feature has no levels or too many");
    }
    double[] levels = state.getDoubles("levels", Arrays.stream(sizes).sum());
    double[] deviations = state.getDoubles("deviations", levels.length);
    double[] tails = state.getDoubles("tails", 2L * sizes.length);
    Spread[] spreads = new Spread[sizes.length];
    for (int j = 0, from = 0; j < spreads.length; from += (int) sizes[j++]) {
      int to = from + (int) sizes[j];
      spreads[j] =
          new Spread(
              Arrays.copyOfRange(levels, from, to),
              Arrays.copyOfRange(deviations, from, to),
              tails[2 * j],
              tails[2 * j + 1]);
    }
    return spreads;
  }

  /** The magnitudes of the values of one sign, or with 0, of all that are not NaN. */
  private static double[] sizes(double[] values, int sign) {
    double[] sizes = new double[values.length];
    int count = 0;
    for (double value : values) {
      sizes[count] = Math.abs(value);
      count += (sign == 0 ? !Double.isNaN(value) : sign * value > 0) ? 1 : 0;
    }
    return count == sizes.length ? sizes : Arrays.copyOf(sizes, count);
  }

  /** The places of the residuals that are not NaN, by their level to single precision. */
  private static int[] presentByLevel(double[] residuals, double[] levels) {
    int[] order = Ranking.order(levels);
    int count = 0;
    for (int i : order) {
      order[count] = i;
      count += Double.isNaN(residuals[i]) ? 0 : 1;
    }
    return Arrays.copyOf(order, count);
  }

  private static double[] flatten(Spread[] spreads, Function<Spread, double[]> part) {
    return Arrays.stream(spreads).map(part).flatMapToDouble(Arrays::stream).toArray();
  }

  /** One deviation, or one for each group of levels if they clearly differ. */
  private static Spread body(double[] residuals, double[] levels, double floor) {
    double overall = Math.max(floor, deviationOf(residuals));
    Spread flat = new Spread(new double[1], new double[] {overall}, 1, 1);
    int count = residuals.length;
    double[] groups = count * FINE_GROUPS[1] >= LEAST_GROUP ? FINE_GROUPS : COARSE_GROUPS;
    if (count * groups[1] < LEAST_GROUP) {
      return flat;
    }
    double[] middles = new double[groups.length - 1];
    double[] deviations = new double[middles.length];
    int kept = 0;
    double chiSquare = 0;
    for (int g = 0; g < middles.length; g++) {
      int from = (int) (groups[g] * count);
      int to = (int) (groups[g + 1] * count);
      double middle = levels[(from + to) / 2];
      // Levels that barely differ order the samples by rounding error, so one group stands for all.
      if (kept == 0 || middle - middles[kept - 1] >= 1e-3 * overall) {
        middles[kept] = middle;
        double own = deviationOf(Arrays.copyOfRange(residuals, from, to));
        deviations[kept] = Math.max(floor, own);
        chiSquare += Math.pow(Math.log(own / overall), 2) * (to - from) / LOG_VARIANCE;
        kept++;
      }
    }
    return kept > 1 && chiSquare > UNEQUAL
        ? new Spread(Arrays.copyOf(middles, kept), Arrays.copyOf(deviations, kept), 1, 1)
        : flat;
  }

  /** The shoulder of some residuals, its variance, and the factor that it puts on the threshold. */
  private record Tail(double shoulder, double variance, double stretch) {
    /** What lies past the stretched threshold is anomalous, and is not counted. */
    static Tail of(double[] sizes, double threshold) {
      Tail tail = within(sizes, Tails.NEAR);
      for (int round = 0; round < 4 && tail.stretch > 1; round++) {
        tail = within(sizes, tail.stretch * threshold);
      }
      return tail;
    }

    boolean resembles(Tail other) {
      return Math.pow(shoulder - other.shoulder, 2) <= LOPSIDED * (variance + other.variance);
    }

    private static Tail within(double[] sizes, double limit) {
      int within = 0;
      double sum = 0;
      double squares = 0;
      for (double size : sizes) {
        if (size <= limit) {
          double excess = Tails.excess(size);
          within++;
          sum += excess;
          squares += excess * excess;
        }
      }
      int count = Math.max(1, within);
      double shoulder = sum / count;
      return new Tail(
          shoulder,
          Math.max(0, squares - sum * shoulder) / count / count,
          count < LEAST_TAIL ? 1 : Tails.stretch(shoulder, count));
    }
  }
}
