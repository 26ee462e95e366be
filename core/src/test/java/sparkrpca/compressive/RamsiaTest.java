package sparkrpca.compressive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.InputException;
import sparkrpca.compressive.Ramsia.Penalty;
import sparkrpca.datasets.PriorSimulation;
import sparkrpca.datasets.PriorSimulation.Problem;
import sparkrpca.linalg.Simd;

class RamsiaTest {
  private static final List<CompressiveKernels> KERNELS =
      List.of(CompressiveKernels.SCALAR, Simd.load(CompressiveKernels.class));

  @ParameterizedTest
  @CsvSource({
    "N_L1, gaussian, 130, true",
    "N_L1, hadamard, 130, true",
    "L1_L1, hadamard, 130, false",
    "L1_L1, hadamard, 300, true",
    "MODIFIED_CS, hadamard, 130, false",
    "MODIFIED_CS, hadamard, 300, true",
    "L1, hadamard, 300, false",
    "L1, hadamard, 480, true"
  })
  void betterUseOfPriorsNeedsFewerMeasurements(
      Penalty penalty, String kind, int m, boolean enough) {
    for (int seed = 0; seed < 3; seed++) {
      Problem problem = PriorSimulation.problem(seed, 64);
      MeasurementOperator phi = MeasurementOperator.of(kind, 1000, m / 1000.0, -1 - seed);
      float[] found =
          Ramsia.DEFAULTS
              .withPenalty(penalty)
              .recover(phi, phi.measure(problem.sparse()), problem.priors());

      assertThat(PriorSimulation.recovered(problem.sparse(), found)).isEqualTo(enough);
    }
  }

  @Test
  void zeroMeasurementsGiveZeroAndNaNIsRefused() {
    MeasurementOperator phi = MeasurementOperator.of("hadamard", 10, 0.2, 0);

    assertThat(Ramsia.DEFAULTS.recover(phi, new float[2], List.of())).containsOnly(0f);
    assertThatThrownBy(() -> Ramsia.DEFAULTS.recover(phi, new float[] {1, Float.NaN}, List.of()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("measurement 1");
  }

  @Test
  void theProximalStepIsRightWherePriorsTie() {
    float[] x = {3};
    CompressiveKernels.BEST.shrink(
        x, new float[][] {{0}, {2}, {2}, {2}}, new float[][] {{1}, {0}, {0}, {0}});

    assertThat(x).containsExactly(2);
  }

  @Test
  void theProximalStepFindsTheMinimumThatASearchFinds() {
    SplittableRandom random = new SplittableRandom(1);
    int length = 101;
    float[][] priors = new float[4][length];
    float[][] weights = new float[4][length];
    float[] x = new float[length];
    float[] expected = new float[length];
    for (int i = 0; i < length; i++) {
      x[i] = (float) random.nextDouble(-4, 4);
      for (int j = 0; j < 4; j++) {
        priors[j][i] = random.nextInt(-2, 3);
        weights[j][i] = (float) random.nextDouble();
      }
      double least = Double.MAX_VALUE;
      for (int step = -4000; step <= 4000; step++) {
        double u = step / 1000.0;
        double cost = (u - x[i]) * (u - x[i]) / 2;
        for (int j = 0; j < 4; j++) {
          cost += weights[j][i] * Math.abs(u - priors[j][i]);
        }
        expected[i] = cost < least ? (float) u : expected[i];
        least = Math.min(least, cost);
      }
    }
    for (CompressiveKernels kernels : KERNELS) {
      float[] actual = x.clone();
      kernels.shrink(actual, priors, weights);

      assertThat(actual).containsExactly(expected, within(1e-3f));
    }
  }

  @Test
  void theBoundsMatchTheirFormulasWorkedByHand() {
    float[] x = new float[100];
    Arrays.fill(x, 0, 10, 1);
    double common = 1.4 * 10 + 1;

    assertThat(MeasurementBounds.l1(100, 10)).isCloseTo(20 * Math.log(10) + common, within(1e-9));
    assertThat(MeasurementBounds.l1l1(x, new float[100])).isEqualTo(MeasurementBounds.l1(100, 10));
    // A perfect prior has no bad entries and halves the support.
    assertThat(MeasurementBounds.l1l1(x, x)).isCloseTo(1.4 * 5 + 1, within(1e-9));
    // With epsilon 1 each non-zero weighs a half, so alpha is 10 / 4.
    assertThat(MeasurementBounds.nl1(x, List.of(), 1))
        .isCloseTo(5 * Math.log(10) + common, within(1e-4));
    assertThat(MeasurementBounds.nl1(x, List.of(), 1, 0.5))
        .isCloseTo(10 * Math.log(10) + 28 + 3, within(1e-4));
  }

  @Test
  void theRecommendedRateIsEnoughAndFallsWithBetterPriors() {
    double[] rates =
        IntStream.of(16, 64, 256)
            .mapToDouble(
                differences -> {
                  Problem problem = PriorSimulation.problem(1, differences);
                  float[] x = problem.sparse();
                  double rate = MeasurementBounds.recommendedRate(x, problem.priors(), 0);
                  MeasurementOperator phi = MeasurementOperator.of("hadamard", 1000, rate, 2);
                  float[] found = Ramsia.DEFAULTS.recover(phi, phi.measure(x), problem.priors());
                  assertThat(PriorSimulation.recovered(x, found)).isTrue();
                  return rate;
                })
            .toArray();

    assertThat(rates).isSorted();
    assertThat(rates[2]).isLessThan(0.8);
  }
}
