package sparkrpca.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.state.StateFormat;

class RelationTestTest {
  private static final int CHANGE = 500;

  @ParameterizedTest
  @CsvSource({"3, 2, 14", "4, 2, 18", "5, 2, 18", "5, 3, 18"})
  void mostOfTwentyChangesAreReportedAndNoneBeforeItHappens(int columns, int causes, int least) {
    int reported = 0;
    for (int seed = 21; seed <= 40; seed++) {
      DriftingMetrics metrics = new DriftingMetrics(columns, causes, 0.005, 0, seed);
      RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
      for (int t = 0; t < 700; t++) {
        assertThat(tracker.next(metrics.next().values()).changeLag()).isEmpty();
      }
      metrics.rewire();
      boolean found = false;
      for (int t = 0; t < 150; t++) {
        found |= tracker.next(metrics.next().values()).changeLag().isPresent();
      }
      reported += found ? 1 : 0;
    }

    assertThat(reported).isGreaterThanOrEqualTo(least);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5})
  void aColumnThatTurnsAgainstTheOthersIsAChange(int columns) {
    assertOneChange(changesWhenTurned(columns, row -> row));
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 4, 5})
  void aNoisyShiftedOrStuckColumnIsNoChange(int columns) {
    List<DoubleBinaryOperator> faults =
        List.of(
            (cause, noise) -> cause + noise, (cause, noise) -> cause + 1, (cause, noise) -> 0.5);

    for (DoubleBinaryOperator fault : faults) {
      RelationTest test = new RelationTest(columns);
      assertThat(rows(columns, fault).stream().map(test::observe)).allMatch(OptionalInt::isEmpty);
    }
  }

  @Test
  void unitsGapsCorruptRowsAndUselessColumnsHideNoChange() {
    Random random = new Random(2);
    List<UnaryOperator<double[]>> spoilers =
        List.of(
            row -> new double[] {1e-60 * row[0], 1e60 * row[1], 1e9 + row[2], row[3]},
            row -> Arrays.stream(row).map(x -> random.nextInt(30) == 0 ? Double.NaN : x).toArray(),
            row -> random.nextInt(200) == 0 ? new double[] {1e30, row[1], row[2], -1e30} : row,
            row -> new double[] {row[0], row[1], row[2], Double.NaN},
            row -> new double[] {row[0], row[1], row[2], 0.1},
            row -> new double[] {row[0], row[1], row[2], 3 * row[2]});

    for (UnaryOperator<double[]> spoiler : spoilers) {
      assertOneChange(changesWhenTurned(4, spoiler));
    }
  }

  private static void assertOneChange(List<Integer> changes) {
    assertThat(changes)
        .singleElement()
        .satisfies(at -> assertThat(at).isBetween(CHANGE - 5, CHANGE + 5));
  }

  /** All columns follow one cause, until the first starts to read as given. */
  private static List<double[]> rows(int columns, DoubleBinaryOperator first) {
    Random random = new Random(1);
    List<double[]> rows = new ArrayList<>();
    for (int t = 0; t < CHANGE + 300; t++) {
      double cause = Math.sin(t / 7.0) + 0.3 * random.nextGaussian();
      double[] row = new double[columns];
      Arrays.setAll(row, i -> cause + 0.03 * random.nextGaussian());
      row[0] += t < CHANGE ? 0 : first.applyAsDouble(cause, random.nextGaussian()) - cause;
      rows.add(row);
    }
    return rows;
  }

  private static List<Integer> changesWhenTurned(int columns, UnaryOperator<double[]> spoiler) {
    List<double[]> rows = rows(columns, (cause, noise) -> -cause);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
    List<Integer> changes = new ArrayList<>();
    for (int t = 0; t < rows.size(); t++) {
      if (t % 70 == 0) {
        tracker =
            RowTracker.restore(StateFormat.decode(StateFormat.encode(tracker.save()), "state"));
      }
      int now = t;
      tracker.next(spoiler.apply(rows.get(t))).changeLag().ifPresent(lag -> changes.add(now - lag));
    }
    return changes;
  }
}
