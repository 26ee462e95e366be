package sparkrpca.online.fitting;

import java.util.Arrays;
import java.util.function.IntPredicate;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Robust;

/**
 * What a sample's fit to a basis leaves over, with the steps that every robust loss is made of: a
 * weighted ridge regression on some pull of the residuals, and their median.
 */
final class Residuals {
  /** Huber's corner, in deviations. */
  static final double CORNER = 1.5;

  private static final Kernels KERNELS = Kernels.BEST;

  private final float[] values;
  private final float[] magnitudes;
  private final int medianEntries;

  /** For samples of this length, whose median is read from about so many entries. */
  Residuals(int length, int medianEntries) {
    values = new float[length];
    magnitudes = new float[length];
    this.medianEntries = medianEntries;
  }

  /** The backing array. */
  float[] values() {
    return values;
  }

  /** The right-hand side of the ridge regression whose solution, added to v, fits the pull. */
  static double[] slope(float[][] basis, double[] ridge, double[] v, float[] trust, float[] pull) {
    double[] slope = new double[v.length];
    Arrays.setAll(slope, j -> KERNELS.dot(trust, basis[j], pull) - ridge[j] * v[j]);
    return slope;
  }

  /** Adds a change to v, and takes the residuals of the sample anew. */
  void move(float[][] basis, double[] v, double[] change, float[] sample) {
    KERNELS.axpy(1, change, v);
    KERNELS.combine(basis, v, values);
    KERNELS.subtract(sample, values, values);
  }

  /** The noise's deviation, from the median over evenly spaced entries among those that count. */
  double deviation(IntPredicate counts) {
    int stride = values.length / medianEntries | 1;
    int count = 0;
    for (int start = 0; start < stride && count < medianEntries / 2; start++) {
      for (int i = start; i < values.length; i += stride) {
        if (counts.test(i)) {
          magnitudes[count++] = Math.abs(values[i]);
        }
      }
    }
    return Robust.MAD_TO_SIGMA * Robust.median(magnitudes, count);
  }
}
