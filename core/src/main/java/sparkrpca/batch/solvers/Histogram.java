package sparkrpca.batch.solvers;

import java.io.Serializable;
import sparkrpca.linalg.Gaussian;
import sparkrpca.linalg.Robust;

/**
 * Counts of magnitudes in logarithmic bins, sixteen to an octave. Counts add exactly, so what is
 * read from them does not depend on how the data was partitioned.
 */
final class Histogram implements Serializable {
  private static final long serialVersionUID = 1;

  /** A bin is a double's exponent and first four fraction bits. */
  private static final int SHIFT = 48;

  /** Keeps round multiples of the unit off the edges of bins, where rounding would move them. */
  private static final double OFF_EDGE = 0.7390851332151607;

  /** Exact zeros are dead entries and say nothing of the noise, unless nearly all are zero. */
  private static final double LEAST_LIVE_SHARE = 0.1;

  /** The noise is read from residuals within this many deviations, to leave outliers out. */
  private static final double CORE = 2.5;

  /** The median magnitude of a standard Gaussian within {@link #CORE}. */
  private static final double CORE_MEDIAN = 0.6647;

  private final double unit;
  private final double inverseUnit;
  private int firstBin;
  private long[] counts = new long[0];
  private long zeros;

  /** The unit should scale with the data, so that what is read does too. */
  Histogram(double unit) {
    this.unit = Math.max(unit, Double.MIN_NORMAL) * OFF_EDGE;
    inverseUnit = 1 / this.unit;
  }

  /** Counts a value's magnitude, unless it is NaN. */
  void add(double value) {
    double size = Math.abs(value) * inverseUnit;
    if (size > 0) {
      int bin = (int) (Double.doubleToRawLongBits(size) >>> SHIFT);
      if (bin < firstBin || bin >= firstBin + counts.length) {
        cover(Math.max(0, bin - 32), bin + 32);
      }
      counts[bin - firstBin]++;
    } else if (size == 0) {
      zeros++;
    }
  }

  /** Counts gain (y - factor x), over the length of y. */
  void addDifferences(double[] y, double factor, double[] x, double gain) {
    for (int i = 0; i < y.length; i++) {
      add(gain * (y[i] - factor * x[i]));
    }
  }

  void merge(Histogram other) {
    zeros += other.zeros;
    if (other.counts.length > 0) {
      cover(other.firstBin, other.firstBin + other.counts.length);
      for (int b = 0; b < other.counts.length; b++) {
        counts[other.firstBin - firstBin + b] += other.counts[b];
      }
    }
  }

  /** The deviation of the Gaussian noise among the values, little moved by outliers. */
  double sigma() {
    double live = countBelow(Double.POSITIVE_INFINITY);
    if (live <= LEAST_LIVE_SHARE * (live + zeros)) {
      return 0;
    }
    double sigma = Robust.MAD_TO_SIGMA * valueAt(live / 2);
    for (int round = 0; round < 2; round++) {
      sigma = valueAt(countBelow(CORE * sigma) / 2) / CORE_MEDIAN;
    }
    return sigma;
  }

  /** The root mean square of the values up to a limit, or 0 if there are none. */
  double rootMeanSquareWithin(double limit) {
    double count = (double) zeros;
    double squares = 0;
    for (int b = 0; b < counts.length && edge(b) <= limit * inverseUnit; b++) {
      count += counts[b];
      squares += counts[b] * edge(b) * edge(b + 1);
    }
    return count == 0 ? 0 : unit * Math.sqrt(squares / count);
  }

  /** The threshold that tells outliers from Gaussian noise with the fewest expected mistakes. */
  double outlierThreshold(double sigma) {
    double live = countBelow(Double.POSITIVE_INFINITY);
    double best = 0;
    double bestGain = Double.NEGATIVE_INFINITY;
    for (double z = 6; z >= 2; z -= 0.0625) {
      double mistaken = live * Gaussian.tails(z);
      // Lowering the threshold has to win by more than the chance scatter of the count.
      double gain = live - countBelow(z * sigma) - 2 * mistaken - 3 * Math.sqrt(mistaken);
      if (gain > bestGain) {
        bestGain = gain;
        best = z;
      }
    }
    return best * sigma;
  }

  /** How many non-zero magnitudes lie under a value, spread evenly within their bins. */
  private double countBelow(double value) {
    double size = value * inverseUnit;
    double below = 0;
    for (int b = 0; b < counts.length && edge(b) < size; b++) {
      double share = size >= edge(b + 1) ? 1 : (size - edge(b)) / (edge(b + 1) - edge(b));
      below += counts[b] * share;
    }
    return below;
  }

  /** The inverse of {@link #countBelow}. */
  private double valueAt(double count) {
    double left = count;
    for (int b = 0; b < counts.length; b++) {
      if (counts[b] > 0 && left <= counts[b]) {
        return unit * (edge(b) + (edge(b + 1) - edge(b)) * left / counts[b]);
      }
      left -= counts[b];
    }
    return 0;
  }

  private double edge(int b) {
    long top = Double.doubleToRawLongBits(Double.MAX_VALUE) >>> SHIFT;
    return Double.longBitsToDouble(Math.min(firstBin + b, top) << SHIFT);
  }

  private void cover(int from, int to) {
    int start = counts.length == 0 ? from : Math.min(from, firstBin);
    int end = counts.length == 0 ? to : Math.max(to, firstBin + counts.length);
    if (end - start > counts.length) {
      long[] wider = new long[end - start];
      System.arraycopy(counts, 0, wider, counts.length == 0 ? 0 : firstBin - start, counts.length);
      counts = wider;
      firstBin = start;
    }
  }
}
