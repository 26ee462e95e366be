package sparkrpca.online;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.datasets.DriftSimulation;
import sparkrpca.methods.Trackers;
import sparkrpca.state.StateFormat;

class ChangePointDetectorTest {
  private static final ChangePointDetector.Settings PAPERS =
      new ChangePointDetector.Settings(200, 100, 20, 0.5, 0.01, 3, 0);

  /** Where changes are said to begin, when counts are 30 to 50, or 60 more at the given times. */
  private static List<Integer> changes(ChangePointDetector.Settings settings, IntPredicate raised) {
    ChangePointDetector test = new ChangePointDetector(settings);
    SplittableRandom random = new SplittableRandom(1);
    List<Integer> changes = new ArrayList<>();
    for (int t = 0; t < 3000; t++) {
      OptionalInt lag = test.observe(random.nextInt(30, 51) + (raised.test(t) ? 60 : 0));
      if (lag.isPresent()) {
        changes.add(t - lag.getAsInt());
      }
    }
    return changes;
  }

  @Test
  void aLastingRiseIsDatedToItsFirstSample() {
    assertThat(changes(PAPERS, t -> t >= 1500)).containsExactly(1500);
  }

  @Test
  void aLoneSpikeJustBeforeDoesNotMoveTheDate() {
    assertThat(changes(PAPERS, t -> t == 1495 || t >= 1500)).containsExactly(1500);
  }

  @Test
  void steadyCountsAndAShortBurstAreNoChange() {
    assertThat(changes(PAPERS, t -> t >= 1500 && t < 1509)).isEmpty();
  }

  @Test
  void aRiseWithinTheToleranceIsNoChange() {
    TrackerSettings options = TrackerSettings.DEFAULTS.withOption("changeTolerance", 70);

    assertThat(changes(PAPERS.overriddenBy(options), t -> t >= 1500)).isEmpty();
  }

  @Test
  void aPanningCamerasJumpIsItsOneChangeAtTheDefaults() {
    int width = 40;
    int height = 30;
    RestartingTracker tracker =
        Trackers.createRestarting(
            TrackerSettings.DEFAULTS.withMethod("omwrpca"),
            new SampleShape(width * height, width, height));
    SplittableRandom random = new SplittableRandom(1);
    List<Integer> changes = new ArrayList<>();
    float[] frame = new float[width * height];
    for (int t = 0; t < 450; t++) {
      for (int i = 0; i < frame.length; i++) {
        int x = i % width + t % 400 / 10;
        int y = i / width;
        double scene = Math.sin(x * y / 150.0) + Math.cos(x / 9.0 + y);
        frame[i] = (float) (120 + 30 * scene + random.nextGaussian());
      }
      tracker.update(frame, null);
      int now = t;
      tracker.changeLag().ifPresent(lag -> changes.add(now - lag));
    }

    assertThat(changes).containsExactly(400);
  }

  @ParameterizedTest
  @ValueSource(strings = {"omwrpca", "online-irls", "grasta"})
  void aTrackerRestartsAtEachChangeAndFindsTheNewRankThroughStopsAndRestores(String method) {
    TrackerSettings settings = TrackerSettings.DEFAULTS.withMethod(method);
    SampleShape shape = SampleShape.vector(DriftSimulation.FEATURES);
    DriftSimulation simulation = new DriftSimulation(1, List.of(4, 12), 0.05, false);
    RestartingTracker tracker = Trackers.createRestarting(settings, shape);
    int change = DriftSimulation.BURN_IN + DriftSimulation.PIECE;
    List<Integer> changes = new ArrayList<>();
    for (int t = 0; t < change + 400; t++) {
      tracker.update(simulation.next().observed(), null);
      if (tracker.changeLag().isPresent()) {
        changes.add(t - tracker.changeLag().getAsInt());
      }
      if (t == change + 4) {
        byte[] saved = StateFormat.encode(tracker.save());
        tracker = Trackers.createRestarting(settings, shape);
        tracker.restore(StateFormat.decode(saved, "test"));
      }
    }

    assertThat(changes).containsExactly(change);
    assertThat(tracker.rank()).isBetween(12, 14);
  }
}
