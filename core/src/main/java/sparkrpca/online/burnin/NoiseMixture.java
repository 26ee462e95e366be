package sparkrpca.online.burnin;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkrpca.state.SavedState;

/**
 * The residuals of {@link Omogmf} as a mixture of three Gaussians about zero: the noise, a restless
 * background, and outliers. All sizes are in deviations of the running noise.
 */
final class NoiseMixture {
  private static final int PARTS = 3;

  /** No Gaussian may collapse onto the entries that repeat exactly. */
  private static final double LEAST_VARIANCE = 0.25;

  private static final double MOST_VARIANCE = 1e12;

  /** Keeps a Gaussian alive while nothing falls to it. */
  private static final double LEAST_SHARE = 1e-4;

  /** Past this many deviations of a Gaussian, a residual counts as if it had been at that many. */
  private static final double FAR = 5;

  /** Enough entries of a sample to move three variances. */
  private static final int READ_ENTRIES = 2048;

  private double[] shares = {0.9, 0.07, 0.03};
  private double[] variances = {1, 25, 1000};
  private final double[] logHeights = new double[PARTS];
  private final double[] posterior = new double[PARTS];

  NoiseMixture() {
    refresh();
  }

  /** The expected inverse variance of the Gaussian that gave a residual. */
  double weight(double residual) {
    double square = residual * residual;
    expect(square);
    double weight = 0;
    for (int k = 0; k < PARTS; k++) {
      weight += posterior[k] / Math.max(variances[k], square / (FAR * FAR));
    }
    return weight;
  }

  /** One step of EM, in which the earlier samples keep this share of the weight. */
  void learn(float[] residuals, float @Nullable [] trust, double noise, double kept, long index) {
    double[] counts = new double[PARTS];
    double[] squares = new double[PARTS];
    int stride = (residuals.length + READ_ENTRIES - 1) / READ_ENTRIES;
    for (int i = (int) (index % stride); i < residuals.length; i += stride) {
      double square = Math.min(Math.pow(residuals[i] / noise, 2), MOST_VARIANCE);
      expect(square);
      for (int k = 0; k < PARTS; k++) {
        double count = posterior[k] * (trust == null ? 1 : trust[i]);
        counts[k] += count;
        squares[k] += count * Math.min(square, FAR * FAR * variances[k]);
      }
    }
    double rate = (1 - kept) / Math.max(1, Arrays.stream(counts).sum());
    for (int k = 0; k < PARTS; k++) {
      double past = kept * shares[k];
      double share = past + rate * counts[k];
      double variance = (past * variances[k] + rate * squares[k]) / share;
      variances[k] = Math.max(LEAST_VARIANCE, Math.min(MOST_VARIANCE, variance));
      shares[k] = Math.max(LEAST_SHARE, share);
    }
    refresh();
  }

  SavedState save() {
    return new SavedState("mixture")
        .put("shares", shares.clone())
        .put("variances", variances.clone());
  }

  void restore(SavedState state) {
    shares = state.expect("mixture").getDoubles("shares", PARTS).clone();
    variances = state.getDoubles("variances", PARTS).clone();
    if (Arrays.stream(shares).anyMatch(share -> share < LEAST_SHARE || share > 2)
        || Arrays.stream(variances).anyMatch(v -> v < LEAST_VARIANCE || v > MOST_VARIANCE)) {
      throw state.damaged("a share or a variance is out of range");
    }
    refresh();
  }

  /** Sets the chance that each Gaussian gave a residual with this square. */
  private void expect(double square) {
    double most = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < PARTS; k++) {
      posterior[k] = logHeights[k] - square / (2 * variances[k]);
      most = Math.max(most, posterior[k]);
    }
    double sum = 0;
    for (int k = 0; k < PARTS; k++) {
      posterior[k] = posterior[k] == most ? 1 : Math.exp(posterior[k] - most);
      sum += posterior[k];
    }
    for (int k = 0; k < PARTS; k++) {
      posterior[k] /= sum;
    }
  }

  private void refresh() {
    Arrays.setAll(logHeights, k -> Math.log(shares[k] / Math.sqrt(variances[k])));
  }
}
