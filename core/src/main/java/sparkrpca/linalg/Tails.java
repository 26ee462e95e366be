package sparkrpca.linalg;

import sparkrpca.Internal;

/**
 * How much further than a Gaussian's the ordinary residuals of a feature reach. It is read from the
 * shoulder, the mean excess over two deviations, which has many values behind it and few anomalies.
 */
@Internal
public final class Tails {
  /** A Gaussian's shoulder. */
  public static final double GAUSSIAN_SHOULDER = 0.017;

  /** A tail is long only if it already shows within this many deviations, where no anomaly is. */
  public static final double NEAR = 4;

  /**
   * The deviation of one Gaussian value's excess, times the 1.6 that chance passes 1 time in 20.
   */
  private static final double CHANCE = 0.107 * 1.6;

  /** Puts the threshold where Student's and log-normal tails keep about 1 value in 3,000. */
  private static final double GAIN = 60;

  /** No tail is taken to reach more than this many thresholds beyond the threshold. */
  private static final double LONGEST = 2;

  private Tails() {}

  /** What a residual of this many deviations adds to the shoulder. */
  public static double excess(double size) {
    return Math.max(0, size - 2);
  }

  /** The factor, at least 1, on a Gaussian threshold, given the shoulder of this many values. */
  public static double stretch(double shoulder, double count) {
    double surplus = GAIN * Math.max(0, shoulder - GAUSSIAN_SHOULDER - CHANCE / Math.sqrt(count));
    return 1 + LONGEST * surplus / (LONGEST + surplus);
  }
}
