package sparkrpca.compressive;

import java.util.Arrays;
import java.util.Random;

/**
 * A subsampled randomised Hadamard transform, in O(n log n) time and O(n) memory. Padding to a
 * power of two would spoil the orthogonality of the rows. So the entries are shuffled, and the
 * longest such run is transformed twice, with fresh signs: at their start, then at their end.
 */
final class HadamardOperator extends MeasurementOperator {
  private final int[] order;
  private final int[] kept;
  private final float[] mixed;

  /** Random signs, divided by the root of the run's length. */
  private final float[] firstSigns;

  private final float[] lastSigns;

  HadamardOperator(int features, int measurements, Random random) {
    super(features, measurements);
    order = draw(features, features, random);
    firstSigns = signs(Integer.highestOneBit(features), random);
    lastSigns = signs(firstSigns.length, random);
    kept = draw(measurements, features, random);
    Arrays.sort(kept);
    mixed = new float[features];
  }

  @Override
  void apply(float[] sample, float[] out) {
    for (int i = 0; i < mixed.length; i++) {
      mixed[i] = sample[order[i]];
    }
    int length = firstSigns.length;
    multiply(0, firstSigns);
    CompressiveKernels.BEST.hadamard(mixed, 0, length);
    multiply(mixed.length - length, lastSigns);
    CompressiveKernels.BEST.hadamard(mixed, mixed.length - length, length);
    for (int k = 0; k < kept.length; k++) {
      out[k] = mixed[kept[k]];
    }
  }

  @Override
  void applyTranspose(float[] measured, float[] out) {
    Arrays.fill(mixed, 0);
    for (int k = 0; k < kept.length; k++) {
      mixed[kept[k]] = measured[k];
    }
    int length = firstSigns.length;
    CompressiveKernels.BEST.hadamard(mixed, mixed.length - length, length);
    multiply(mixed.length - length, lastSigns);
    CompressiveKernels.BEST.hadamard(mixed, 0, length);
    multiply(0, firstSigns);
    for (int i = 0; i < mixed.length; i++) {
      out[order[i]] = mixed[i];
    }
  }

  private void multiply(int from, float[] factors) {
    for (int i = 0; i < factors.length; i++) {
      mixed[from + i] *= factors[i];
    }
  }

  private static float[] signs(int length, Random random) {
    float size = (float) (1 / Math.sqrt(length));
    float[] signs = new float[length];
    for (int i = 0; i < length; i++) {
      signs[i] = random.nextBoolean() ? size : -size;
    }
    return signs;
  }
}
