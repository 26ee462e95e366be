package sparkrpca.detection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkrpca.InputException;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Split;
import sparkrpca.datasets.MetricsTable;

class DetectorTest {
  private static final Detector DETECTOR = Detector.DEFAULTS;
  private static final int MIXES = Integer.getInteger("mixes", 150);

  private static List<Incident> incidents(double[][] rows) {
    return DETECTOR.detect(rows).rows().incidents();
  }

  private static void assertOnly(
      List<Incident> incidents, int first, int last, Integer... columns) {
    assertThat(incidents)
        .extracting(Incident::firstRow, Incident::lastRow, Incident::columns)
        .containsExactly(tuple(first, last, List.of(columns)));
  }

  @Test
  void anyMixOfAwkwardColumnsGivesFiniteResults() {
    for (int seed = 0; seed < MIXES; seed++) {
      double[][] rows = Tables.awkward(seed);
      double[][] reference = seed % 3 == 0 ? Arrays.copyOf(rows, (rows.length + 1) / 2) : rows;
      Detection found = DETECTOR.detect(reference, rows);
      assertThat(Arrays.stream(found.rows().scores()))
          .as("seed %d", seed)
          .allMatch(score -> score >= 0 && Double.isFinite(score));
      for (int i = 0; i < rows.length; i++) {
        Split split = found.cells().split(i);
        assertThat(Arrays.stream(split.scores()).sum() + Arrays.stream(split.sparse()).sum())
            .as("seed %d", seed)
            .isFinite();
      }
    }
  }

  @Test
  void aPeriodThatIsNoWholeNumberOfRowsRaisesNoIncidentAtItsPeaks() {
    for (int seed = 0; seed < 6; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      double[][] rows = new double[500][3];
      for (int i = 0; i < rows.length; i++) {
        double load = 2 + Math.sin(i / 9.0);
        Arrays.setAll(rows[i], j -> Tables.unit(j) * (load + 0.03 * random.nextDouble()));
      }
      assertThat(incidents(rows)).isEmpty();
      rows[300][1] *= 0.8;
      assertThat(incidents(rows))
          .extracting(Incident::lastRow, Incident::columns)
          .containsExactly(tuple(300, List.of(1)));
    }
  }

  @Test
  void cleanTablesHaveNextToNoIncidents() {
    int incidents = 0;
    for (int seed = 0; seed < 4; seed++) {
      incidents += incidents(Tables.load(700, 5, seed)).size();
      incidents += incidents(Tables.load(700, 1, seed)).size();
      incidents += incidents(Tables.noise(2000, 1 + 10 * seed, seed)).size();
      incidents += incidents(Tables.clean(MetricsTable.Style.PLAIN, 20, 0.2, seed)).size();
      incidents += incidents(Tables.clean(MetricsTable.Style.COUNTS, 20, 0, seed)).size();
    }
    assertThat(incidents).as("in 20 tables").isLessThanOrEqualTo(4);
  }

  @Test
  void noiseWithLongTailsHasFewIncidentsAndHidesNoGrossValue() {
    int incidents = 0;
    for (int seed = 0; seed < 4; seed++) {
      double[][] rows = Tables.clean(MetricsTable.Style.HEAVY_TAILS, 20, 0, seed);
      incidents += incidents(rows).size();
      rows[300][4] *= 3;
      assertThat(DETECTOR.detect(rows).rows().flags()[300]).isTrue();
    }
    assertThat(incidents).as("in 4 tables").isLessThanOrEqualTo(6);
  }

  @Test
  void anIdlingColumnsBurstsDoNotDrownAClearFault() {
    double[][] rows = Tables.load(1000, 6, 9);
    double[][] noise = Tables.noise(1000, 2, 1);
    for (int i = 0; i < rows.length; i++) {
      rows[i][5] = Math.abs(noise[i][0]) * (noise[i][1] > 1 ? 1 : 1e-5);
    }
    rows[500][0] += 0.8;
    Cells cells = DETECTOR.detect(rows).cells();
    double fault = cells.split(500).scores()[0];
    assertThat(IntStream.range(0, rows.length)).allMatch(i -> cells.split(i).scores()[5] < fault);
  }

  @Test
  void aSlowCycleRaisesNothingAtItsEndsOrBesideAGap() {
    for (int start = 0; start < 720; start += 180) {
      double[][] rows = Tables.minutes(start, 8000, 4);
      IntStream.range(3000, 3500).forEach(i -> Arrays.fill(rows[i], Double.NaN));
      // By its design, the cells' threshold lets one lone value through in some tables of noise.
      assertThat(incidents(rows))
          .as("from minute %d", start)
          .hasSizeLessThan(2)
          .allMatch(one -> one.firstRow() == one.lastRow());
    }
  }

  @Test
  void aSlightSpikeIsAnIncidentOfOneRowAndOneColumnAndScoresHighest() {
    double[][] rows = Tables.load(500, 5, 1);
    rows[199][1] += 0.3 * Tables.unit(1);
    Detection found = DETECTOR.detect(rows);
    assertOnly(found.rows().incidents(), 199, 199, 1);
    assertThat(Arrays.stream(found.rows().scores()).max()).hasValue(found.rows().scores()[199]);
  }

  @Test
  void aCorruptValueIsOneRowAndHidesNoOtherFault() {
    double[][] rows = Tables.load(1000, 5, 1);
    rows[100][2] = 1e30;
    IntStream.range(600, 640).forEach(i -> rows[i][2] += Tables.unit(2));
    assertThat(incidents(rows))
        .extracting(Incident::firstRow, Incident::lastRow, one -> one.columns().get(0))
        .containsExactly(tuple(100, 100, 2), tuple(600, 639, 2));
  }

  @Test
  void aRowFarAlongTheSubspaceIsFlaggedThoughNoCellIs() {
    double[][] rows = Tables.load(1000, 6, 2);
    for (int i = 400; i < 430; i++) {
      for (int j = 0; j < 6; j++) {
        rows[i][j] += 3 * Tables.unit(j);
      }
    }
    Detection found = DETECTOR.detect(rows);
    assertThat(found.cells().split(415).sparse()).containsOnly(0);
    assertThat(found.rows().incidents()).hasSize(1);
    assertThat(found.rows().incidents().get(0).firstRow()).isBetween(398, 402);
    assertThat(found.rows().incidents().get(0).lastRow()).isBetween(427, 432);
  }

  @Test
  void aFaultInMostRowsIsFoundAgainstAReference() {
    double[][] rows = Tables.noise(600, 30, 3);
    IntStream.range(100, 600).forEach(i -> rows[i][7] += 8);
    RowScores found = DETECTOR.detect(Tables.noise(300, 30, 4), rows).rows();
    assertThat(found.incidents()).hasSize(1);
    assertThat(found.incidents().get(0).firstRow()).isBetween(99, 101);
    assertThat(found.incidents().get(0).lastRow()).isEqualTo(599);
    assertThat(found.incidents().get(0).columns()).first().isEqualTo(7);
  }

  @Test
  void orderAndPeriodAreFoundFromTheRows() {
    assertThat(DETECTOR.scorer(Tables.load(200, 3, 1)).timing()).isEqualTo(new Timing(true, 24));
    assertThat(DETECTOR.scorer(Tables.noise(900, 3, 1)).timing()).isEqualTo(new Timing(false, 0));
    for (int seed = 0; seed < 10; seed++) {
      double[][] walk = Tables.noise(1000, 1, seed);
      IntStream.range(1, walk.length).forEach(i -> walk[i][0] += walk[i - 1][0]);
      assertThat(DETECTOR.scorer(walk).timing()).isEqualTo(new Timing(true, 0));

      double[][] days = Tables.noise(14 * 288, 1, seed);
      for (int i = 0; i < days.length; i++) {
        days[i][0] += i % 50 == 7 ? Double.NaN : i / 500.0 + 3 * Math.sin(i * Math.PI / 144);
      }
      assertThat(DETECTOR.scorer(days).timing().period()).isEqualTo(288);
    }
  }

  @Test
  void aLoneSeriesIsJudgedByItsSeasonOrElseByItsLags() {
    double[][] seasonal = Tables.load(500, 1, 5);
    seasonal[210][0] += 0.5;
    assertOnly(incidents(seasonal), 210, 210, 0);

    double[][] smooth = Tables.noise(800, 1, 5);
    IntStream.range(0, 800).forEach(i -> smooth[i][0] += 100 * Math.sin(i * i / 50_000.0));
    smooth[300][0] += 12;
    assertOnly(incidents(smooth), 300, 300, 0);
  }

  @Test
  void rowsThatBeginMidSeasonAreMatchedToTheirReference() {
    double[][] rows = Arrays.copyOfRange(Tables.load(60, 2, 6), 9, 50);
    rows[20][1] += 0.5 * Tables.unit(1);
    Detector daily = new Detector(BatchSettings.DEFAULTS, Detector.Order.ORDERED, 24);
    assertOnly(daily.detect(Tables.load(480, 2, 7), rows).rows().incidents(), 20, 20, 1);
  }

  @Test
  void aGapScoresZeroAndRaisesNothing() {
    double[][] rows = Tables.load(600, 5, 8);
    IntStream.range(200, 260).forEach(i -> Arrays.fill(rows[i], Double.NaN));
    RowScores found = DETECTOR.detect(rows).rows();
    assertThat(Arrays.copyOfRange(found.scores(), 200, 260)).containsOnly(0);
    assertThat(found.incidents()).isEmpty();
  }

  @Test
  void theBandHoldsExactlyTheValuesThatAreNoAnomaly() {
    double[][] rows =
        new MetricsTable.Recipe(MetricsTable.Style.COUNTS, 400, 8, 2, 0.01, 0).make(1).values();
    Cells cells = DETECTOR.detect(rows).cells();
    for (int i = 0; i < rows.length; i++) {
      Band band = cells.band(i);
      for (int j = 0; j < rows[i].length; j++) {
        assertThat(rows[i][j] < band.lower()[j] || rows[i][j] > band.upper()[j])
            .isEqualTo(cells.split(i).sparse()[j] != 0);
      }
    }
  }

  @Test
  void aRestingColumnsBlipsDoNotOutscoreAClearFault() {
    double[][] rows = Tables.load(1000, 6, 9);
    IntStream.range(0, 1000).forEach(i -> rows[i][5] = i % 97 == 0 ? i / 97 + 1 : 0);
    rows[500][0] += 0.8;
    Cells cells = DETECTOR.detect(rows).cells();
    assertThat(cells.split(970).sparse()[5]).isEqualTo(11);
    assertThat(cells.split(970).score()).isLessThan(cells.split(500).score());
  }

  @Test
  void aWideTableIsMeasuredInGroups() {
    double[][] rows = Tables.load(300, 500, 10);
    IntStream.range(150, 160).forEach(i -> Arrays.fill(rows[i], 400, 440, 0));
    List<Incident> found = DETECTOR.scorer(Tables.load(300, 500, 11)).score(rows).incidents();
    assertThat(found).hasSize(1);
    assertThat(found.get(0).columns()).allMatch(j -> j >= 400 && j < 440);
  }

  @Test
  void rowsOfAnotherLengthThanTheReferenceAreRefused() {
    assertThatThrownBy(() -> DETECTOR.detect(Tables.noise(9, 3, 1), Tables.noise(9, 2, 1)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("2 values where 3 are expected");
  }
}
