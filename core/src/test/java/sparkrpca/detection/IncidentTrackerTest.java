package sparkrpca.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkrpca.detection.online.Alarm;
import sparkrpca.detection.online.IncidentTracker;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.state.StateFormat;

class IncidentTrackerTest {
  private static final int NEVER = Integer.MAX_VALUE;

  private static List<Alarm> alarms(double[][] rows, int rowsBetweenRestarts) {
    RowTracker cells = new RowTracker(RowSettings.DEFAULTS, rows[0].length);
    IncidentTracker tracker = new IncidentTracker(rows[0].length);
    List<Alarm> alarms = new ArrayList<>();
    for (double[] row : rows) {
      alarms.add(tracker.next(row, cells.next(row)));
      if (alarms.size() % rowsBetweenRestarts == 0) {
        tracker =
            IncidentTracker.restore(StateFormat.decode(StateFormat.encode(tracker.save()), "it"));
      }
    }
    return alarms;
  }

  private static int[] flagged(double[][] rows) {
    List<Alarm> alarms = alarms(rows, NEVER);
    return IntStream.range(0, rows.length).filter(i -> alarms.get(i).incident() > 0).toArray();
  }

  @Test
  void cleanRowsRaiseNextToNothing() {
    long incidents = 0;
    for (int columns : new int[] {1, 2, 4, 8, 20, 100}) {
      for (double[][] rows :
          List.of(Tables.load(2000, columns, 1), Tables.noise(2000, columns, 2))) {
        incidents += alarms(rows, NEVER).stream().mapToLong(Alarm::incident).max().orElseThrow();
      }
    }
    assertThat(incidents).as("in 12 tables").isLessThanOrEqualTo(2);
  }

  @Test
  void theRefitOfFewFeaturesRaisesNoAlarm() {
    for (int columns = 3; columns <= 9; columns++) {
      double[][] rows = Tables.noise(260, columns, columns);
      RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, columns);
      for (int i = 0; i < rows.length; i++) {
        for (int j = 0; j < columns; j++) {
          rows[i][j] = Math.sin(i / 9.0 + j) + 0.01 * rows[i][j];
        }
        assertThat(tracker.next(rows[i]).sparse()).as("row %d", i).containsOnly(0);
      }
    }
  }

  @Test
  void aSlightSpikeIsFlaggedAtItsOwnRow() {
    double[][] rows = Tables.load(900, 8, 3);
    rows[700][2] += 0.4 * Tables.unit(2);
    assertThat(flagged(rows)).containsExactly(700);
  }

  @Test
  void aLastingFaultStaysOneIncidentWhileItIsYoungAndThenBecomesNormal() {
    double[][] rows = Tables.noise(3000, 8, 4);
    IntStream.range(1000, 3000).forEach(i -> rows[i][3] += 10);
    List<Alarm> alarms = alarms(rows, NEVER);
    assertThat(alarms.subList(0, 1000)).allMatch(alarm -> alarm.incident() == 0);
    assertThat(alarms.subList(1001, 1400)).allMatch(alarm -> alarm.incident() == 1);
    assertThat(alarms.subList(2500, 3000)).allMatch(alarm -> alarm.incident() == 0);
  }

  @Test
  void awkwardColumnsScoreFinitelyAndTheSameAfterAnyRestart() {
    for (int seed = 0; seed < Integer.getInteger("mixes", 60); seed++) {
      double[][] rows = Tables.awkward(seed);
      List<Alarm> alarms = alarms(rows, NEVER);
      assertThat(alarms).as("seed %d", seed).allMatch(alarm -> Double.isFinite(alarm.score()));
      assertThat(alarms(rows, 13)).as("seed %d", seed).isEqualTo(alarms);
    }
  }

  @Test
  void aCorruptValueHidesNoLaterFault() {
    double[][] rows = Tables.noise(1500, 4, 5);
    rows[300][0] = 1e200;
    IntStream.range(1200, 1220).forEach(i -> rows[i][0] += 10);
    assertThat(Arrays.stream(flagged(rows))).contains(300, 1205, 1219);
  }
}
