package sparkrpca.tables.series;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** How far apart times are. */
final class Spacing {
  /** A step within this share of the usual one is the same step, with jitter. */
  private static final double JITTER = 0.25;

  /** Times are even if this share of the steps are the usual one. Working days reach 0.8. */
  static final double EVEN = 0.7;

  private Spacing() {}

  /** The times that are known, once each and rising. */
  static double[] distinct(double[] times) {
    double[] sorted = Arrays.stream(times).filter(Double::isFinite).sorted().toArray();
    return IntStream.range(0, sorted.length)
        .filter(i -> i == 0 || sorted[i] > sorted[i - 1])
        .mapToDouble(i -> sorted[i])
        .toArray();
  }

  /** The median step between distinct, rising times; NaN if there are fewer than two. */
  static double step(double[] distinct) {
    double[] steps = steps(distinct);
    Arrays.sort(steps);
    return steps.length == 0 ? Double.NaN : steps[(steps.length - 1) / 2];
  }

  /**
   * Of the steps in several runs of distinct, rising times, the share that are their run's usual.
   */
  static double evenShare(List<double[]> runs) {
    long even = 0;
    long all = 0;
    for (double[] times : runs) {
      double usual = step(times);
      even +=
          Arrays.stream(steps(times)).filter(s -> Math.abs(s - usual) <= JITTER * usual).count();
      all += Math.max(0, times.length - 1);
    }
    return (double) even / Math.max(1, all);
  }

  private static double[] steps(double[] times) {
    return IntStream.range(1, times.length).mapToDouble(i -> times[i] - times[i - 1]).toArray();
  }
}
