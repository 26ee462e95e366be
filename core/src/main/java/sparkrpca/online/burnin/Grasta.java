package sparkrpca.online.burnin;

import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.Regression;
import sparkrpca.state.SavedState;

/**
 * GRASTA (He, Balzano and Lui, "Online robust subspace tracking from partial information", 2011):
 * an l1 fit by ADMM on a random share of the entries, then a step along a geodesic of the
 * Grassmannian, in the direction of the fit's dual.
 *
 * <p>It starts from a burn-in, not at random. Unless it is set, the angle of a step is a share of
 * the angle that the noise subtends, so it shrinks as the basis converges and grows after a change.
 */
@Internal
public final class Grasta implements UpdateRule {
  private static final Option SAMPLING =
      Option.share("sampling", "the share of the entries that each sample is fitted on");
  private static final Option STEP =
      Option.share("step", "a constant angle for a step, in radians");

  /** This method as the entry points offer it. */
  public static final Method METHOD = BurnIn.method("grasta", List.of(SAMPLING, STEP), Grasta::new);

  private static final Kernels KERNELS = Kernels.BEST;

  /** A step moves an entry by about this many deviations; less tracks too slowly. */
  private static final double STEP_DEVIATIONS = 0.1;

  private static final double FORGETTING = 0.99;
  private static final int LARGE_PICTURE_VALUES = 10_000;

  private final Basis basis;
  private final long seed;
  private final double sampling;
  private final OptionalDouble angle;
  private final Regression regression;
  private final float[] observed;
  private final float[] direction;

  private Grasta(TrackerSettings settings, SampleShape shape, Basis basis) {
    this.basis = basis;
    seed = settings.seed();
    boolean large = shape.isPicture() && shape.features() > LARGE_PICTURE_VALUES;
    sampling = SAMPLING.number(settings).orElse(large ? 0.2 : 1);
    angle = STEP.number(settings);
    regression = new Regression(shape, (int) Math.ceil(sampling * shape.features()));
    observed = new float[shape.features()];
    direction = new float[shape.features()];
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] weights, double noise, long index) {
    return regression.of(basis, sample, weights, noise, seed + index).leastAbsolute(0);
  }

  @Override
  public void begin(List<Step> burnIn) {}

  @Override
  public void learn(Step step) {
    double[] w = step.coefficients();
    float[] weights = drawn(step.weights(), step.index());
    // At the optimum the dual of an l1 fit is the sign of the residual.
    KERNELS.subtract(step.sample(), step.lowRank(), direction);
    for (int i = 0; i < direction.length; i++) {
      direction[i] = weights[i] * Math.signum(direction[i]);
    }
    double[] along = basis.transposeTimes(direction);
    for (int j = 0; j < along.length; j++) {
      KERNELS.axpy((float) -along[j], basis.columns()[j], direction);
    }
    double slope = Basis.norm(direction);
    double length = Math.sqrt(KERNELS.dot(w, w));
    if (slope > 0 && length > 0) {
      double typical = Math.max(length, Math.sqrt(trace() / basis.samples()));
      double theta =
          angle.orElse(
              Math.atan(STEP_DEVIATIONS * step.noise() * slope * length / typical / typical));
      // The geodesic turns the direction of the fit, and leaves the rest of the subspace alone.
      Basis.scale(direction, Math.sin(theta) / slope);
      KERNELS.axpy((float) ((Math.cos(theta) - 1) / length), step.lowRank(), direction);
      for (int j = 0; j < w.length; j++) {
        KERNELS.axpy((float) (w[j] / length), direction, basis.columns()[j]);
      }
    }
    basis.count(w, FORGETTING);
    if (step.index() % Basis.STRAIGHTEN_EVERY == 0) {
      basis.straighten();
    }
  }

  @Override
  public SavedState save() {
    return new SavedState("geodesic");
  }

  @Override
  public void restore(SavedState state) {
    state.expect("geodesic");
  }

  private double trace() {
    double trace = 0;
    for (int j = 0; j < basis.rank(); j++) {
      trace += basis.scatter().get(j, j);
    }
    return trace;
  }

  /** The weights, less the entries that a draw for this sample's step leaves out. */
  private float[] drawn(float @Nullable [] weights, long index) {
    SplittableRandom random = new SplittableRandom(31 * seed + index);
    for (int i = 0; i < observed.length; i++) {
      float weight = weights == null ? 1 : weights[i];
      observed[i] = sampling == 1 || random.nextDouble() < sampling ? weight : 0;
    }
    return observed;
  }
}
