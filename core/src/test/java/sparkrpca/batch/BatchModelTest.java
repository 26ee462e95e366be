package sparkrpca.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.InputException;
import sparkrpca.datasets.MetricsTable;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.state.Damage;
import sparkrpca.state.StateFormat;

class BatchModelTest {
  @ParameterizedTest
  @CsvSource({
    "TOTAL, 1000, 4, 3, 0, 0.85",
    "PLAIN, 600, 20, 3, 0.2, 0.95",
    "HEAVY_TAILS, 1000, 10, 2, 0, 0.85",
    "COUNTS, 600, 10, 2, 0, 0.9",
    "PROPORTIONAL, 600, 10, 2, 0, 0.9",
    "MIXED, 600, 30, 3, 0.02, 0.9",
    "PLAIN, 80, 400, 3, 0.01, 0.95"
  })
  void anomaliesInMetricsArePinnedOnTheirOwnCells(
      MetricsTable.Style style, int rows, int columns, int signals, double gaps, double least) {
    MetricsTable table =
        new MetricsTable.Recipe(style, rows, columns, signals, 0.01, gaps).make(11);
    MetricsTable.Score score = table.score(sparse(table.values()));
    assertThat(score.precision()).isGreaterThan(least);
    assertThat(score.recall()).isGreaterThan(least);
  }

  /** Some spikes lie within what two columns can predict of a third, so five tables are pooled. */
  @Test
  void anomaliesAmongThreeColumnsArePinnedOnTheirOwnCells() {
    MetricsTable.Recipe recipe =
        new MetricsTable.Recipe(MetricsTable.Style.PLAIN, 1000, 3, 1, 0.01, 0);
    MetricsTable.Score score =
        IntStream.range(11, 16)
            .mapToObj(recipe::make)
            .map(table -> table.score(sparse(table.values())))
            .reduce(MetricsTable.Score::plus)
            .orElseThrow();

    assertThat(score.precision()).isGreaterThan(0.9);
    assertThat(score.recall()).isGreaterThan(0.9);
  }

  @Test
  void onePairOfRelatedColumnsIsFoundAmongUnrelatedOnes() {
    double[][] rows = new PlantedMatrix(500, 15, 0, 0, 0, 1, 1).observed();
    Arrays.stream(rows).forEach(row -> row[1] = 40 * row[0] + row[1]);
    rows[100][0] = 0;
    rows[100][1] = 60;
    assertThat(sparse(rows)[100][1]).isCloseTo(60, within(1.0));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void noiseAloneGivesNextToNoAnomalies(int seed) {
    double[][] rows = new PlantedMatrix(1000, 20, 0, 0, 0, 1, seed).observed();
    assertThat(Arrays.stream(sparse(rows)).flatMapToDouble(Arrays::stream).filter(v -> v != 0))
        .hasSizeLessThanOrEqualTo(2);
  }

  @Test
  void eachColumnsOwnUnitAndOriginChangeNoAnomaly() {
    double[][] rows = new PlantedMatrix(300, 12, 2, 0.01, 10, 0.05, 1).observed();
    double[][] plain = sparse(rows);
    Arrays.stream(rows)
        .forEach(
            row -> Arrays.setAll(row, j -> (row[j] + 100 * j) * (j % 2 == 0 ? 1 / 255.0 : 1e6)));
    double[][] scaled = sparse(rows);
    assertThat(IntStream.range(0, 3600).filter(e -> plain[e / 12][e % 12] != 0).toArray())
        .hasSizeGreaterThan(20)
        .containsExactly(
            IntStream.range(0, 3600).filter(e -> scaled[e / 12][e % 12] != 0).toArray());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aHalfAbsentFeatureIsFilledInAndAWhollyAbsentOneIsNamed(boolean standardize) {
    PlantedMatrix planted = new PlantedMatrix(20, 50, 2, 0, 0, 0.001, 1);
    double[][] rows = planted.observed();
    for (int i = 0; i < rows.length; i++) {
      rows[i][3] = i < 10 ? Double.NaN : rows[i][3];
      rows[i][7] = Double.NaN;
    }
    BatchModel model = BatchModel.fit(rows, BatchSettings.DEFAULTS, standardize);
    assertThat(model.absentFeatures()).containsExactly(7);
    assertThat(model.subspace().rank()).isEqualTo(2);
    assertThat(model.split(rows[0]).lowRank()[3])
        .isCloseTo(planted.row(0).lowRank()[3], within(0.02));
  }

  @Test
  void aLongRowWithAQuarterOfItCoveredIsStillPlacedRightly() {
    PlantedMatrix planted = new PlantedMatrix(40, 4000, 3, 0, 0, 0.05, 1);
    BatchModel model = BatchModel.fit(planted.observed(), BatchSettings.DEFAULTS, false);
    double[] covered = planted.row(99).observed();
    Arrays.fill(covered, 0, 1000, 25);
    assertThat(model.split(covered).lowRank())
        .containsExactly(planted.row(99).lowRank(), within(0.15));
  }

  @Test
  void aRestoredModelSplitsAlike() {
    double[][] rows =
        new MetricsTable.Recipe(MetricsTable.Style.MIXED, 400, 10, 2, 0.01, 0.02).make(1).values();
    BatchModel model = BatchModel.fit(rows, BatchSettings.DEFAULTS, true);
    BatchModel restored =
        BatchModel.restore(StateFormat.decode(StateFormat.encode(model.save()), "model"));
    assertThat(restored.convergence()).isEqualTo(model.convergence());
    for (double[] row : rows) {
      assertThat(restored.split(row)).usingRecursiveComparison().isEqualTo(model.split(row));
    }
    assertThatThrownBy(() -> restored.split(new double[9]))
        .hasMessageContaining("9 values where 10");
  }

  @Test
  void aDamagedModelIsRefusedOrDoesNoHarm() {
    double[][] rows = new PlantedMatrix(100, 6, 2, 0.01, 10, 0.05, 1).observed();
    for (Damage damage : Damage.allOf(BatchModel.fit(rows, BatchSettings.DEFAULTS, true).save())) {
      BatchModel restored;
      try {
        restored = BatchModel.restore(damage.state());
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("saved");
        continue;
      }
      // A further absent feature makes a sound model too, and release 1.0 saved no knees.
      assertThat(damage.mayPass() || damage.what().matches("absent as \\[.*|knees dropped"))
          .as("%s is refused", damage.what())
          .isTrue();
      assertThat(Arrays.stream(restored.split(rows[0]).lowRank()))
          .as(damage.what())
          .allMatch(Double::isFinite);
    }
  }

  @Test
  void aSeasonalSeriesWithAPartPeriodGetsOneOutputForEachPoint() {
    SplittableRandom random = new SplittableRandom(1);
    double[] series = new double[227];
    Arrays.setAll(series, i -> (100 + 0.2 * i) * (i % 7 < 5 ? 1 : 0.6) + random.nextGaussian());
    series[40] += 25;
    series[225] -= 25;
    Seasonal parts = Seasonal.of(series, 7, BatchSettings.DEFAULTS);
    assertThat(parts.lowRank()).hasSize(227);
    assertThat(IntStream.range(0, 227).filter(i -> parts.sparse()[i] != 0))
        .containsExactly(40, 225);
    assertThatThrownBy(() -> Seasonal.of(new double[6], 7, BatchSettings.DEFAULTS))
        .isInstanceOf(InputException.class)
        .hasMessage("a series of 6 points is too short for a period of 7; it needs at least 21");
  }

  @Test
  void faultsAreFoundInColumnsThatRestAtZeroAllNight() {
    SplittableRandom random = new SplittableRandom(2);
    double[][] rows = new double[480][5];
    for (int t = 0; t < rows.length; t++) {
      double sun = Math.max(0, Math.sin(t * Math.PI / 12));
      Arrays.setAll(
          rows[t], j -> Math.rint(200 * (j + 1) * sun * (1 + 0.02 * random.nextGaussian())));
    }
    rows[246][0] /= 2;
    rows[258][0] = 60;

    double[][] sparse = sparse(rows);
    double[] series = Arrays.stream(rows).mapToDouble(row -> row[0]).toArray();
    double[] alone = Seasonal.of(series, 24, BatchSettings.DEFAULTS).sparse();

    // Noise alone passes the threshold in about one table in five.
    assertThat(IntStream.range(0, 2400).filter(e -> sparse[e / 5][e % 5] != 0))
        .contains(246 * 5, 258 * 5)
        .hasSizeLessThanOrEqualTo(3);
    assertThat(IntStream.range(0, 480).filter(t -> alone[t] != 0)).containsExactly(246, 258);
  }

  /** The spikes are in the inner periods; one in the first or last also fits another trend. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aFewLongPeriodsWithATrendShowTheirSpikesAndLittleElse(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] series = new double[4 * 288];
    Arrays.setAll(
        series, t -> 0.02 * t + 40 * Math.sin(t * Math.PI / 144) + 2 * random.nextGaussian());
    series[400] += 30;
    series[700] -= 30;

    double[] sparse = Seasonal.of(series, 288, BatchSettings.DEFAULTS).sparse();

    assertThat(IntStream.range(0, series.length).filter(t -> sparse[t] != 0))
        .contains(400, 700)
        .hasSizeLessThan(5);
  }

  private static double[][] sparse(double[][] rows) {
    BatchModel model = BatchModel.fit(rows, BatchSettings.DEFAULTS, true);
    return Arrays.stream(rows).map(row -> model.split(row).sparse()).toArray(double[][]::new);
  }
}
