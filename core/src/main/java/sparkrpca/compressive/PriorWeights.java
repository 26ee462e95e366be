package sparkrpca.compressive;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.linalg.Kernels;

/**
 * The weights of the n-l1 penalty (equations 19 to 22 of the CORPCA paper): within a prior, w_ji =
 * eta_j / (|x_i - z_ji| + epsilon) sums to n; across priors, beta_j sums to 1. Prior 0 is zero.
 */
final class PriorWeights {
  final float[][] priors;

  /** After {@link #update}, 1 / (|x_i - z_ji| + epsilon). */
  final float[][] weights;

  final double[] eta;
  final double[] beta;
  private final float[] ones;

  PriorWeights(int features, List<float[]> given) {
    priors = new float[given.size() + 1][];
    priors[0] = new float[features];
    for (int j = 0; j < given.size(); j++) {
      MeasurementOperator.checkLength("prior", given.get(j), features);
      priors[j + 1] = given.get(j);
    }
    weights = new float[priors.length][features];
    eta = new double[priors.length];
    beta = new double[priors.length];
    ones = new float[features];
    Arrays.fill(ones, 1);
  }

  void update(float[] x, double epsilon) {
    double total = 0;
    for (int j = 0; j < priors.length; j++) {
      reciprocals(x, priors[j], (float) epsilon, weights[j]);
      double sum = Kernels.BEST.dot(weights[j], ones);
      eta[j] = x.length / sum;
      // The sum of |d| / (|d| + epsilon) is n less epsilon times the sum of the reciprocals.
      beta[j] = 1 / (eta[j] * Math.max(0, x.length - epsilon * sum) + epsilon);
      total += beta[j];
    }
    for (int j = 0; j < priors.length; j++) {
      beta[j] /= total;
    }
  }

  /** Turns what {@link #update} left into lambda beta_j w_ji. */
  void scale(double lambda) {
    for (int j = 0; j < priors.length; j++) {
      float factor = (float) (lambda * beta[j] * eta[j]);
      float[] row = weights[j];
      for (int i = 0; i < row.length; i++) {
        row[i] *= factor;
      }
    }
  }

  /** Gives the first {@code count} priors equal shares of lambda, and the rest none. */
  void fill(double lambda, int count) {
    for (int j = 0; j < priors.length; j++) {
      Arrays.fill(weights[j], j < count ? (float) (lambda / count) : 0);
    }
  }

  /** Takes the penalty off the entries of weight zero. */
  void free(float @Nullable [] observed) {
    for (int j = 0; observed != null && j < weights.length; j++) {
      float[] row = weights[j];
      for (int i = 0; i < row.length; i++) {
        row[i] *= observed[i];
      }
    }
  }

  /** Takes the distance to zero off the entries where a given prior is larger than the cut. */
  void freeSupport(double cut) {
    for (int j = 1; j < priors.length; j++) {
      for (int i = 0; i < ones.length; i++) {
        weights[0][i] = Math.abs(priors[j][i]) > cut ? 0 : weights[0][i];
      }
    }
  }

  private static void reciprocals(float[] x, float[] prior, float epsilon, float[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = 1 / (Math.abs(x[i] - prior[i]) + epsilon);
    }
  }
}
