package sparkrpca.online.fitting;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;

/**
 * The deviation of the noise, from the median of a few residuals of each recent sample. It holds
 * still for the first samples after a change of subspace, which is what reveals the change, and
 * then moves to the new level however far away that is.
 */
@Internal
public final class RunningNoise {
  private static final int PER_SAMPLE = 16;
  private static final int SAMPLES = 64;

  /** With a few features the pool spans more samples, for a median good to 5%. */
  private static final int SMALLEST_POOL = 512;

  private final float[] pool;
  private final float[] sorted;
  private int size;
  private int next;
  private double value;

  public RunningNoise(int features) {
    pool = new float[Math.max(SMALLEST_POOL, SAMPLES * Math.min(features, PER_SAMPLE))];
    sorted = new float[pool.length];
  }

  public double value() {
    return value;
  }

  /** Starts from a known deviation, which counts as half a pool. */
  public void reset(double noise) {
    size = pool.length / 2;
    next = size;
    Arrays.fill(pool, 0);
    Arrays.fill(pool, 0, size, (float) (noise / Robust.MAD_TO_SIGMA));
    value = noise;
  }

  /** Takes residuals of a sample fitted with this many columns; the step varies which. */
  public void observe(
      float[] sample, float[] lowRank, float @Nullable [] weights, int rank, long step) {
    int features = sample.length;
    int picks = Math.min(features, PER_SAMPLE);
    for (int k = 0; k < picks; k++) {
      int from = (int) ((long) k * features / picks);
      int length = (int) ((k + 1L) * features / picks) - from;
      int i = from + Math.floorMod((step + k) * 0x9E3779B1L, length);
      // Entries that are always zero say nothing about the noise.
      if ((weights == null || weights[i] > 0) && (sample[i] != 0 || lowRank[i] != 0)) {
        pool[next] = Math.abs(sample[i] - lowRank[i]);
        next = (next + 1) % pool.length;
        size = Math.min(size + 1, pool.length);
      }
    }
    if (size > 0) {
      // A fit can zero as many residuals as it has columns, so the median is of the others.
      double quantile = 0.5 + 0.5 * rank / features;
      System.arraycopy(pool, 0, sorted, 0, size);
      int position = Math.min(size - 1, (int) (quantile * size));
      value = Robust.MAD_TO_SIGMA * Robust.select(sorted, size, position);
    }
  }

  public SavedState save() {
    return new SavedState("noise")
        .put("pool", pool)
        .put("size", size)
        .put("next", next)
        .put("value", value);
  }

  public void restore(SavedState state) {
    System.arraycopy(state.expect("noise").getFloats("pool", pool.length), 0, pool, 0, pool.length);
    size = state.getInt("size", 0, pool.length);
    next = state.getInt("next", 0, pool.length - 1);
    value = state.getDouble("value");
  }
}
