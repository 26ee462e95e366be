package sparkrpca.batch.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PenaltyTest {
  private static final double WEIGHT = 0.7;

  @ParameterizedTest
  @EnumSource(names = {"ABSOLUTE", "HALF", "TWO_THIRDS"})
  void theStepFindsTheMinimumThatASearchFinds(Penalty penalty) {
    double cut = penalty.cut(WEIGHT);
    assertThat(penalty.weight(cut)).isCloseTo(WEIGHT, within(1e-12));
    for (double value : new double[] {0.3, 0.99 * cut, 1.01 * cut, 3}) {
      double best =
          IntStream.range(0, 30_000)
              .mapToObj(step -> step * 1e-4)
              .min(
                  Comparator.comparingDouble(
                      x -> (x - value) * (x - value) / 2 + WEIGHT * Math.pow(x, penalty.power)))
              .orElseThrow();
      assertThat(value - penalty.pull(value, cut)).isCloseTo(best, within(1e-4));
      assertThat(penalty.pull(-value, cut)).isEqualTo(-penalty.pull(value, cut));
    }
  }

  @Test
  void theLogarithmsStepIsWhereReweightedSoftThresholdingSettles() {
    double cut = Penalty.LOGARITHM.cut(WEIGHT);
    for (double value : new double[] {0.99 * cut, 1.01 * cut, 3}) {
      double x = value;
      for (int round = 0; round < 1000; round++) {
        x = Math.max(0, value - WEIGHT / x);
      }
      assertThat(value - Penalty.LOGARITHM.pull(value, cut)).isCloseTo(x, within(1e-9));
    }
  }
}
