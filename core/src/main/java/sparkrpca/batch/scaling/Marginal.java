package sparkrpca.batch.scaling;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;

/**
 * One feature on its own.
 *
 * @param centre its median; 0 if it has no values
 * @param scale its robust deviation, above zero
 * @param floor the least noise that it can be said to have, above zero
 * @param varies false if it is constant, but for rare exceptions, or has no values
 * @param rests whether it is at its centre in most samples, as a flag or a solar panel is
 * @param idles whether it rests, or is within a hair of its centre in most samples and often far
 *     off
 */
@Internal
public record Marginal(
    double centre, double scale, double floor, boolean varies, boolean rests, boolean idles) {
  /** The least noise as a share of the scale, which keeps exact relations well conditioned. */
  private static final double LEAST_NOISE = 1e-4;

  /** A constant's scale as a share of its value: above a float's rounding. */
  private static final double CONSTANT_SCALE = 1e-7;

  /** Departures from one usual value are ordinary if this share of the samples has any, */
  private static final double COMMON_DEPARTURES = 0.08;

  /** or if this share has the very same one, as with a flag or a rare count. */
  private static final double COMMON_VALUE = 0.01;

  /** Fewer are never ordinary. */
  private static final int LEAST_DEPARTURES = 3;

  /** A feature idles if its common departures are this many times its robust deviation. */
  private static final double BUSY_DEVIATIONS = 20;

  /** The noise of a feature that rests, in its typical departures, if nothing predicts them. */
  private static final double DEPARTURE_NOISE = 0.8;

  /** The deviation of rounding, in steps. */
  private static final double ROUNDING = 0.29;

  public static Marginal of(double[] values) {
    double[] sorted = Ranking.sorted(Robust.present(values));
    int count = sorted.length;
    double centre = count == 0 ? 0 : sorted[count / 2];
    double tiny = CONSTANT_SCALE * (centre == 0 ? 1 : Math.abs(centre));
    int resting = 0;
    for (double value : sorted) {
      resting += value == centre ? 1 : 0;
    }
    if (2 * resting >= count) {
      double[] departures =
          Arrays.stream(sorted).map(v -> Math.abs(v - centre)).filter(d -> d > 0).toArray();
      boolean ordinary =
          departures.length >= Math.max(LEAST_DEPARTURES, COMMON_DEPARTURES * count)
              || longestRun(departures) >= Math.max(LEAST_DEPARTURES, COMMON_VALUE * count);
      double scale =
          ordinary
              ? DEPARTURE_NOISE * Robust.median(departures)
              : Math.max(tiny, Double.MIN_NORMAL);
      return new Marginal(
          centre, scale, ordinary ? floorOf(sorted, scale) : scale, ordinary, ordinary, ordinary);
    }
    double scale = Robust.deviation(sorted, centre);
    int common = (int) (COMMON_DEPARTURES * count);
    double busy = Math.max(centre - sorted[common], sorted[count - 1 - common] - centre);
    boolean idles = common >= LEAST_DEPARTURES && busy > BUSY_DEVIATIONS * scale;
    return new Marginal(centre, scale, floorOf(sorted, scale), true, false, idles);
  }

  /**
   * The least noise that the residuals of some values allow, in their unit. Values at rest are
   * often predicted exactly, so the others set it.
   */
  public double floor(IntToDoubleFunction values, double[] residuals, double unit) {
    if (!rests) {
      return floor / unit;
    }
    double[] departing =
        IntStream.range(0, residuals.length)
            .filter(i -> !Double.isNaN(residuals[i]) && values.applyAsDouble(i) != centre)
            .mapToDouble(i -> residuals[i])
            .toArray();
    return Math.max(floor / unit, Math.min(scale / unit, Spread.deviationOf(departing)));
  }

  private static double floorOf(double[] sorted, double scale) {
    double step = scale;
    for (int i = 1; i < sorted.length; i++) {
      step = sorted[i] > sorted[i - 1] ? Math.min(step, sorted[i] - sorted[i - 1]) : step;
    }
    return Math.max(LEAST_NOISE * scale, ROUNDING * step);
  }

  private static int longestRun(double[] values) {
    int longest = 0;
    for (int i = 0, start = 0; i < values.length; i++) {
      start = values[i] == values[start] ? start : i;
      longest = Math.max(longest, i - start + 1);
    }
    return longest;
  }
}
