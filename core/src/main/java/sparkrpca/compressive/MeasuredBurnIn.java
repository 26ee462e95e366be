package sparkrpca.compressive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Limits;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Fit;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.burnin.BurnIn;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.RobustProjection;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * Trains a tracker from measurements alone. Each sample of the burn-in is measured by an operator
 * of its own, and answered with a running mean. At the end {@link Sparcs} recovers them all, and
 * the tracker has its usual burn-in on those.
 */
final class MeasuredBurnIn implements Tracker {
  static final Option TRAINING =
      Option.choice(
          "training", List.of("whole", "sparcs"), "whether the burn-in's samples are seen whole");
  static final Option TRAINING_RATE =
      Option.share("trainingRate", "measurements for each entry while sparcs trains");

  /** The values that {@link Sparcs} and a fast operator hold for each entry of the burn-in. */
  private static final int SPARCS_VALUES = 12;

  private static final String KIND = "measured-burn-in";
  private static final Kernels KERNELS = Kernels.BEST;

  private final BurnIn plan;
  private final int features;
  private final IntFunction<MeasurementOperator> operators;
  private final Supplier<Tracker> factory;
  private final List<float[]> measured = new ArrayList<>();

  /** That of the next sample. */
  private MeasurementOperator operator;

  private Tracker tracker;
  private boolean trained;
  private float[] mean;

  /** The measurements of the sample just fitted. */
  private float[] latest = {};

  /**
   * @param operators by the sample's place in the burn-in
   * @param factory makes the tracker, whose burn-in follows the plan
   */
  private MeasuredBurnIn(
      BurnIn plan, IntFunction<MeasurementOperator> operators, Supplier<Tracker> factory) {
    this.plan = plan;
    this.operators = operators;
    this.factory = factory;
    operator = operators.apply(0);
    features = operator.features();
    tracker = factory.get();
    mean = new float[features];
  }

  /** A plain tracker, or one that is trained by operators of this kind if the settings say so. */
  static Tracker ifChosen(
      TrackerSettings settings,
      SampleShape shape,
      String kind,
      double rate,
      Supplier<Tracker> plain) {
    checkTraining(settings, shape);
    if (!Corpca.trainsBySparcs(settings)) {
      return plain.get();
    }
    BurnIn plan = new BurnIn(settings, shape, true);
    double trainingRate = TRAINING_RATE.number(settings).orElse(rate);
    double valuesPerEntry =
        SPARCS_VALUES + (kind.equals("gaussian") ? trainingRate * shape.features() : 0);
    Limits.checkHeap(
        "training by sparcs on " + plan.length() + " samples",
        (long) (Float.BYTES * valuesPerEntry * plan.length() * shape.features()));
    return new MeasuredBurnIn(
        plan,
        t -> MeasurementOperator.of(kind, shape.features(), trainingRate, settings.seed() + 1 + t),
        plain);
  }

  private static void checkTraining(TrackerSettings settings, SampleShape shape) {
    boolean sparcs = Corpca.trainsBySparcs(settings);
    if (sparcs && shape.isPicture()) {
      throw new IllegalArgumentException(
          "corpca's training=sparcs is for vectors and tables, as a scene is learned from whole"
              + " frames; drop it, or give the frames as vectors");
    } else if (sparcs && Corpca.FEATURES.number(settings).isPresent()) {
      throw new IllegalArgumentException(
          "corpca's training=sparcs measures each sample with an operator of its own, so it cannot"
              + " take rows that one operator has measured; give it the samples, and drop features");
    } else if (!sparcs && TRAINING_RATE.number(settings).isPresent()) {
      throw new IllegalArgumentException(
          "corpca's trainingRate has no effect on whole samples; add training=sparcs");
    }
  }

  @Override
  public float[] recover(float[] sample, float @Nullable [] weights) {
    if (trained) {
      return tracker.recover(sample, weights);
    }
    float[] nearest = offMean(measure(sample, weights));
    KERNELS.axpy(1, mean, nearest);
    return nearest;
  }

  @Override
  public Fit fit(float[] sample, float @Nullable [] weights) {
    if (trained) {
      return tracker.fit(sample, weights);
    }
    latest = measure(sample, weights);
    double noise = Basis.norm(offMean(latest)) / Math.sqrt(features);
    return new Fit(mean.clone(), new double[0], noise, RobustProjection.CUT * noise);
  }

  @Override
  public void learn(float[] sample, float @Nullable [] weights) {
    if (trained) {
      tracker.learn(sample, weights);
    } else if (Basis.norm(latest) > 0 && (weights == null || Basis.norm(weights) > 0)) {
      // One sample's measurements show only a share of its distance from the mean.
      double share = (double) features / latest.length / (measured.size() + 1);
      KERNELS.axpy((float) Math.min(1, share), offMean(latest), mean);
      measured.add(latest);
      if (measured.size() == plan.length()) {
        train();
      }
      operator = operators.apply(measured.size());
    }
  }

  /** Noise alone gives no basis, and then the burn-in starts again. */
  private void train() {
    List<MeasurementOperator> all = IntStream.range(0, plan.length()).mapToObj(operators).toList();
    for (float[] sample : Sparcs.recover(all, measured, plan.maxRank())) {
      tracker.update(sample, null);
    }
    measured.clear();
    trained = tracker.warm() && tracker.rank() > 0;
    tracker = trained ? tracker : factory.get();
  }

  /** A missing entry is measured as its mean. */
  private float[] measure(float[] sample, float @Nullable [] weights) {
    float[] filled = sample.clone();
    for (int i = 0; weights != null && i < filled.length; i++) {
      filled[i] = weights[i] > 0 ? filled[i] : mean[i];
    }
    return operator.measure(filled);
  }

  /** The shortest step from the mean to a sample with these measurements. */
  private float[] offMean(float[] measurements) {
    float[] rest = operator.measure(mean);
    KERNELS.subtract(measurements, rest, rest);
    return operator.backProject(rest);
  }

  @Override
  public void absorb(float[] sample, int[] entries, int count) {
    if (trained) {
      tracker.absorb(sample, entries, count);
    }
  }

  @Override
  public void start(Subspace model) {
    tracker.start(model);
    measured.clear();
    operator = operators.apply(0);
    trained = tracker.rank() > 0;
    tracker = trained ? tracker : factory.get();
  }

  @Override
  public boolean warm() {
    return trained;
  }

  @Override
  public int rank() {
    return tracker.rank();
  }

  @Override
  public Subspace subspace() {
    return tracker.subspace();
  }

  @Override
  public SavedState save() {
    SavedState state = new SavedState(KIND).put("trained", trained);
    return trained
        ? state.put("tracker", tracker.save())
        : state
            .put("mean", mean)
            .put("measured", measured.toArray(float[][]::new), measured.size());
  }

  @Override
  public void restore(SavedState state) {
    if (Finite.require(state.expect(KIND)).getBoolean("trained")) {
      tracker.restore(state.getChild("tracker"));
      trained = true;
      return;
    }
    float[][] saved = state.getColumns("measured", operator.measurements());
    if (saved.length >= plan.length()) {
      throw state.damaged("it holds " + saved.length + " samples, more than its burn-in");
    }
    mean = state.getFloats("mean", features).clone();
    measured.addAll(Arrays.asList(saved));
    operator = operators.apply(saved.length);
  }
}
