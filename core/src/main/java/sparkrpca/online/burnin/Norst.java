package sparkrpca.online.burnin;

import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.Regression;
import sparkrpca.online.fitting.SampleWindow;
import sparkrpca.state.SavedState;

/**
 * NORST (Narayanamurthy and Vaswani, "Nearly optimal robust subspace tracking", 2018), of the
 * ReProCS family. Projected compressive sensing finds each sample's outliers, and least squares
 * refits it without them. Every alpha samples it either re-estimates the basis from them, K times
 * in a row, or tests them for a change that starts K more.
 *
 * <p>The paper sets xi and omega from the smallest outlier, which nobody knows; here they follow
 * the noise unless they are set.
 */
@Internal
public final class Norst implements UpdateRule {
  private static final Option XI = Option.positive("xi", "the bound on a residual's norm");
  private static final Option OMEGA =
      Option.positive("omega", "residuals larger than this are sparse");
  private static final Option ALPHA =
      Option.count("alpha", 2, SampleWindow.LONGEST, "samples in each update or test");
  private static final Option UPDATES =
      Option.count("updates", 1, 1_000_000, "K, the updates after each change");
  private static final Option OMEGA_EV =
      Option.positive("omegaEv", "the variance outside the subspace that is a change");

  /** This method as the entry points offer it. */
  public static final Method METHOD =
      BurnIn.method("norst", List.of(XI, OMEGA, ALPHA, UPDATES, OMEGA_EV), Norst::new);

  private static final Kernels KERNELS = Kernels.BEST;

  /** A change stands out by this factor from the largest singular value of the noise. */
  private static final double CHANGE_OVER_NOISE = 1.25;

  /** Each shrinks the error by the squared ratio of the singular values around the cut. */
  private static final int POWER_ITERATIONS = 6;

  private final Basis basis;
  private final int features;
  private final OptionalDouble xi;
  private final OptionalDouble omega;
  private final OptionalDouble omegaEv;
  private final int updates;
  private final Regression regression;
  private final SampleWindow estimates;
  private int updatesLeft;

  private Norst(TrackerSettings settings, SampleShape shape, Basis basis) {
    this.basis = basis;
    features = shape.features();
    xi = XI.number(settings);
    omega = OMEGA.number(settings);
    omegaEv = OMEGA_EV.number(settings);
    updates = UPDATES.whole(settings, shape.isPicture() ? 3 : 5);
    regression = new Regression(shape, features);
    int alpha = ALPHA.whole(settings, SampleWindow.affordable(shape.isPicture() ? 60 : 200, shape));
    // Fewer samples than columns would lose rank for good.
    estimates = new SampleWindow(Math.max(alpha, basis.rank()), features);
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] weights, double noise, long index) {
    double observed = weights == null ? features : KERNELS.dot(weights, weights);
    double radius = xi.orElse(noise * Math.sqrt(Math.max(0, observed - basis.rank())));
    regression.of(basis, sample, weights, noise, 0).leastAbsolute(radius);
    return regression.refitWithin(threshold(noise));
  }

  @Override
  public double threshold(double noise) {
    return omega.orElse(UpdateRule.super.threshold(noise));
  }

  @Override
  public void begin(List<Step> burnIn) {
    updatesLeft = updates;
  }

  @Override
  public void learn(Step step) {
    float[] estimate = estimates.add(step.cleaned());
    double threshold = threshold(step.noise());
    for (int i = 0; i < features; i++) {
      boolean outlier = Math.abs(step.sample()[i] - step.lowRank()[i]) > threshold;
      estimate[i] = outlier ? step.lowRank()[i] : estimate[i];
    }
    if (estimates.full()) {
      if (updatesLeft > 0) {
        reestimate(estimates.toArray());
        updatesLeft--;
      } else if (changed(estimates.toArray(), step.noise())) {
        updatesLeft = updates;
      }
      estimates.clear();
    }
  }

  @Override
  public void rowsRewritten(int[] entries, int count) {
    // The estimates so far would bring the old rows back.
    estimates.clear();
  }

  @Override
  public SavedState save() {
    return new SavedState("estimates")
        .put("window", estimates.save())
        .put("updatesLeft", updatesLeft);
  }

  @Override
  public void restore(SavedState state) {
    estimates.restore(state.expect("estimates").getChild("window"));
    updatesLeft = state.getInt("updatesLeft", 0, updates);
  }

  private void reestimate(float[][] samples) {
    Basis leading = leading(samples, basis.columns());
    // Samples that span less than the rank, as those of a frozen feed do, would lose columns.
    if (Basis.norm(leading.columns()[basis.rank() - 1]) > 0.5) {
      basis.replaceWith(leading);
    }
  }

  /** Whether the samples hold more outside the subspace than noise would. Overwrites them. */
  private boolean changed(float[][] samples, double noise) {
    basis.straighten();
    float[] inside = new float[features];
    for (float[] sample : samples) {
      KERNELS.combine(basis.columns(), basis.transposeTimes(sample), inside);
      KERNELS.subtract(sample, inside, sample);
    }
    Basis outside = leading(samples, new float[][] {samples[samples.length - 1]});
    double edge = CHANGE_OVER_NOISE * Robust.noiseEdge(noise, features, samples.length);
    double bound = omegaEv.isPresent() ? samples.length * omegaEv.getAsDouble() : edge * edge;
    return outside.scatter().get(0, 0) >= bound;
  }

  /** The leading singular vectors of the samples, by subspace iteration from some columns. */
  private Basis leading(float[][] samples, float[][] start) {
    float[][] columns = start;
    Matrix scatter = Matrix.identity(start.length);
    for (int pass = 0; pass < POWER_ITERATIONS; pass++) {
      Matrix coefficients = new Matrix(samples.length, columns.length);
      for (int t = 0; t < samples.length; t++) {
        for (int j = 0; j < columns.length; j++) {
          coefficients.set(t, j, KERNELS.dot(samples[t], columns[j]));
        }
      }
      columns = Basis.times(samples, coefficients.svd().u(), features);
      Matrix triangle = Basis.orthonormalise(columns);
      scatter = triangle.times(triangle.transpose());
    }
    return new Basis(features, columns, scatter, samples.length);
  }
}
