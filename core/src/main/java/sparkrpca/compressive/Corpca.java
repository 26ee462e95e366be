package sparkrpca.compressive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.burnin.BurnIn;
import sparkrpca.online.burnin.BurnInTracker;
import sparkrpca.online.burnin.UpdateRule;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.Regression;
import sparkrpca.state.SavedState;

/**
 * Compressive online RPCA (Luong, Deligiannis, Seiler, Forchhammer and Kaup, "Compressive online
 * robust principal component analysis via n-l1 minimization", Algorithm 2). Once the burn-in is
 * over, a sample is used only through its measurements, which may also be given in its place. With
 * {@link MeasuredBurnIn} that holds from the first sample.
 *
 * <p>The paper thresholds an SVD inside every iteration. Here the basis is projected out of the
 * measurements, {@link Ramsia} finds the sparse part in what is left with the last sparse parts as
 * priors, and one incremental SVD per sample updates the basis.
 */
@Internal
public final class Corpca implements UpdateRule {
  /** The length of the samples that given measurements were taken of. */
  public static final Option FEATURES =
      Option.count("features", 1, Limits.FEATURES, "if rows are measurements, the samples' length");

  private static final Option RATE = Option.share("rate", "measurements for each entry");
  private static final Option OPERATOR =
      Option.choice("operator", MeasurementOperator.KINDS, "how samples are measured");
  private static final List<String> PENALTIES = List.of("n-l1", "l1-l1", "l1", "modified-cs");
  private static final Option PENALTY = Option.choice("penalty", PENALTIES, "how priors are used");
  private static final Option PRIORS =
      Option.count("priors", 0, 16, "J, the earlier sparse parts that serve as priors");
  private static final Option MOTION =
      Option.choice("motion", List.of("true", "false"), "whether priors follow motion in video");
  private static final Option LAMBDA = Option.positive("lambda", "the weight of the penalty");
  private static final Option EPSILON =
      Option.positive("epsilon", "differences from a prior under this count as small");
  private static final Option FORGETTING =
      Option.share("forgetting", "the weight that the past keeps at each sample");

  /** This method as the entry points offer it. */
  public static final Method METHOD =
      new Method(
          "corpca",
          BurnIn.withOptions(
              List.of(
                  RATE,
                  MeasuredBurnIn.TRAINING,
                  MeasuredBurnIn.TRAINING_RATE,
                  OPERATOR,
                  FEATURES,
                  PENALTY,
                  PRIORS,
                  MOTION,
                  LAMBDA,
                  EPSILON,
                  FORGETTING)),
          Corpca::tracker);

  private static final Kernels KERNELS = Kernels.BEST;

  /** Lambda in deviations: the penalty then leaves the noise alone, so it can be measured. */
  private static final double LAMBDA_PER_NOISE = 2;

  /** In video the noise ends the descent of lambda early, and a steeper one loses nothing. */
  private static final double PICTURE_LAMBDA_DECAY = 0.9;

  private final Basis basis;
  private final MeasurementOperator operator;
  private final Ramsia solver;
  private final OptionalDouble lambda;
  private final double forgetting;
  private final int priorCount;
  private final @Nullable MotionPrior motion;
  private final Regression regression;

  private boolean trained;

  /** The last sparse parts, newest first. */
  private final List<float[]> history = new ArrayList<>();

  // Of the sample just separated.
  private final float[] recovered;
  private float[] sparse = {};
  private double[] coefficients = {};

  /** Whether {@link #recover} made the sample to be fitted, which is then not measured again. */
  private boolean alreadySeparated;

  private Corpca(
      TrackerSettings settings, SampleShape shape, Basis basis, MeasurementOperator operator) {
    this.basis = basis;
    this.operator = operator;
    String penalty = PENALTY.text(settings, PENALTIES.get(0));
    solver =
        Ramsia.DEFAULTS
            .withPenalty(Ramsia.Penalty.valueOf(penalty.toUpperCase(Locale.ROOT).replace('-', '_')))
            .withEpsilon(EPSILON.number(settings).orElse(0))
            .withDecay(shape.isPicture() ? PICTURE_LAMBDA_DECAY : Ramsia.DEFAULTS.decay());
    lambda = LAMBDA.number(settings);
    forgetting = FORGETTING.number(settings).orElse(0.99);
    priorCount = PRIORS.whole(settings, 3);
    boolean moving = shape.isPicture() && MOTION.text(settings, "true").equals("true");
    motion = moving ? new MotionPrior(shape) : null;
    regression = Regression.usual(shape, basis);
    recovered = new float[shape.features()];
  }

  private static Tracker tracker(TrackerSettings settings, SampleShape shape) {
    if (FEATURES.whole(settings, shape.features()) != shape.features()) {
      throw new IllegalArgumentException(
          "corpca's features is %s but the samples have %s; set it only for rows of measurements"
              .formatted(FEATURES.text(settings, ""), shape.features()));
    }
    String kind = OPERATOR.text(settings, MeasurementOperator.KINDS.get(0));
    double rate = RATE.number(settings).orElse(1);
    MeasurementOperator operator =
        MeasurementOperator.of(kind, shape.features(), rate, settings.seed());
    BurnIn plan = new BurnIn(settings, shape, true);
    Supplier<Tracker> plain =
        () -> new BurnInTracker(plan, basis -> new Corpca(settings, shape, basis, operator));
    return MeasuredBurnIn.ifChosen(settings, shape, kind, rate, plain);
  }

  /** Whether the first model is to come from measurements alone. */
  public static boolean trainsBySparcs(TrackerSettings settings) {
    return MeasuredBurnIn.TRAINING.text(settings, "whole").equals("sparcs");
  }

  /** Also moves the priors on, since a caller may learn from only some of the samples. */
  @Override
  public float[] recover(float[] sample, float @Nullable [] weights, double noise) {
    boolean whole = sample.length == operator.features();
    if (!whole && sample.length != operator.measurements()) {
      throw new InputException(
          "a row has %s values where corpca expects a sample of %s or its %s measurements; check that rate and features are the sampler's"
              .formatted(sample.length, operator.features(), operator.measurements()));
    }
    if (whole && !(trained && compresses())) {
      return sample;
    } else if (!trained) {
      return operator.backProject(withoutMissing(sample, weights));
    } else if (whole) {
      separate(operator.measure(withoutMissing(sample, weights)), null, weights, noise);
    } else {
      separate(withoutMissing(sample, weights), weights, null, noise);
    }
    remember(sparse);
    alreadySeparated = true;
    return recovered;
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] weights, double noise, long index) {
    if (!trained || alreadySeparated) {
      return regression.of(basis, sample, weights, noise, index).huber(threshold(noise));
    }
    separate(operator.measure(withoutMissing(sample, weights)), null, weights, noise);
    return coefficients;
  }

  @Override
  public float[] seen(float[] sample) {
    return trained && compresses() && !alreadySeparated ? recovered : sample;
  }

  @Override
  public void begin(List<Step> burnIn) {
    trained = true;
    for (Step step : burnIn.subList(Math.max(0, burnIn.size() - priorCount), burnIn.size())) {
      float[] part = new float[recovered.length];
      for (int i = 0; i < part.length; i++) {
        float residual = step.sample()[i] - step.lowRank()[i];
        part[i] = Math.abs(residual) > threshold(step.noise()) ? residual : 0;
      }
      remember(withoutMissing(part, step.weights()));
    }
  }

  @Override
  public void learn(Step step) {
    if (!alreadySeparated) {
      remember(sparse);
    }
    alreadySeparated = false;
    basis.include(step.cleaned(), forgetting, basis.rank());
  }

  @Override
  public SavedState save() {
    return new SavedState("priors").put("history", history.toArray(float[][]::new), history.size());
  }

  @Override
  public void restore(SavedState state) {
    float[][] saved = state.expect("priors").getColumns("history", recovered.length);
    if (saved.length > priorCount) {
      throw state.damaged("it holds " + saved.length + " priors, not at most " + priorCount);
    }
    history.addAll(Arrays.asList(saved));
    trained = true;
  }

  private boolean compresses() {
    return operator.measurements() < operator.features();
  }

  /**
   * Splits measurements, of which those of weight zero were lost. Entries of the sample that were
   * missing were measured as zero, and the sparse part makes up for them free of charge.
   */
  private void separate(
      float[] measured, float @Nullable [] received, float @Nullable [] observed, double noise) {
    float[][] shadow = new float[basis.rank()][];
    Arrays.setAll(shadow, j -> withoutMissing(operator.measure(basis.columns()[j]), received));
    Matrix triangle = Basis.orthonormalise(shadow);
    sparse =
        solver
            .withLambda(lambda.orElse(LAMBDA_PER_NOISE * noise))
            .recover(
                operator, measured, priors(), misfit -> excuse(misfit, shadow, received), observed);

    float[] rest = operator.measure(sparse);
    KERNELS.subtract(measured, rest, rest);
    Matrix transpose = triangle.transpose();
    double[] along = excuse(rest, shadow, received);
    coefficients = transpose.times(triangle).solveSymmetric(transpose.times(along));
    sparse = withoutMissing(sparse, observed);
    KERNELS.combine(basis.columns(), coefficients, recovered);
    KERNELS.axpy(1, sparse, recovered);
    KERNELS.axpy(1, operator.backProject(rest), recovered);
  }

  /** Takes what the basis explains out of a misfit, and returns how much that was. */
  private static double[] excuse(float[] misfit, float[][] shadow, float @Nullable [] received) {
    for (int k = 0; received != null && k < misfit.length; k++) {
      misfit[k] = received[k] > 0 ? misfit[k] : 0;
    }
    double[] along = new double[shadow.length];
    for (int j = 0; j < shadow.length; j++) {
      along[j] = KERNELS.dot(shadow[j], misfit);
      KERNELS.axpy((float) -along[j], shadow[j], misfit);
    }
    return along;
  }

  /** In video: the last foreground, and it carried forward by its motion since each earlier one. */
  private List<float[]> priors() {
    List<float[]> priors = new ArrayList<>(history);
    for (int age = 1; motion != null && age < history.size(); age++) {
      priors.set(age, motion.extrapolate(history.get(age), history.get(0), age));
    }
    return priors;
  }

  private void remember(float[] part) {
    history.add(0, part);
    if (history.size() > priorCount) {
      history.remove(priorCount);
    }
  }

  private static float[] withoutMissing(float[] values, float @Nullable [] weights) {
    if (weights == null) {
      return values;
    }
    float[] kept = new float[values.length];
    for (int i = 0; i < kept.length; i++) {
      kept[i] = weights[i] > 0 ? values[i] : 0;
    }
    return kept;
  }
}
