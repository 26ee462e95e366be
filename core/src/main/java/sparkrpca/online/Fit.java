package sparkrpca.online;

import org.jspecify.annotations.Nullable;

/**
 * One sample split against a model.
 *
 * @param lowRank the model's value for every entry, missing ones too
 * @param coefficients of the low-rank part in the tracker's working basis
 * @param noise the running standard deviation of the noise on one entry
 * @param threshold residuals larger than this are the sparse part; it follows the running noise,
 *     not this sample's own, so that a change of subspace shows as many outliers
 */
public record Fit(float[] lowRank, double[] coefficients, double noise, double threshold) {

  /** Writes the sparse part of the fitted sample to {@code out} and returns its non-zero count. */
  public int sparse(float[] sample, float @Nullable [] weights, float[] out) {
    int support = 0;
    for (int i = 0; i < out.length; i++) {
      float residual = sample[i] - lowRank[i];
      boolean outlier = Math.abs(residual) > threshold && (weights == null || weights[i] > 0);
      out[i] = outlier ? residual : 0;
      support += outlier ? 1 : 0;
    }
    return support;
  }
}
