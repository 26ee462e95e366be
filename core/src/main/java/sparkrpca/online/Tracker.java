package sparkrpca.online;

import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.state.SavedState;

/**
 * An online robust PCA method: it splits each sample against its model, then learns from it.
 *
 * <p>Weights run from 0 to 1, and null means all ones. An entry of weight zero is missing: its
 * value is ignored, though it must be finite. A tracker is deterministic and belongs to one thread.
 */
public interface Tracker {
  /**
   * The sample as this method sees it, to be used in its place from here on. A compressive method
   * returns what it recovers from its measurements, in an array that the next call reuses; it also
   * takes the measurements themselves.
   */
  default float[] recover(float[] sample, float @Nullable [] weights) {
    return sample;
  }

  /** Splits a sample without changing the model. The result is reused by the next call. */
  Fit fit(float[] sample, float @Nullable [] weights);

  /** Learns from the sample just fitted, perhaps under other weights than it was fitted with. */
  void learn(float[] sample, float @Nullable [] weights);

  /** Fits a sample, then learns from it. */
  default Fit update(float[] sample, float @Nullable [] weights) {
    Fit fit = fit(sample, weights);
    learn(sample, weights);
    return fit;
  }

  /**
   * Rewrites the model so that at the first {@code count} listed entries the sample just fitted is
   * low-rank from now on. Called between {@link #fit} and {@link #learn}, for a ghost or an object
   * that has become background; the fit's low-rank part takes the sample's values there.
   */
  void absorb(float[] sample, int[] entries, int count);

  /** Replaces the model with a batch fit, which skips the warm-up. */
  void start(Subspace model);

  /** Whether enough samples were seen for the fit to be trusted. */
  boolean warm();

  /** The current rank. */
  int rank();

  /** A copy of the current model. */
  Subspace subspace();

  /** What the method needs, beside its settings and shape, to go on as if it had never stopped. */
  @Internal
  SavedState save();

  /** Takes over what {@link #save} gave, on a new tracker with the same settings and shape. */
  @Internal
  void restore(SavedState state);
}
