package sparkrpca.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import sparkrpca.InputException;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.Damage;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;

/**
 * The saved state of every tracker: that of the first release opens, and a damaged one does not.
 */
@ParameterizedClass
@MethodSource("kinds")
class SavedTrackersTest {
  static final Feed FEED = Feed.vectors(12, 2);

  /** The stored files were saved after this many samples. */
  static final List<Integer> STOPS = List.of(30, 250);

  private final String kind;

  SavedTrackersTest(String kind) {
    this.kind = kind;
  }

  static Stream<String> kinds() {
    return Stream.concat(Trackers.names().stream(), Stream.of("printed", "restarting"));
  }

  static Tracker tracker(String kind) {
    TrackerSettings settings = TrackerSettings.DEFAULTS;
    return switch (kind) {
      case "printed" -> Trackers.create(settings.withOption("recursion", kind), FEED.shape());
      case "restarting" -> Trackers.createRestarting(settings.withMethod("stoc"), FEED.shape());
      default -> Trackers.create(settings.withMethod(kind), FEED.shape());
    };
  }

  private SavedState stored(int stop) throws IOException {
    String name = "/format-v1/trackers/" + kind + "-" + stop + ".rpca";
    try (InputStream in = getClass().getResourceAsStream(name)) {
      return StateFormat.decode(in.readAllBytes(), name);
    }
  }

  @Test
  void aStateOfFormatVersionOneGoesOnFromWhereItWas() throws IOException {
    for (int stop : STOPS) {
      Tracker restored = tracker(kind);
      restored.restore(stored(stop));
      Tracker steady = tracker(kind);
      FEED.run(steady, 0, stop);

      double error = 0;
      double steadyError = 0;
      for (int t = stop; t < stop + 10; t++) {
        error += FEED.error(FEED.run(restored, t, t + 1), t);
        steadyError += FEED.error(FEED.run(steady, t, t + 1), t);
      }
      // Later tuning may move both a little; a tracker that has seen nothing is far worse.
      assertThat(error).isLessThan(2 * steadyError);
      assertThat(restored.rank()).isPositive();
    }
  }

  /** Damage that a checksum would catch is tested with the format; this is what gets past it. */
  @Test
  void aDamagedFieldIsRefusedWholeOrDoesNoHarm() throws IOException {
    for (int stop : STOPS) {
      List<Damage> damages = Damage.allOf(stored(stop));
      assertThat(damages).hasSizeGreaterThan(10);
      for (Damage damage : damages) {
        Tracker tracker = tracker(kind);
        FEED.run(tracker, 0, 2);
        byte[] before = StateFormat.encode(tracker.save());
        try {
          tracker.restore(StateFormat.decode(StateFormat.encode(damage.state()), "copy"));
        } catch (InputException e) {
          assertThat(StateFormat.encode(tracker.save())).as(damage.what()).isEqualTo(before);
          continue;
        }
        assertThat(damage.mayPass()).as("%s is refused", damage.what()).isTrue();
        assertThat(FEED.run(tracker, stop, stop + 3).lowRank())
            .as(damage.what())
            .doesNotContain(Float.NaN);
      }
    }
  }
}
