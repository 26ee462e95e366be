package sparkrpca.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import sparkrpca.InputException;
import sparkrpca.datasets.PlantedMatrix;

class DecompositionTest {
  private static final PlantedMatrix SMALL = new PlantedMatrix(150, 90, 4, 0.05, 10, 0.05, 1);

  @Test
  void rairlsFindsThePapersRankWithLessThanThePapersError() {
    PlantedMatrix planted = PlantedMatrix.rairlsExperiment(500, 3);
    Decomposition parts = split(planted.observed(), Solver.RAIRLS);
    assertThat(parts.subspace().rank()).isEqualTo(10);
    assertThat(planted.relativeError(parts.lowRank())).isLessThan(0.046);
    assertThat(parts.subspace().noise()).isCloseTo(0.5, within(0.05));
    assertThat(parts.convergence().converged()).isTrue();
  }

  @ParameterizedTest
  @EnumSource
  void noiselessDataWithGrossErrorsIsRecoveredExactly(Solver solver) {
    PlantedMatrix planted = PlantedMatrix.noiseless(200, 1);
    Decomposition parts = split(planted.observed(), solver);
    assertThat(parts.subspace().rank()).isEqualTo(10);
    assertThat(planted.relativeError(parts.lowRank())).isLessThan(1e-5);
    assertThat(planted.supportF(parts.sparse())).isGreaterThan(0.999);
  }

  @ParameterizedTest
  @EnumSource
  void missingCellsAreFilledInAndNeverOutliers(Solver solver) {
    PlantedMatrix planted = new PlantedMatrix(20, 50, 2, 0, 0, 0, 1);
    double[][] samples = planted.observed();
    SplittableRandom random = new SplittableRandom(1);
    for (double[] sample : samples) {
      Arrays.setAll(sample, j -> random.nextDouble() < 0.05 ? Double.NaN : sample[j]);
    }
    Decomposition parts = split(samples, solver);
    assertThat(parts.subspace().rank()).isEqualTo(2);
    assertThat(planted.relativeError(parts.lowRank())).isLessThan(1e-5);
    assertThat(flat(parts.sparse())).containsOnly(0);
  }

  @Test
  void anInfiniteValueOrAShortSampleIsNamed() {
    double[][] samples = SMALL.observed();
    samples[17][4] = Double.POSITIVE_INFINITY;
    assertThatThrownBy(() -> split(samples, Solver.RAIRLS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("feature 4 of sample 17 is Infinity");
    samples[17] = new double[3];
    assertThatThrownBy(() -> split(samples, Solver.RAIRLS))
        .hasMessageContaining("sample 17 has 3 values");
  }

  @ParameterizedTest
  @EnumSource
  void zerosTwinColumnsAndIdenticalRowsHaveTheirTrueRank(Solver solver) {
    BatchSettings five = BatchSettings.DEFAULTS.withSolver(solver).withMaxRank(5);
    Decomposition zeros = Decomposition.of(new double[30][8], five);
    assertThat(zeros.subspace().rank()).isZero();
    assertThat(flat(zeros.lowRank())).containsOnly(0);

    double[] values = new SplittableRandom(1).doubles(30, 1, 2).toArray();
    double[][] twins =
        Arrays.stream(values).mapToObj(v -> new double[] {v, v}).toArray(double[][]::new);
    double[][] copies = Stream.generate(() -> values).limit(30).toArray(double[][]::new);
    for (double[][] samples : List.of(twins, copies)) {
      Decomposition parts = Decomposition.of(samples, five);
      assertThat(parts.subspace().rank()).isEqualTo(1);
      assertThat(flat(parts.lowRank())).containsExactly(flat(samples), within(1e-4));
    }
  }

  @Test
  void oneRowOneColumnAndOtherTinyShapesGiveFiniteResultsWhateverRankIsAsked() {
    SplittableRandom random = new SplittableRandom(2);
    int[] sides = {1, 2, 3, 10};
    for (int trial = 0; trial < 768; trial++) {
      double[][] samples = new double[sides[trial % 4]][sides[trial / 4 % 4]];
      double[] odd = {0, 1, Double.NaN, 1e300, -1e-300, random.nextGaussian()};
      double oddShare = Math.floor(trial / 192.0) / 3;
      for (double[] sample : samples) {
        Arrays.setAll(
            sample,
            j -> random.nextDouble() < oddShare ? odd[random.nextInt(6)] : random.nextGaussian());
      }
      BatchSettings settings =
          BatchSettings.DEFAULTS
              .withSolver(List.of(Solver.values()).get(trial / 16 % Solver.values().length))
              .withMaxRank(40);
      BatchModel model = BatchModel.fit(samples, settings, trial / 96 % 2 == 0);
      String input = settings.solver() + " on " + Arrays.deepToString(samples);
      assertThat(model.subspace().rank())
          .as(input)
          .isLessThanOrEqualTo(Math.min(samples.length, samples[0].length));
      for (double[] sample : samples) {
        assertThat(Arrays.stream(model.split(sample).lowRank()).boxed())
            .as(input)
            .allMatch(Double::isFinite);
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theSupportDoesNotDependOnTheScale(Solver solver) {
    double[] plain = flat(split(SMALL.observed(), solver).sparse());
    for (double factor : new double[] {1 / 255.0, 1e6, 1e-200}) {
      double[][] scaled = SMALL.observed();
      Arrays.stream(scaled).forEach(sample -> Arrays.setAll(sample, j -> factor * sample[j]));
      double[] sparse = flat(split(scaled, solver).sparse());
      assertThat(IntStream.range(0, plain.length).filter(e -> (plain[e] == 0) != (sparse[e] == 0)))
          .isEmpty();
    }
  }

  @Test
  void aCorruptSampleAndASentinelValueLeaveTheRestUnharmed() {
    double[][] samples = SMALL.observed();
    samples[5] = new SplittableRandom(1).doubles(90, -500, 500).toArray();
    samples[9][9] = Double.MAX_VALUE;
    Decomposition parts = split(samples, Solver.RAIRLS);
    double[][] lowRank = parts.lowRank();
    lowRank[5] = SMALL.row(5).lowRank();
    assertThat(parts.subspace().rank()).isEqualTo(4);
    assertThat(SMALL.relativeError(lowRank)).isLessThan(0.01);
  }

  @Test
  void theThreadCountChangesNoBit() {
    double[][] samples = new PlantedMatrix(25, 9000, 2, 0.05, 10, 0.1, 1).observed();
    assertThat(Decomposition.of(samples, BatchSettings.DEFAULTS, 3).lowRank())
        .isDeepEqualTo(Decomposition.of(samples, BatchSettings.DEFAULTS, 1).lowRank());
  }

  /** Where the gradient vanishes, the residuals' pull along a component equals the penalty's. */
  @ParameterizedTest
  @EnumSource(names = {"IRLS", "RAIRLS"})
  void givenWeightsLeadToAStationaryPointOfThePapersObjective(Solver solver) {
    double lambda = 20;
    double mu = 0.25;
    double[][] samples = SMALL.observed();
    Decomposition parts =
        Decomposition.of(
            samples,
            BatchSettings.DEFAULTS
                .withSolver(solver)
                .withLambda(lambda)
                .withMu(mu)
                .withTolerance(1e-10));
    double[][] lowRank = parts.lowRank();
    double[] values = parts.subspace().singularValues();
    double objective = Arrays.stream(values).map(x -> lambda * Math.sqrt(2 * x)).sum();
    double[] pulls = new double[values.length];
    for (int i = 0; i < samples.length; i++) {
      for (int j = 0; j < samples[i].length; j++) {
        double r = samples[i][j] - lowRank[i][j];
        double weight = solver == Solver.IRLS ? mu : mu / Math.abs(r);
        double s = Math.signum(r) * Math.max(0, Math.abs(r) - weight);
        objective += (r - s) * (r - s) / 2 + weight * Math.abs(s);
        for (int k = 0; k < values.length; k++) {
          pulls[k] +=
              (r - s) * parts.coefficients()[i][k] / values[k] * parts.subspace().basis()[k][j];
        }
      }
    }
    assertThat(pulls)
        .hasSize(4)
        .containsExactly(
            Arrays.stream(values).map(x -> lambda / Math.sqrt(2 * x)).toArray(), within(1e-5));
    assertThat(parts.convergence().objective()).isCloseTo(objective, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"WNNM, 0.058", "SL_HALF, 0.072", "SL_TWO_THIRDS, 0.077"})
  void theRivalsOfRairlsReachTheErrorsInItsPaper(Solver solver, double published) {
    PlantedMatrix planted = PlantedMatrix.rairlsExperiment(500, 3);
    Decomposition parts = split(planted.observed(), solver);
    assertThat(parts.subspace().rank()).isEqualTo(10);
    assertThat(planted.relativeError(parts.lowRank())).isLessThan(published);
  }

  @Test
  void aRunThatTheIterationLimitStopsSaysSo() {
    Convergence cut =
        Decomposition.of(SMALL.observed(), BatchSettings.DEFAULTS.withMaxIterations(2))
            .convergence();
    assertThat(cut.iterations()).isEqualTo(2);
    assertThat(cut.converged()).isFalse();
  }

  @Test
  void inputPastALimitIsRefusedBeforeItIsCopied() {
    double[] sample = new double[1 << 20];
    double[][] huge = Stream.generate(() -> sample).limit(1 << 20).toArray(double[][]::new);
    assertThatThrownBy(() -> split(huge, Solver.RAIRLS))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("MB");
    assertThatThrownBy(() -> BatchSettings.DEFAULTS.withMaxRank(1001))
        .hasMessageContaining("1 to 1000");
  }

  private static Decomposition split(double[][] samples, Solver solver) {
    return Decomposition.of(samples, BatchSettings.DEFAULTS.withSolver(solver));
  }

  private static double[] flat(double[][] rows) {
    return Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray();
  }
}
