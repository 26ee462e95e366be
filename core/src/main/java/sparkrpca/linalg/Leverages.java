package sparkrpca.linalg;

import sparkrpca.Internal;

/**
 * A subspace read as a Gaussian model, whose coefficients have the variance that they had in the
 * fit. A feature's residual understates its noise by its leverage, so batch and online fits both
 * correct for it.
 *
 * @param shrinkage for each component, the share of a row's coefficient that is not noise
 * @param values for each feature, the share of a change in it that its own fit follows
 */
@Internal
public record Leverages(double[] shrinkage, double[] values) {
  /** Keeps one minus a leverage clear of rounding error. */
  public static final double LEAST_RIDGE = 1e-9;

  public static Leverages of(Subspace subspace) {
    double[][] basis = subspace.basis();
    double[] shrinkage = new double[basis.length];
    double[] values = new double[subspace.features()];
    for (int k = 0; k < basis.length; k++) {
      double size = subspace.singularValues()[k];
      double ridge = subspace.samples() * Math.pow(subspace.noise() / size, 2);
      shrinkage[k] = size == 0 ? 0 : 1 / (1 + Math.max(LEAST_RIDGE, ridge));
      for (int j = 0; j < values.length; j++) {
        values[j] += basis[k][j] * basis[k][j] * shrinkage[k];
      }
    }
    return new Leverages(shrinkage, values);
  }
}
