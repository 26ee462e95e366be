package sparkrpca.compressive;

import java.util.Arrays;
import java.util.Random;

/** Keeps a random share of the entries, in their order. */
final class PixelOperator extends MeasurementOperator {
  private final int[] kept;

  PixelOperator(int features, int measurements, Random random) {
    super(features, measurements);
    kept = draw(measurements, features, random);
    Arrays.sort(kept);
  }

  @Override
  void apply(float[] sample, float[] out) {
    for (int k = 0; k < kept.length; k++) {
      out[k] = sample[kept[k]];
    }
  }

  @Override
  void applyTranspose(float[] measured, float[] out) {
    Arrays.fill(out, 0);
    for (int k = 0; k < kept.length; k++) {
      out[kept[k]] = measured[k];
    }
  }
}
