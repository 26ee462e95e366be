package sparkrpca.online.burnin;

import org.jspecify.annotations.Nullable;
import sparkrpca.linalg.Robust;
import sparkrpca.online.SampleShape;

/**
 * The threshold that {@link IntervalPursuit} picks for one sample: its residuals' 67th percentile
 * or, in a picture, the lowest level above the noise at which isolated points have all but gone
 * (the paper's appendix, "Details of the Thresholding").
 */
final class AutomaticThreshold {
  private static final double PERCENTILE = 0.67;

  /** The share of 3 x 3 patches that may show one or two isolated points. */
  private static final double ISOLATED_PATCH_SHARE = 0.0025;

  private static final int BINS = 256;
  private static final int BINS_PER_DEVIATION = 4;

  /** Enough entries or patches to count a share of 0.0025. */
  private static final int SAMPLED_ENTRIES = 8192;

  private final SampleShape shape;
  private final int stride;
  private final float[] magnitudes;

  AutomaticThreshold(SampleShape shape) {
    this.shape = shape;
    stride = shape.features() / SAMPLED_ENTRIES | 1;
    magnitudes = new float[shape.features() / stride + 1];
  }

  double of(float[] residual, float @Nullable [] weights, double noise) {
    int count = 0;
    for (int i = 0; i < residual.length; i += stride) {
      if (weights == null || weights[i] > 0) {
        magnitudes[count++] = Math.abs(residual[i]);
      }
    }
    double percentile =
        count == 0 ? 0 : Robust.select(magnitudes, count, (int) (PERCENTILE * (count - 1)));
    return shape.isPicture() ? Math.max(percentile, patchCut(residual, noise)) : percentile;
  }

  private double patchCut(float[] residual, double noise) {
    double bin = noise / BINS_PER_DEVIATION;
    int width = shape.width();
    int[] votes = new int[BINS + 1];
    int patches = 0;
    for (int i = width + 1; i < width * (shape.height() - 1) - 1; i += stride) {
      if (i % width > 0 && i % width < width - 1) {
        patches++;
        // Between the third largest value and its own, the centre shows alone or as one of a pair.
        int from = (int) Math.min(BINS - 1, secondNeighbour(residual, i) / bin) + 1;
        int to = (int) Math.min(BINS - 1, Math.abs(residual[i]) / bin);
        for (int level = from; level <= to; level++) {
          votes[level]++;
        }
      }
    }
    int level = endOfNoise(votes);
    while (level < BINS && votes[level] > ISOLATED_PATCH_SHARE * patches) {
      level++;
    }
    return level * bin;
  }

  /** The second largest magnitude among the eight neighbours. */
  private float secondNeighbour(float[] residual, int centre) {
    float first = 0;
    float second = 0;
    for (int dy = -1; dy <= 1; dy++) {
      for (int dx = -1; dx <= 1; dx++) {
        float value = dx == 0 && dy == 0 ? 0 : Math.abs(residual[centre + dy * shape.width() + dx]);
        second = Math.max(second, Math.min(first, value));
        first = Math.max(first, value);
      }
    }
    return second;
  }

  /** The right end of the narrowest interval that holds half of the votes. */
  private static int endOfNoise(int[] votes) {
    long total = 0;
    for (int count : votes) {
      total += count;
    }
    int end = 0;
    int narrowest = Integer.MAX_VALUE;
    long inside = 0;
    for (int left = 0, right = 0; right < BINS && total > 0; right++) {
      inside += votes[right];
      while (2 * (inside - votes[left]) >= total) {
        inside -= votes[left++];
      }
      if (2 * inside >= total && right - left < narrowest) {
        narrowest = right - left;
        end = right;
      }
    }
    return end;
  }
}
