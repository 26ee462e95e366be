package sparkrpca.linalg;

import java.util.Arrays;
import sparkrpca.Internal;

/** Order statistics, and the noise levels that every method tunes itself from. */
@Internal
public final class Robust {
  /** A Gaussian's standard deviation over its median absolute value. */
  public static final double MAD_TO_SIGMA = 1.4826;

  /** A Gaussian's standard deviation over its mean absolute value, clipped far out. */
  public static final double MEAN_TO_SIGMA = 1.26;

  /** This many values are sorted rather than partitioned. */
  private static final int FEW_VALUES = 12;

  private Robust() {}

  /** The k-th smallest of the first count values, from 0. Reorders them; none may be NaN. */
  public static float select(float[] values, int count, int k) {
    int low = 0;
    int high = count - 1;
    while (low < high) {
      float pivot = values[k];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (values[j] > pivot) {
          j--;
        }
        if (i <= j) {
          float swapped = values[i];
          values[i++] = values[j];
          values[j--] = swapped;
        }
      }
      if (j < k) {
        low = i;
      }
      if (k < i) {
        high = j;
      }
    }
    return values[k];
  }

  /**
   * The same for doubles. A table's fit takes hundreds of medians of values in no order, so the
   * partition has no branch to mispredict.
   */
  public static double select(double[] values, int count, int k) {
    int low = 0;
    int high = count;
    while (high - low > FEW_VALUES) {
      // The middle one of three, at places that no rising or repeating series favours.
      double a = values[low + (high - low) / 7];
      double b = values[(low + high) >>> 1];
      double pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[high - 2]));
      int less = moveBelow(pivot, values, low, high);
      if (k < less) {
        high = less;
      } else if (less > low) {
        low = less;
      } else if (pivot == Double.POSITIVE_INFINITY || Double.isNaN(pivot)) {
        return pivot;
      } else {
        low = moveBelow(Math.nextUp(pivot), values, low, high);
        if (k < low) {
          return pivot;
        }
      }
    }
    Arrays.sort(values, low, high);
    return values[k];
  }

  /** Moves a range's values that are under a bound to its front; gives the place after them. */
  private static int moveBelow(double bound, double[] values, int low, int high) {
    int next = low;
    for (int i = low; i < high; i++) {
      double value = values[i];
      values[i] = values[next];
      values[next] = value;
      next += value < bound ? 1 : 0;
    }
    return next;
  }

  /** The upper median of the first count values, or 0 of none. Reorders them. */
  public static float median(float[] values, int count) {
    return count == 0 ? 0 : select(values, count, count / 2);
  }

  /** The upper median of the values that are not NaN, or 0 of none. */
  public static double median(double[] values) {
    double[] present = present(values);
    return present.length == 0 ? 0 : select(present, present.length, present.length / 2);
  }

  /** The deviation about a centre, from the median distance; NaN is passed over. */
  public static double deviation(double[] values, double centre) {
    double[] sizes = present(values);
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = Math.abs(sizes[i] - centre);
    }
    return sizes.length == 0 ? 0 : MAD_TO_SIGMA * select(sizes, sizes.length, sizes.length / 2);
  }

  /** A copy of the values that are not NaN. */
  public static double[] present(double[] values) {
    double[] present = new double[values.length];
    int count = 0;
    for (double value : values) {
      present[count] = value;
      count += Double.isNaN(value) ? 0 : 1;
    }
    return count == values.length ? present : Arrays.copyOf(present, count);
  }

  /** The largest singular value that noise of this deviation gives a matrix of this shape. */
  public static double noiseEdge(double sigma, double rows, double columns) {
    return sigma * (Math.sqrt(rows) + Math.sqrt(columns));
  }

  /** The lambda at which the reweighted penalty removes singular values under {@code cut}. */
  public static double lambdaRemoving(double cut) {
    return Math.pow(cut / 1.5, 1.5);
  }
}
