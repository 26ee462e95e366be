package sparkrpca.online.fitting;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.online.SampleShape;

/**
 * The fit of one sample to a basis, on all rows or a random share of them, under each of the losses
 * that the papers use. It holds scratch space and no state.
 *
 * <p>One entry of a short sample can drag a fit to itself under any of these losses, so there
 * {@link RobustProjection} takes the place of them all.
 */
@Internal
public final class Regression {
  private static final Kernels KERNELS = Kernels.BEST;

  /** GRASTA's growth of the ADMM penalty at each iteration. */
  private static final double PENALTY_GROWTH = 1.8;

  /** The scale of the Geman-McClure loss, in deviations, for about 90% efficiency on noise. */
  private static final double GEMAN_MCCLURE_SCALE = 3;

  /** A step that moves each coefficient by less than this share of the noise ends a fit. */
  private static final double SETTLED = 0.05;

  private static final int MOST_PASSES = 100;
  private static final int MEDIAN_ENTRIES = 128;

  private final RowSample rows;
  private final RobustProjection screen;
  private final boolean everyRow;
  private final boolean few;
  private final int passes;
  private final float[] values;
  private final float[] weights;
  private final Residuals residuals;
  private final float[] residual;
  private final float[] dual;
  private final float[] pull;
  private float[][] gathered = {};

  private float[][] columns = {};
  private double[] ridge = {};
  private double[] v = {};
  private double noise;
  private Cholesky gram = new Cholesky(new Matrix(0, 0));

  /** For samples of this shape, fitted on at most this many rows. */
  public Regression(SampleShape shape, int mostRows) {
    rows = new RowSample(shape.features(), mostRows, !shape.isPicture());
    int size = rows.size();
    everyRow = size == shape.features();
    few = size <= RobustProjection.FEW_FEATURES;
    passes = few ? 0 : MOST_PASSES;
    screen = new RobustProjection(Math.min(size, RobustProjection.FEW_FEATURES), 1);
    values = new float[size];
    weights = new float[size];
    residuals = new Residuals(size, MEDIAN_ENTRIES);
    residual = residuals.values();
    dual = new float[size];
    pull = new float[size];
  }

  /** Fitted on enough rows to fix the coefficients far better than the basis is known. */
  public static Regression usual(SampleShape shape, Basis basis) {
    return new Regression(shape, Math.max(4096, 50 * basis.rank()));
  }

  /** Sets the problem, with the ridge that the basis and the noise warrant. */
  public Regression of(
      Basis basis, float[] sample, float @Nullable [] trust, double runningNoise, long seed) {
    return of(basis, basis.ridge(runningNoise), sample, trust, runningNoise, seed);
  }

  /** Sets the problem, and starts from its least-squares fit. The seed picks the rows. */
  public Regression of(
      Basis basis,
      double[] penalties,
      float[] sample,
      float @Nullable [] trust,
      double runningNoise,
      long seed) {
    rows.draw(seed, trust);
    rows.gather(sample, values);
    rows.gather(trust, weights);
    for (int i = 0; trust != null && i < values.length; i++) {
      values[i] = weights[i] > 0 ? values[i] : 0;
    }
    columns = everyRow ? basis.columns() : gather(basis.columns());
    ridge = penalties;
    noise = runningNoise;
    if (few) {
      v = screen.project(columns, ridge, values, weights, noise).coefficients();
    } else {
      v = new double[ridge.length];
      factor(weights);
      move(weights, values);
    }
    return this;
  }

  /**
   * Alternates least squares with soft thresholding, which minimises Huber's loss. The threshold
   * comes down from the sample's own scale, or gross outliers would take thousands of passes.
   */
  public double[] huber(double threshold) {
    for (int pass = 0; pass < passes; pass++) {
      double corner = Math.max(threshold, Residuals.CORNER * deviation());
      KERNELS.clip(residual, (float) corner, pull);
      if (move(weights, pull) <= SETTLED * Math.max(noise, corner / RobustProjection.CUT)) {
        break;
      }
    }
    return v;
  }

  /**
   * Minimises |s|_1 subject to |sample - U v - s| at most the radius, by ADMM. With radius zero
   * that is the least absolute deviations fit.
   */
  public double[] leastAbsolute(double radius) {
    Arrays.fill(dual, 0);
    // The inverse of the penalty, and the soft threshold that it implies given the radius.
    double step = Math.max(deviation(), noise);
    double cut = step;
    for (int pass = 0; pass < passes; pass++) {
      Arrays.fill(pull, 0);
      KERNELS.axpy(-1, dual, pull);
      KERNELS.axpy(1, residual, dual);
      KERNELS.clip(dual, (float) cut, dual);
      double length = Math.sqrt(KERNELS.dot(weights, dual, dual));
      double inside = length > 2 * radius ? radius / length : 0.5;
      Basis.scale(dual, 1 - inside);
      KERNELS.axpy(2, dual, pull);
      if (move(weights, pull) <= SETTLED * step && pass > 0) {
        break;
      }
      double next = Math.min(step, Math.max(step / PENALTY_GROWTH, Math.max(deviation(), noise)));
      Basis.scale(dual, next / step);
      step = next;
      cut = step + inside * cut;
    }
    return v;
  }

  /** Minimises the sum of r^2 / (r^2 + scale^2) by reweighting, from the l1 fit. */
  public double[] gemanMcClure() {
    leastAbsolute(0);
    return reweighted(
        deviations -> {
          double ratio = deviations / GEMAN_MCCLURE_SCALE;
          return 1 / ((1 + ratio * ratio) * (1 + ratio * ratio));
        });
  }

  /** Goes on from the last fit, with each entry weighed by its residual in deviations. */
  public double[] reweighted(DoubleUnaryOperator weight) {
    for (int pass = 0; pass < passes; pass++) {
      double own = Math.max(deviation(), noise);
      for (int i = 0; i < pull.length; i++) {
        pull[i] = (float) (weights[i] * weight.applyAsDouble(residual[i] / own));
      }
      factor(pull);
      if (move(pull, residual) <= SETTLED * own) {
        break;
      }
    }
    return v;
  }

  /** Least squares on the entries whose residual is now within the threshold. */
  public double[] refitWithin(double threshold) {
    if (few) {
      return v;
    }
    for (int i = 0; i < pull.length; i++) {
      pull[i] = Math.abs(residual[i]) > threshold ? 0 : weights[i];
    }
    factor(pull);
    move(pull, residual);
    return v;
  }

  private void factor(float[] trust) {
    gram = new Cholesky(RobustProjection.gram(columns, ridge, trust));
  }

  /** Adds the fit of a target to v; returns the root mean square move of the fit per column. */
  private double move(float[] trust, float[] target) {
    double[] slope = Residuals.slope(columns, ridge, v, trust, target);
    double[] change = gram.solve(slope);
    residuals.move(columns, v, change, values);
    return Math.sqrt(Math.abs(KERNELS.dot(change, slope)) / Math.max(1, v.length));
  }

  private double deviation() {
    return residuals.deviation(i -> weights[i] > 0);
  }

  private float[][] gather(float[][] basis) {
    if (gathered.length != basis.length) {
      gathered = new float[basis.length][values.length];
    }
    for (int j = 0; j < basis.length; j++) {
      rows.gather(basis[j], gathered[j]);
    }
    return gathered;
  }
}
