package sparkrpca.detection.measures;

import sparkrpca.Internal;

/** Means over a series' neighbouring values, whose weights fall off exponentially both ways. */
@Internal
public final class Smoothing {
  private Smoothing() {}

  /** The mean about each value, with NaN passed over and kept. */
  public static double[] mean(double[] series, double memory) {
    return smooth(series, memory, false);
  }

  /**
   * The mean, drawn towards zero near an end or a gap by as much as keeps its noise the same as
   * elsewhere.
   */
  public static double[] steadyMean(double[] series, double memory) {
    return smooth(series, memory, true);
  }

  /** For each value, the weight of its neighbours on the lighter side over that on the other. */
  static double[] balance(double[] series, double memory) {
    double decay = 1 - 1 / memory;
    double[] balance = new double[series.length];
    double weight = 0;
    for (int i = 0; i < series.length; i++) {
      weight = decay * weight + (Double.isNaN(series[i]) ? 0 : 1);
      balance[i] = weight;
    }
    weight = 0;
    for (int i = series.length - 1; i >= 0; i--) {
      weight = decay * weight + (Double.isNaN(series[i]) ? 0 : 1);
      balance[i] = Math.min(weight, balance[i]) / Math.max(weight, balance[i]);
    }
    return balance;
  }

  private static double[] smooth(double[] series, double memory, boolean steady) {
    double decay = 1 - 1 / memory;
    double[] sums = new double[series.length];
    double[] weights = new double[series.length];
    double sum = 0;
    double weight = 0;
    for (int i = 0; i < series.length; i++) {
      boolean present = !Double.isNaN(series[i]);
      sum = decay * sum + (present ? series[i] : 0);
      weight = decay * weight + (present ? 1 : 0);
      sums[i] = sum;
      weights[i] = weight;
    }
    sum = 0;
    weight = 0;
    for (int i = series.length - 1; i >= 0; i--) {
      sum *= decay;
      weight *= decay;
      if (Double.isNaN(series[i])) {
        sums[i] = Double.NaN;
      } else {
        double all = weights[i] + weight;
        sums[i] = (sums[i] + sum) / (steady ? Math.sqrt(all * (2 * memory - 1)) : all);
        sum += series[i];
        weight++;
      }
    }
    return sums;
  }
}
