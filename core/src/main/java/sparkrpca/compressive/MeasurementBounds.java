package sparkrpca.compressive;

import java.util.Arrays;
import java.util.List;

/**
 * How many Gaussian measurements recover a sparse vector, by the bounds of Luong et al.,
 * "Compressive online robust principal component analysis via n-l1 minimization". An entry counts
 * as zero, or as equal to a prior's, only if it is exactly so: threshold noisy vectors first.
 */
public final class MeasurementBounds {
  /** The paper prints 0.8 / 3, which asks for every entry of samples that need under half. */
  private static final double RHO = 0.8;

  /** Gives the paper's epsilon of 0.8 on its entries of unit variance. */
  private static final double EPSILON_SHARE = 0.8;

  private MeasurementBounds() {}

  /** For the l1 penalty (equation 4). */
  public static double l1(int features, int nonZeros) {
    return bound(nonZeros, nonZeros, features) + 1;
  }

  /** For the l1-l1 penalty (equation 9). */
  public static double l1l1(float[] sparse, float[] prior) {
    MeasurementOperator.checkLength("prior", prior, sparse.length);
    double support = 0;
    int bad = 0;
    for (int i = 0; i < sparse.length; i++) {
      float x = sparse[i];
      support += x != 0 ? (x == prior[i] ? 0.5 : 1) : (prior[i] != 0 ? 0.5 : 0);
      bad += (x > 0 && x > prior[i]) || (x < 0 && x < prior[i]) ? 1 : 0;
    }
    return bound(bad, support, sparse.length) + 1;
  }

  /** For the n-l1 penalty, when the low-rank part is known (Theorem III.1, equation 28). */
  public static double nl1(float[] sparse, List<float[]> priors, double epsilon) {
    PriorWeights weights = new PriorWeights(sparse.length, priors);
    weights.update(sparse, epsilon);
    double leastEta = Arrays.stream(weights.eta).min().orElseThrow();
    double alpha = 0;
    double support = 0;
    for (int j = 0; j < weights.priors.length; j++) {
      for (int i = 0; i < sparse.length; i++) {
        if (sparse[i] != weights.priors[j][i]) {
          double w = weights.eta[j] * weights.weights[j][i] * epsilon / leastEta;
          alpha += weights.beta[j] * w * w;
          support += weights.beta[j];
        }
      }
    }
    return bound(alpha, support, sparse.length) + 1;
  }

  /**
   * For the n-l1 penalty, when the low-rank part changes slowly (equation 29). A smaller rho, from
   * 0 to 1, asks for a smaller error.
   */
  public static double nl1(float[] sparse, List<float[]> priors, double epsilon, double rho) {
    return (nl1(sparse, priors, epsilon) + 0.5) / rho;
  }

  /**
   * The rate at which to measure the next sample, if its sparse part and priors will be like these:
   * equation 29 with the paper's parameters, and a measurement more for each column of the basis.
   */
  public static double recommendedRate(float[] sparse, List<float[]> priors, int rank) {
    double squares = 0;
    int nonZeros = 0;
    for (float value : sparse) {
      squares += (double) value * value;
      nonZeros += value != 0 ? 1 : 0;
    }
    double size = nonZeros == 0 ? 1 : Math.sqrt(squares / nonZeros);
    return Math.min(1, (nl1(sparse, priors, EPSILON_SHARE * size, RHO) + rank) / sparse.length);
  }

  private static double bound(double factor, double support, int features) {
    return support == 0 ? 0 : 2 * factor * Math.log(features / support) + 1.4 * support;
  }
}
