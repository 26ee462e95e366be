package sparkrpca.online.burnin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.online.fitting.RobustProjection;
import sparkrpca.state.SavedState;

/**
 * What is a method's own in a {@link BurnInTracker}: how it projects a sample, and how it moves its
 * {@link sparkrpca.online.fitting.Basis} once the burn-in is over. It starts with orthonormal
 * columns.
 */
@Internal
public interface UpdateRule {
  /**
   * A fitted sample.
   *
   * @param sample as the method sees it
   * @param weights to learn under; null means all ones
   * @param lowRank the basis times the coefficients
   * @param cleaned the low-rank part plus the weighted residual, clipped at the threshold
   * @param coefficients in the basis
   * @param noise the running deviation
   * @param index how many samples were learned from before this one
   */
  record Step(
      float[] sample,
      float @Nullable [] weights,
      float[] lowRank,
      float[] cleaned,
      double[] coefficients,
      double noise,
      long index) {}

  /** As {@link sparkrpca.online.Tracker#recover}. */
  default float[] recover(float[] sample, float @Nullable [] weights, double noise) {
    return sample;
  }

  /** The coefficients of a sample. The index seeds any random choice. */
  double[] project(float[] sample, float @Nullable [] weights, double noise, long index);

  /** What the method saw of the sample that it has just projected. */
  default float[] seen(float[] sample) {
    return sample;
  }

  /** The size above which a residual is sparse. */
  default double threshold(double noise) {
    return RobustProjection.CUT * noise;
  }

  /** Ends the burn-in. The samples, oldest first, are none if the start was a given model. */
  void begin(List<Step> burnIn);

  void learn(Step step);

  /** Brings whatever it keeps of past samples in line with rewritten rows of the basis. */
  default void rowsRewritten(int[] entries, int count) {}

  /** All that it keeps beside the basis. */
  SavedState save();

  /** Takes over what {@link #save} gave, in place of {@link #begin}. */
  void restore(SavedState state);
}
