package sparkrpca.compressive;

import java.util.Arrays;
import java.util.Random;
import sparkrpca.linalg.Kernels;
import sparkrpca.online.fitting.Basis;

/** Gaussian rows made orthonormal, which leaves their span, and so what they tell, unchanged. */
final class GaussianOperator extends MeasurementOperator {
  /** Making more entries than this orthonormal takes minutes. */
  private static final long MOST_ENTRIES = 1 << 25;

  private final float[][] rows;

  GaussianOperator(int features, int measurements, Random random) {
    super(features, measurements);
    if ((long) features * measurements > MOST_ENTRIES) {
      throw new IllegalArgumentException(
          "a gaussian operator of %s x %s is past the limit of %s entries; use hadamard"
              .formatted(measurements, features, MOST_ENTRIES));
    }
    rows = new float[measurements][features];
    for (float[] row : rows) {
      for (int i = 0; i < features; i++) {
        row[i] = (float) random.nextGaussian();
      }
    }
    Basis.orthonormalise(rows);
  }

  @Override
  void apply(float[] sample, float[] out) {
    for (int k = 0; k < rows.length; k++) {
      out[k] = (float) Kernels.BEST.dot(rows[k], sample);
    }
  }

  @Override
  void applyTranspose(float[] measured, float[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < rows.length; k++) {
      Kernels.BEST.axpy(measured[k], rows[k], out);
    }
  }
}
