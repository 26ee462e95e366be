package sparkrpca.online.burnin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.linalg.Simd;
import sparkrpca.online.SampleShape;
import sparkrpca.online.fitting.SampleWindow;

class IntervalPursuitTest {
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 16, 67})
  void bothKernelsGiveTheExcessOverAnIntervalAndNoneWhereMissing(int length) {
    float[] residual = new float[length];
    float[] expected = new float[length];
    for (int i = 0; i < length; i++) {
      residual[i] = new float[] {5, -3, 1, SampleWindow.MISSING, -2}[i % 5];
      expected[i] = new float[] {3, -1, 0, 0, 0}[i % 5];
    }
    for (IntervalKernels kernels :
        new IntervalKernels[] {IntervalKernels.SCALAR, Simd.load(IntervalKernels.class)}) {
      float[] excess = new float[length];
      kernels.excess(residual, 2, excess);

      assertThat(excess).containsExactly(expected, within(0f));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1, 20})
  void theAutomaticThresholdLeavesAQuarterPercentOfNoiseAndIgnoresAnObject(double noise) {
    SplittableRandom random = new SplittableRandom(1);
    float[] residual = new float[120 * 120];
    for (int i = 0; i < residual.length; i++) {
      boolean object = i % 120 < 30 && i / 120 < 30;
      residual[i] = (float) (noise * (object ? 30 : random.nextGaussian()));
    }
    AutomaticThreshold threshold = new AutomaticThreshold(new SampleShape(120 * 120, 120, 120));

    // 0.25% of a Gaussian lies beyond 3.02 deviations; a bin is a quarter of one.
    assertThat(threshold.of(residual, null, noise) / noise).isCloseTo(3.02, within(0.3));
  }
}
