package sparkrpca.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.InputException;
import sparkrpca.Limits;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.datasets.MetricsTable;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.Damage;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;

class RowTrackerTest {
  @ParameterizedTest
  @CsvSource({"3, 1, 6000", "5, 2, 3000", "8, 2, 3000", "100, 5, 800", "3000, 8, 350"})
  void findsSpikesInDriftingMetricsOfAnyUnitsFromAColdStart(int columns, int rank, int rows) {
    DriftingMetrics metrics = new DriftingMetrics(columns, rank, 0.005, 0.02, 1);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
    feed(tracker, metrics, 300);

    assertThat(fMeasure(tracker, metrics, rows - 300)).isGreaterThan(0.95);
    assertThat(tracker.model().subspace().rank()).isEqualTo(rank);
  }

  @ParameterizedTest
  @EnumSource(names = {"HEAVY_TAILS", "MIXED"})
  void longTailsAndRareCountsBecomeOrdinary(MetricsTable.Style style) {
    MetricsTable table = new MetricsTable.Recipe(style, 2500, 20, 2, 0.005, 0).make(21);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 20);
    double[][] sparse =
        Arrays.stream(table.values())
            .map(row -> tracker.next(row).sparse())
            .toArray(double[][]::new);
    MetricsTable.Score score =
        new MetricsTable(table.values(), Arrays.copyOfRange(table.planted(), 500, 2500))
            .score(Arrays.copyOfRange(sparse, 500, 2500));
    assertThat(score.precision()).isGreaterThan(0.8);
    assertThat(score.recall()).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({"6, 7", "6, 100", "4, 190"})
  void aDamagedStateIsRefusedOrDoesNoHarm(int columns, int rows) {
    DriftingMetrics metrics = new DriftingMetrics(columns, 1, 0.01, 0.05, 13);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
    feed(tracker, metrics, rows);
    for (Damage damage : Damage.allOf(tracker.save())) {
      RowTracker restored;
      try {
        restored = RowTracker.restore(damage.state());
      } catch (InputException e) {
        assertThat(e).hasMessageContaining("saved");
        continue;
      }
      assertThat(
              damage.mayPass()
                  || damage.what().matches("(scales.shoulders|opening|blocks) dropped"))
          .as("%s is refused", damage.what())
          .isTrue();
      assertThat(Arrays.stream(restored.next(metrics.next().values()).lowRank()))
          .as(damage.what())
          .allMatch(Double::isFinite);
    }
  }

  @Test
  void aNegativeCountInTheScalesIsRefused() {
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 3);
    feed(tracker, new DriftingMetrics(3, 1, 0, 0, 11), 30);
    SavedState scales = tracker.save().getChild("scales").put("support", new double[] {9, -1, 9});

    assertThatThrownBy(() -> FeatureScales.restore(scales, 3)).hasMessageContaining("out of range");
  }

  @Test
  void rowsPastTheLimitOrTheHeapAreRefusedAtOnce() {
    assertThatThrownBy(() -> new RowTracker(RowSettings.DEFAULTS, Limits.FEATURES + 1))
        .hasMessageContaining("1 to " + Limits.FEATURES);
    RowSettings deep =
        new RowSettings(TrackerSettings.DEFAULTS.withMaxRank(Limits.RANK), false, true);
    assertThatThrownBy(() -> new RowTracker(deep, Limits.FEATURES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("MB but the heap is");
  }

  @Test
  void noiseAloneHasNextToNoAnomalies() {
    Random random = new Random(2);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 20);
    long anomalies = 0;
    for (int t = 0; t < 1000; t++) {
      double[] row = new double[20];
      Arrays.setAll(row, i -> Math.pow(3, i) * random.nextGaussian());
      anomalies += Arrays.stream(tracker.next(row).sparse()).filter(s -> s != 0).count();
    }
    assertThat(anomalies).isLessThanOrEqualTo(5);
  }

  @Test
  void aMissingValueIsFilledInToWithinItsNoise() {
    DriftingMetrics metrics = new DriftingMetrics(20, 3, 0, 0, 3);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 20);
    feed(tracker, metrics, 600);
    double error = 0;
    for (int t = 0; t < 200; t++) {
      DriftingMetrics.Row row = metrics.next();
      int gap = t % 20;
      row.values()[gap] = Double.NaN;
      RowFit fit = tracker.next(row.values());
      assertThat(fit.sparse()[gap]).isZero();
      error += Math.abs(fit.lowRank()[gap] - row.clean()[gap]) / metrics.noise(gap) / 200;
    }
    assertThat(error).isLessThan(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 10, 500})
  void aCorruptRowDoesNotBlindIt(int position) {
    DriftingMetrics metrics = new DriftingMetrics(12, 2, 0.01, 0, 4);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 12);
    feed(tracker, metrics, position);
    tracker.next(Arrays.stream(new double[12]).map(zero -> 1e30).toArray());
    feed(tracker, metrics, 505 - position);

    assertThat(fMeasure(tracker, metrics, 500)).isGreaterThan(0.9);
  }

  @Test
  void aColumnThatShiftsForGoodIsAnAnomalyAndThenTheNewNormal() {
    DriftingMetrics metrics = new DriftingMetrics(12, 2, 0, 0, 5);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 12);
    feed(tracker, metrics, 500);
    List<Boolean> flagged = new ArrayList<>();
    for (int t = 0; t < 1000; t++) {
      double[] row = metrics.next().values();
      row[4] += 30 * metrics.noise(4);
      flagged.add(tracker.next(row).sparse()[4] > 0);
    }
    assertThat(flagged.subList(0, 10)).containsOnly(true);
    assertThat(flagged.subList(700, 1000)).containsOnly(false);
  }

  @Test
  void constantAbsentAndLateColumnsDisturbNothing() {
    DriftingMetrics metrics = new DriftingMetrics(15, 2, 0, 0, 6);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 15);
    int anomalies = 0;
    for (int t = 0; t < 900; t++) {
      double[] row = metrics.next().values();
      row[0] = t == 800 ? 8 : 7;
      row[1] = Double.NaN;
      row[2] = t < 400 ? Double.NaN : row[2];
      RowFit fit = tracker.next(row);
      assertThat(Arrays.stream(fit.lowRank())).allMatch(Double::isFinite);
      assertThat(fit.sparse()[0]).isEqualTo(t == 800 ? 1 : 0);
      anomalies += (int) Arrays.stream(fit.sparse(), 1, 15).filter(s -> s != 0).count();
    }
    assertThat(anomalies).isLessThan(10);
  }

  @Test
  void theSameCellsAreFoundInAnyUnits() {
    DriftingMetrics metrics = new DriftingMetrics(10, 2, 0.01, 0.02, 7);
    RowTracker plain = new RowTracker(RowSettings.DEFAULTS, 10);
    RowTracker converted = new RowTracker(RowSettings.DEFAULTS, 10);
    for (int t = 0; t < 500; t++) {
      double[] row = metrics.next().values();
      double[] other = new double[10];
      Arrays.setAll(other, i -> Math.scalb(row[i], 40 * (i - 5)));
      assertThat(converted.next(other).scores()).isEqualTo(plain.next(row).scores());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {10, 200})
  void reportsWhereTheRelationsChangedAndLearnsTheNewOnes(int columns) {
    DriftingMetrics metrics = new DriftingMetrics(columns, 2, 0.005, 0, 8);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
    List<Integer> changes = new ArrayList<>();
    for (int t = 0; t < 1000; t++) {
      if (t == 700) {
        metrics.rewire();
      }
      int now = t;
      tracker.next(metrics.next().values()).changeLag().ifPresent(lag -> changes.add(now - lag));
    }
    assertThat(changes).singleElement().satisfies(at -> assertThat(at).isBetween(700, 705));
    assertThat(fMeasure(tracker, metrics, 500)).isGreaterThan(0.9);
  }

  @Test
  void aColumnThatFirstVariesAfterTheBatchFitIsSoonOrdinary() {
    DriftingMetrics metrics = new DriftingMetrics(12, 2, 0, 0, 14);
    double[][] early = new double[300][];
    Arrays.setAll(early, t -> metrics.next().values());
    Arrays.stream(early).forEach(row -> row[0] = Double.NaN);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 12);
    tracker.start(RowModel.fit(early, 0, 0));

    assertThat(
            IntStream.range(0, 300)
                .filter(t -> tracker.next(metrics.next().values()).sparse()[0] != 0))
        .hasSizeLessThan(15);
  }

  @Test
  void aMillionRowsStayAsAccurateAsTheFirstThousands() {
    DriftingMetrics metrics = new DriftingMetrics(6, 1, 0.005, 0.02, 15);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 6);
    feed(tracker, metrics, 300);
    double first = fMeasure(tracker, metrics, 10_000);
    feed(tracker, metrics, 980_000);

    assertThat(first).isGreaterThan(0.95);
    assertThat(fMeasure(tracker, metrics, 10_000)).isGreaterThan(first - 0.05);
  }

  @Test
  void columnsThatAreNoisyInTurnNeverWearTheScalesOut() {
    Random random = new Random(16);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 3);
    for (int t = 0; t < 40_500; t++) {
      double[] row = {random.nextGaussian(), random.nextGaussian(), t < 20 ? t : 0};
      row[t / 600 % 2] *= 100;
      tracker.next(row);
    }

    assertThat(Arrays.stream(tracker.model().scale()))
        .allMatch(scale -> scale > 1e-6 && scale < 1e9);
    assertThat(tracker.next(new double[] {0, 3000, 0}).sparse()[1]).isCloseTo(3000, within(500.0));
  }

  @Test
  void startedFromAModelItIsWarmAndAccurateAtOnce() {
    DriftingMetrics metrics = new DriftingMetrics(30, 3, 0.02, 0, 9);
    RowTracker first = new RowTracker(RowSettings.DEFAULTS, 30);
    feed(first, metrics, 800);
    RowTracker second = new RowTracker(RowSettings.DEFAULTS, 30);
    second.start(first.model());

    assertThat(second.next(metrics.next().values()).warm()).isTrue();
    assertThat(fMeasure(second, metrics, 50)).isGreaterThan(0.85);
    assertThatThrownBy(() -> new RowTracker(RowSettings.DEFAULTS, 31).start(first.model()))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("30 features");
  }

  static List<String> methods() {
    return Trackers.names();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void restoringAtAnyRowEqualsNeverStopping(String method) {
    for (boolean standardize : List.of(true, false)) {
      var settings =
          new RowSettings(TrackerSettings.DEFAULTS.withMethod(method), standardize, true);
      DriftingMetrics metrics = new DriftingMetrics(12, 2, 0.01, 0.05, 10);
      RowTracker steady = new RowTracker(settings, 12);
      RowTracker restored = new RowTracker(settings, 12);
      for (int t = 0; t < 130; t++) {
        double[] row = metrics.next().values();
        RowFit expected = steady.next(row);
        RowFit actual = restored.next(row);
        assertThat(actual.lowRank()).isEqualTo(expected.lowRank());
        assertThat(actual.scores()).isEqualTo(expected.scores());
        restored =
            RowTracker.restore(StateFormat.decode(StateFormat.encode(restored.save()), "state"));
      }
    }
  }

  @Test
  void restoringAroundTheRefitOfAFewColumnsEqualsNeverStopping() {
    DriftingMetrics metrics = new DriftingMetrics(5, 2, 0.01, 0.05, 10);
    RowTracker steady = new RowTracker(RowSettings.DEFAULTS, 5);
    RowTracker restored = new RowTracker(RowSettings.DEFAULTS, 5);
    for (int t = 0; t < 230; t++) {
      double[] row = metrics.next().values();
      assertThat(restored.next(row).scores()).isEqualTo(steady.next(row).scores());
      restored =
          RowTracker.restore(StateFormat.decode(StateFormat.encode(restored.save()), "state"));
    }
  }

  @Test
  void aBadRowIsRefusedByNameAndLeavesNoTrace() {
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, 3);
    feed(tracker, new DriftingMetrics(3, 1, 0, 0, 11), 100);
    byte[] before = StateFormat.encode(tracker.save());

    assertThatThrownBy(() -> tracker.next(new double[] {1, Double.NEGATIVE_INFINITY, 3}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("-Infinity at index 1");
    assertThatThrownBy(() -> tracker.next(new double[4])).hasMessageContaining("4 values");
    assertThat(StateFormat.encode(tracker.save())).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void oneOrTwoColumnsStillShowASpike(int columns) {
    Random random = new Random(12);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
    for (int t = 0; t < 300; t++) {
      tracker.next(random.doubles(columns, 100, 101).toArray());
    }
    double[] spike = random.doubles(columns, 100, 101).toArray();
    spike[0] = 110;
    assertThat(tracker.next(spike).sparse()[0]).isBetween(9.0, 10.0);
  }

  private static void feed(RowTracker tracker, DriftingMetrics metrics, int rows) {
    for (int t = 0; t < rows; t++) {
      tracker.next(metrics.next().values());
    }
  }

  private static double fMeasure(RowTracker tracker, DriftingMetrics metrics, int rows) {
    int right = 0;
    int wrong = 0;
    for (int t = 0; t < rows; t++) {
      DriftingMetrics.Row row = metrics.next();
      double[] sparse = tracker.next(row.values()).sparse();
      for (int i = 0; i < sparse.length; i++) {
        boolean planted = row.spikes()[i] != 0;
        right += planted && sparse[i] != 0 ? 1 : 0;
        wrong += planted != (sparse[i] != 0) ? 1 : 0;
      }
    }
    return 2.0 * right / (2 * right + wrong);
  }
}
