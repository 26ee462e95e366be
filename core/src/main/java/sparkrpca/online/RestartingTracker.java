package sparkrpca.online;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.burnin.BurnInTracker;
import sparkrpca.online.fitting.Basis;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * Runs any tracker and starts it afresh when the subspace changes abruptly. Around {@code omwrpca}
 * it is OMWRPCA-CP (Xiao et al., "Online Robust Principal Component Analysis with Change Point
 * Detection").
 *
 * <p>The paper goes back to the change point and splits those samples again. A stream cannot take
 * rows back, so here every sample is split once, the new model learns from the abnormal samples
 * since the change, and {@link #changeLag} says where it began.
 */
public final class RestartingTracker implements Tracker {
  /**
   * Only residuals over this share of the low-rank part's usual step are counted. With little noise
   * a mere bend in a slow drift makes outliers of all entries, but small ones.
   */
  private static final double SUBSTANTIAL = 0.2;

  private static final double MOVEMENT_RATE = 0.02;

  /** An abnormal sample, and how many samples were tested before it. */
  private record Suspect(long index, float[] sample, float[] weights) {}

  private final Supplier<Tracker> factory;
  private final ChangePointDetector.Settings settings;
  private final boolean pictures;
  private final float[] scratch;
  private ChangePointDetector test;
  private Tracker tracker;
  private List<Suspect> suspects = new ArrayList<>();
  private long tested;

  /** The last low-rank part, and the running root mean square of its step from the one before. */
  private float[] previous;

  private double movement;

  /** The threshold of the first suspect. */
  private double held;

  // Of the sample just fitted.
  private float[] lowRank;
  private double threshold;
  private int support;
  private OptionalInt changeLag = OptionalInt.empty();

  @Internal
  public RestartingTracker(
      Supplier<Tracker> factory, SampleShape shape, ChangePointDetector.Settings settings) {
    this.factory = factory;
    this.settings = settings;
    this.tracker = factory.get();
    this.test = new ChangePointDetector(settings);
    pictures = shape.isPicture();
    scratch = new float[shape.features()];
    previous = new float[shape.features()];
    lowRank = previous;
  }

  /**
   * If the sample just learned from completed a change, how many samples before it the change
   * began.
   */
  public OptionalInt changeLag() {
    return changeLag;
  }

  @Override
  public float[] recover(float[] sample, float @Nullable [] weights) {
    return tracker.recover(sample, weights);
  }

  @Override
  public Fit fit(float[] sample, float @Nullable [] weights) {
    Fit fit = tracker.fit(sample, weights);
    int observed = observed(weights);
    lowRank = fit.lowRank();
    // A method's own threshold may rise within a few samples of a change, and so hide it.
    threshold = suspects.isEmpty() ? Math.max(fit.threshold(), SUBSTANTIAL * movement) : held;
    long outliers =
        new Fit(lowRank, fit.coefficients(), fit.noise(), threshold)
            .sparse(sample, weights, scratch);
    // Scaled to a whole sample, so that gaps do not move the count.
    support = observed == 0 ? -1 : (int) (outliers * scratch.length / observed);
    return fit;
  }

  @Override
  public void learn(float[] sample, float @Nullable [] weights) {
    changeLag = OptionalInt.empty();
    if (support >= 0) {
      followMovement();
    }
    if (!tracker.warm() || support < 0) {
      tracker.learn(sample, weights);
      return;
    }
    changeLag = test.observe(support);
    if (changeLag.isPresent()) {
      restartFrom(tested - changeLag.getAsInt());
      tracker.update(sample, weights);
    } else {
      // A model of pictures has a short memory, and would learn a new view before the queue filled.
      if (!(pictures && test.suspicious())) {
        tracker.learn(sample, weights);
      }
      suspects.removeIf(suspect -> suspect.index <= tested - settings.check());
      if (test.suspicious()) {
        held = threshold;
        suspects.add(new Suspect(tested, sample.clone(), copyOrOnes(weights)));
      }
    }
    tested++;
  }

  @Override
  public void absorb(float[] sample, int[] entries, int count) {
    tracker.absorb(sample, entries, count);
  }

  @Override
  public void start(Subspace model) {
    tracker.start(model);
  }

  @Override
  public boolean warm() {
    return tracker.warm();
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
    int count = suspects.size();
    return new SavedState("restarting")
        .put("tracker", tracker.save())
        .put("test", test.save())
        .put("tested", tested)
        .put("previous", previous)
        .put("movement", movement)
        .put("held", held)
        .put("indices", suspects.stream().mapToLong(Suspect::index).toArray())
        .put("samples", suspects.stream().map(Suspect::sample).toArray(float[][]::new), count)
        .put("weights", suspects.stream().map(Suspect::weights).toArray(float[][]::new), count);
  }

  @Override
  public void restore(SavedState state) {
    Finite.require(state.expect("restarting"));
    float[][] samples = state.getColumns("samples", scratch.length);
    float[][] weights = state.getColumns("weights", scratch.length);
    long[] indices = state.getLongs("indices", samples.length);
    if (weights.length != samples.length) {
      throw state.damaged("its samples and weights differ in number");
    }
    float[] savedPrevious = state.getFloats("previous", scratch.length);
    double savedMovement = state.getDouble("movement");
    double savedHeld = state.getDouble("held");
    long savedTested = state.getLong("tested");
    ChangePointDetector savedTest = new ChangePointDetector(settings);
    savedTest.restore(state.getChild("test"));
    Tracker savedTracker = factory.get();
    savedTracker.restore(state.getChild("tracker"));

    tracker = savedTracker;
    test = savedTest;
    tested = savedTested;
    previous = savedPrevious;
    movement = savedMovement;
    held = savedHeld;
    suspects = new ArrayList<>();
    for (int j = 0; j < samples.length; j++) {
      suspects.add(new Suspect(indices[j], samples[j], weights[j]));
    }
  }

  private void followMovement() {
    Kernels.BEST.subtract(lowRank, previous, scratch);
    movement += MOVEMENT_RATE * (Basis.norm(scratch) / Math.sqrt(scratch.length) - movement);
    System.arraycopy(lowRank, 0, previous, 0, previous.length);
  }

  private void restartFrom(long index) {
    tracker = factory.get();
    for (Suspect suspect : suspects) {
      if (suspect.index >= index) {
        tracker.update(suspect.sample, suspect.weights);
      }
    }
    suspects.clear();
  }

  private int observed(float @Nullable [] weights) {
    if (weights == null) {
      return scratch.length;
    }
    int count = 0;
    for (float weight : weights) {
      count += weight > 0 ? 1 : 0;
    }
    return count;
  }

  private float[] copyOrOnes(float @Nullable [] weights) {
    return weights == null ? BurnInTracker.ones(scratch.length) : weights.clone();
  }
}
