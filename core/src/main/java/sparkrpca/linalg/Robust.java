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

  /** The same for doubles. */
  public static double select(double[] values, int count, int k) {
    int low = 0;
    int high = count - 1;
    while (low < high) {
      double pivot = values[k];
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
          double swapped = values[i];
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
