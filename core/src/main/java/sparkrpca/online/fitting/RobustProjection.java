package sparkrpca.online.fitting;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;

/**
 * Fits a sample to a basis while ignoring its outliers. It holds scratch space and no state.
 *
 * <p>A long sample is fitted by taking its outliers out and fitting again, at its own noise level.
 * In a short one a median means little and one entry can drag the fit to itself, so outliers are
 * dropped one at a time, by how badly the other entries predict them.
 */
@Internal
public final class RobustProjection {
  /** Samples up to this length are short. */
  public static final int FEW_FEATURES = 64;

  /** Residuals beyond this many deviations are outliers. */
  public static final double CUT = 3;

  /** Dropping a good entry of a short sample can cost much, so it takes more evidence. */
  private static final double DROP = 4;

  private static final int HARD_PASSES = 2;

  /** Huber passes go on, up to a limit, while each takes the noise level under this share. */
  private static final double FALLING = 0.9;

  private static final int MOST_PASSES = 40;

  /** Enough residuals for a median good to 7%. */
  private static final int MEDIAN_ENTRIES = 300;

  /** A sample's own noise level is near enough to the running one within this factor. */
  private static final double SETTLED = 1.5;

  private static final Kernels KERNELS = Kernels.BEST;

  private final int passes;
  private final Residuals residuals;
  private final float[] residual;
  private final float[] trust;
  private final float[] magnitudes;

  /**
   * A fitted sample.
   *
   * @param coefficients one for each column
   * @param noise the deviation that this sample's own residuals suggest
   */
  public record Result(double[] coefficients, double noise) {}

  /** For samples of this length, reweighting a long one {@code passes} times. */
  public RobustProjection(int features, int passes) {
    this.passes = passes;
    residuals = new Residuals(features, MEDIAN_ENTRIES);
    residual = residuals.values();
    trust = new float[features];
    magnitudes = new float[features <= FEW_FEATURES ? features : 0];
  }

  /**
   * Minimises a robust loss of sample - basis v, plus the sum of ridge[j] v[j]^2.
   *
   * @param ridge its length is the number of columns used
   * @param noise the running deviation, or 0 if unknown; no smaller one is assumed
   */
  public Result project(
      float[][] basis, double[] ridge, float[] sample, float @Nullable [] weights, double noise) {
    if (weights == null) {
      Arrays.fill(trust, 1);
    } else {
      System.arraycopy(weights, 0, trust, 0, trust.length);
    }
    double[] v = new double[ridge.length];
    System.arraycopy(sample, 0, residual, 0, residual.length);
    Matrix inverse = refit(basis, ridge, sample, v);
    if (sample.length <= FEW_FEATURES && noise > 0) {
      return dropOutliers(basis, ridge, sample, v, noise, inverse);
    }
    // Huber passes reach the right basin; the hard passes that follow remove their bias.
    double own = deviation(sample, weights);
    int hard = Math.min(HARD_PASSES, passes - 1);
    boolean falling = false;
    for (int pass = 0; pass < passes - hard || (falling && pass < MOST_PASSES); pass++) {
      KERNELS.clip(residual, (float) (Residuals.CORNER * Math.max(own, noise)), residual);
      correct(basis, ridge, sample, v, inverse);
      // Gross outliers take more passes to shake off than a sample at the running level does.
      double before = own;
      own = own > SETTLED * noise ? deviation(sample, weights) : own;
      falling = own < FALLING * before;
    }
    for (int pass = 0; pass < hard; pass++) {
      dropBeyond((float) (CUT * Math.max(own, noise)));
      correct(basis, ridge, sample, v, inverse);
    }
    return new Result(v, deviation(sample, weights));
  }

  /** The weighted Gram matrix of the first columns, with the ridge on its diagonal. */
  public static Matrix gram(float[][] basis, double[] ridge, float[] weights) {
    Matrix gram = Matrix.diagonal(ridge);
    for (int j = 0; j < ridge.length; j++) {
      for (int i = 0; i <= j; i++) {
        gram.set(i, j, gram.get(i, j) + KERNELS.dot(weights, basis[i], basis[j]));
        gram.set(j, i, gram.get(i, j));
      }
    }
    return gram;
  }

  /** Least squares under the present trust. Returns the inverse of its Gram matrix. */
  private Matrix refit(float[][] basis, double[] ridge, float[] sample, double[] v) {
    Matrix inverse = gram(basis, ridge, trust).solveSymmetric(Matrix.identity(v.length));
    correct(basis, ridge, sample, v, inverse);
    return inverse;
  }

  /** Fits what is left of the residual. That also refines away single precision's rounding. */
  private void correct(
      float[][] basis, double[] ridge, float[] sample, double[] v, Matrix inverse) {
    residuals.move(
        basis, v, inverse.times(Residuals.slope(basis, ridge, v, trust, residual)), sample);
  }

  private void dropBeyond(float limit) {
    for (int i = 0; i < residual.length; i++) {
      if (Math.abs(residual[i]) > limit) {
        residual[i] = 0;
      }
    }
  }

  /** From the median residual. Entries that are always zero say nothing about the noise. */
  private double deviation(float[] sample, float @Nullable [] weights) {
    return residuals.deviation(
        i -> (weights == null || weights[i] > 0) && (sample[i] != 0 || residual[i] != 0));
  }

  private Result dropOutliers(
      float[][] basis, double[] ridge, float[] sample, double[] v, double noise, Matrix inverse) {
    int observed = 0;
    for (int i = 0; i < trust.length; i++) {
      observed += trust[i] > 0 && (sample[i] != 0 || residual[i] != 0) ? 1 : 0;
    }
    int dropped = 0;
    int worst = studentise(basis, inverse);
    while (magnitudes[worst] > DROP * noise && 2 * dropped < observed - v.length) {
      trust[worst] = 0;
      dropped++;
      worst = studentise(basis, refit(basis, ridge, sample, v));
    }
    double cap = CUT * noise;
    double squares = dropped * cap * cap;
    for (float magnitude : magnitudes) {
      squares += Math.min(magnitude, cap) * Math.min(magnitude, cap);
    }
    return new Result(v, Math.sqrt(squares / Math.max(observed, 1)));
  }

  /** Scales each trusted residual up by what its own pull on the fit hid; returns the largest. */
  private int studentise(float[][] basis, Matrix inverse) {
    int rank = inverse.rows();
    int worst = 0;
    for (int i = 0; i < residual.length; i++) {
      double leverage = 0;
      for (int j = 0; j < rank; j++) {
        for (int k = 0; k < rank; k++) {
          leverage += basis[j][i] * inverse.get(k, j) * basis[k][i];
        }
      }
      double freedom = Math.max(1 - trust[i] * leverage, 1e-6);
      magnitudes[i] = (float) (Math.abs(residual[i]) * Math.sqrt(trust[i] / freedom));
      worst = magnitudes[i] > magnitudes[worst] ? i : worst;
    }
    return worst;
  }
}
