package sparkrpca.bench.masks;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Fit;
import sparkrpca.online.Tracker;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.views.Backgrounds;

/**
 * The simplest background, as a control: each pixel's running mean, with no basis and no robust
 * loss.
 */
final class RunningMean implements Tracker {
  private static final float LEAST_RATE = 0.01f;
  private static final int WARM_UP = 8;

  private final float[] mean;
  private long seen;

  RunningMean(int features) {
    mean = new float[features];
  }

  /** The plain mean of some frames, in place of a survey. */
  static Optional<Subspace> of(List<Frame> frames, WorkingSize size) {
    RunningMean all = new RunningMean(size.features());
    frames.forEach(frame -> all.learn(size.read(frame), null));
    return frames.isEmpty() ? Optional.empty() : Optional.of(all.subspace());
  }

  @Override
  public Fit fit(float[] sample, float @Nullable [] weights) {
    if (seen == 0) {
      System.arraycopy(sample, 0, mean, 0, mean.length);
    }
    return new Fit(mean, new double[] {1}, 0, 0);
  }

  @Override
  public void learn(float[] sample, float @Nullable [] weights) {
    float rate = Math.max(LEAST_RATE, 1f / ++seen);
    for (int i = 0; i < mean.length; i++) {
      mean[i] += rate * (weights == null ? 1 : weights[i]) * (sample[i] - mean[i]);
    }
  }

  @Override
  public void absorb(float[] sample, int[] entries, int count) {
    for (int k = 0; k < count; k++) {
      mean[entries[k]] = sample[entries[k]];
    }
  }

  @Override
  public void start(Subspace model) {
    Backgrounds.picture(model)
        .ifPresent(picture -> System.arraycopy(picture, 0, mean, 0, mean.length));
    seen = Math.max(WARM_UP, (long) model.samples());
  }

  @Override
  public boolean warm() {
    return seen >= WARM_UP;
  }

  @Override
  public int rank() {
    return 1;
  }

  @Override
  public Subspace subspace() {
    return Backgrounds.ofPicture(mean, Math.max(1, seen), Levels.UNKNOWN);
  }

  @Override
  public SavedState save() {
    return new SavedState("running-mean").put("mean", mean).put("seen", seen);
  }

  @Override
  public void restore(SavedState state) {
    System.arraycopy(state.getFloats("mean", mean.length), 0, mean, 0, mean.length);
    seen = state.getLong("seen");
  }
}
