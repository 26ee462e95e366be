package sparkrpca.online.burnin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.RunningNoise;
import sparkrpca.online.fitting.SampleWindow;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * A tracker that takes its rank and first basis from a batch fit of its first samples, and then
 * leaves the basis to a {@link UpdateRule}. The papers split the burn-in samples afterwards; a
 * stream cannot wait, so they are split against provisional fits of the samples so far.
 */
@Internal
public final class BurnInTracker implements Tracker {
  private static final Kernels KERNELS = Kernels.BEST;

  /** Noise under this share of the data's size is single precision's rounding. */
  private static final double LEAST_NOISE_SHARE = 1e-5;

  /** Compressed video repeats pixels exactly, yet is only good to half a grey level. */
  private static final double LEAST_PICTURE_NOISE_SHARE = 0.004;

  private final String name;
  private final SampleShape shape;
  private final BurnIn plan;
  private final Function<Basis, UpdateRule> learners;
  private final float[] lowRank;
  private final float[] cleaned;

  private SampleWindow collected;
  private RunningNoise noise;
  private Basis basis;
  private UpdateRule learner;
  private boolean tracking;
  private long seen;

  /** The running root mean square of the low-rank part. */
  private double level;

  private double[] coefficients = {};

  public BurnInTracker(BurnIn plan, Function<Basis, UpdateRule> learners) {
    name = plan.method();
    shape = plan.shape();
    this.plan = plan;
    this.learners = learners;
    collected = new SampleWindow(plan.length(), shape.features());
    noise = new RunningNoise(shape.features());
    basis = Basis.empty(shape.features());
    learner = learners.apply(basis);
    lowRank = new float[shape.features()];
    cleaned = new float[shape.features()];
  }

  @Override
  public float[] recover(float[] sample, float @Nullable [] weights) {
    return learner.recover(sample, weights, noise());
  }

  @Override
  public Fit fit(float[] sample, float @Nullable [] weights) {
    coefficients = learner.project(sample, weights, noise(), seen);
    KERNELS.combine(basis.columns(), coefficients, lowRank);
    if (seen == 0) {
      // With nothing to compare it with, nothing in a sample stands out.
      for (int i = 0; i < lowRank.length; i++) {
        lowRank[i] = weights == null || weights[i] > 0 ? sample[i] : 0;
      }
    }
    return new Fit(lowRank, coefficients, noise(), learner.threshold(noise()));
  }

  @Override
  public void learn(float[] given, float @Nullable [] weights) {
    float[] sample = learner.seen(given);
    if (blank(sample, weights)) {
      return;
    }
    UpdateRule.Step step = step(sample, weights, coefficients, lowRank, cleaned);
    if (seen > 0) {
      noise.observe(sample, lowRank, weights, basis.rank(), seen);
    }
    seen++;
    double size = Basis.norm(lowRank) / Math.sqrt(lowRank.length);
    level += (size - level) / Math.min(seen, plan.length());
    if (tracking) {
      learner.learn(step);
    } else {
      collect(sample, weights);
    }
  }

  @Override
  public void absorb(float[] sample, int[] entries, int count) {
    double squares = KERNELS.dot(coefficients, coefficients);
    for (int j = 0; j < coefficients.length && squares > 0; j++) {
      float[] column = basis.columns()[j];
      float lift = (float) (coefficients[j] / squares);
      for (int k = 0; k < count; k++) {
        column[entries[k]] += lift * (sample[entries[k]] - lowRank[entries[k]]);
      }
    }
    for (int k = 0; k < count; k++) {
      lowRank[entries[k]] = sample[entries[k]];
    }
    collected.overwrite(sample, entries, count);
    if (tracking) {
      learner.rowsRewritten(entries, count);
    }
  }

  @Override
  public void start(Subspace model) {
    Basis.checkStart(model, shape.features());
    collected.clear();
    seen = plan.length();
    adopt(Basis.of(model, plan.maxRank()));
    level = basis.rank() == 0 ? 0 : model.singularValues()[0];
    level /= Math.sqrt(model.samples() * shape.features());
    beginTracking(model.noise());
  }

  @Override
  public boolean warm() {
    return seen >= plan.warmAfter();
  }

  @Override
  public int rank() {
    return basis.rank();
  }

  @Override
  public Subspace subspace() {
    return basis.toSubspace(noise());
  }

  @Override
  public SavedState save() {
    SavedState state =
        new SavedState(name)
            .put("seen", seen)
            .put("level", level)
            .put("noise", noise.save())
            .put("basis", basis.save())
            .put("tracking", tracking);
    return tracking ? state.put("learner", learner.save()) : state.put("burnIn", collected.save());
  }

  @Override
  public void restore(SavedState state) {
    Finite.require(state.expect(name));
    long savedSeen = state.getLong("seen");
    double savedLevel = state.getDouble("level");
    boolean savedTracking = state.getBoolean("tracking");
    if (savedSeen < 0 || savedSeen > Long.MAX_VALUE / 2) {
      throw state.damaged("it has seen " + savedSeen + " samples");
    }
    RunningNoise savedNoise = new RunningNoise(shape.features());
    savedNoise.restore(state.getChild("noise"));
    Basis savedBasis = Basis.restore(state.getChild("basis"), shape.features(), plan.maxRank());
    UpdateRule savedLearner = learners.apply(savedBasis);
    SampleWindow savedSamples = new SampleWindow(plan.length(), shape.features());
    if (savedTracking) {
      savedLearner.restore(state.getChild("learner"));
    } else {
      savedSamples.restore(state.getChild("burnIn"));
    }

    seen = savedSeen;
    level = savedLevel;
    tracking = savedTracking;
    noise = savedNoise;
    basis = savedBasis;
    learner = savedLearner;
    collected = savedSamples;
  }

  private double noise() {
    double floor = level * (shape.isPicture() ? LEAST_PICTURE_NOISE_SHARE : LEAST_NOISE_SHARE);
    return Math.max(Math.max(noise.value(), floor), Float.MIN_NORMAL);
  }

  /** A black frame or a wholly missing sample would only wear the model down. */
  private static boolean blank(float[] sample, float @Nullable [] weights) {
    for (int i = 0; i < sample.length; i++) {
      if (sample[i] != 0 && (weights == null || weights[i] > 0)) {
        return false;
      }
    }
    return true;
  }

  private UpdateRule.Step step(
      float[] sample, float @Nullable [] weights, double[] v, float[] fitted, float[] out) {
    KERNELS.subtract(sample, fitted, out);
    KERNELS.clip(out, (float) learner.threshold(noise()), out);
    for (int i = 0; weights != null && i < out.length; i++) {
      out[i] *= weights[i];
    }
    KERNELS.axpy(1, fitted, out);
    return new UpdateRule.Step(sample, weights, fitted, out, v, noise(), seen);
  }

  private void collect(float[] sample, float @Nullable [] weights) {
    float[] stored = collected.add(sample);
    for (int i = 0; weights != null && i < stored.length; i++) {
      if (weights[i] == 0) {
        // Video hides the same pixels for long, so they take the model's values.
        stored[i] = shape.isPicture() ? lowRank[i] : SampleWindow.MISSING;
      }
    }
    if (collected.full()) {
      Subspace model = plan.fit(collected.toArray());
      adopt(Basis.of(model, plan.maxRank()));
      beginTracking(model.noise());
    } else if (seen <= plan.length() && plan.refitsAt(collected.size())) {
      adopt(plan.provisional(collected.toArray()));
    }
  }

  private void adopt(Basis model) {
    basis = model;
    learner = learners.apply(model);
  }

  /** A learner cannot raise the rank, so noise alone leads to another burn-in. */
  private void beginTracking(double batchNoise) {
    noise.reset(batchNoise);
    tracking = basis.rank() > 0;
    if (tracking) {
      List<UpdateRule.Step> steps = new ArrayList<>();
      for (float[] sample : collected.toArray()) {
        steps.add(refit(sample));
      }
      learner.begin(steps);
    }
    collected.clear();
  }

  private UpdateRule.Step refit(float[] sample) {
    float[] weights = null;
    for (int i = 0; i < sample.length; i++) {
      if (sample[i] == SampleWindow.MISSING) {
        weights = weights == null ? ones(sample.length) : weights;
        weights[i] = 0;
        sample[i] = 0;
      }
    }
    double[] v = learner.project(sample, weights, noise(), seen);
    float[] fitted = new float[sample.length];
    KERNELS.combine(basis.columns(), v, fitted);
    return step(sample, weights, v, fitted, new float[sample.length]);
  }

  public static float[] ones(int length) {
    float[] ones = new float[length];
    Arrays.fill(ones, 1);
    return ones;
  }
}
