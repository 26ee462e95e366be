package sparkrpca.methods;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import sparkrpca.InputException;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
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
      List<Damage> damages = damages(stored(stop), "");
      assertThat(damages).hasSizeGreaterThan(10);
      for (Damage damage : damages) {
        Tracker tracker = tracker(kind);
        FEED.run(tracker, 0, 2);
        byte[] before = StateFormat.encode(tracker.save());
        try {
          tracker.restore(StateFormat.decode(StateFormat.encode(damage.state), "copy"));
        } catch (InputException e) {
          assertThat(StateFormat.encode(tracker.save())).as(damage.what).isEqualTo(before);
          continue;
        }
        assertThat(damage.mayPass).as("%s is refused", damage.what).isTrue();
        assertThat(FEED.run(tracker, stop, stop + 3).lowRank())
            .as(damage.what)
            .doesNotContain(Float.NaN);
      }
    }
  }

  /** Another number, or fewer samples in a window, may make a state that is sound. */
  private record Damage(String what, SavedState state, boolean mayPass) {}

  private static List<Damage> damages(SavedState state, String path) {
    List<Damage> damages = new ArrayList<>();
    boolean list = state.kind().equals("columns");
    for (Map.Entry<String, Object> field :
        state.fields().entrySet().stream().limit(list ? 2 : 99).toList()) {
      String name = field.getKey();
      Object value = field.getValue();
      String where = path + name;
      damages.add(new Damage(where + " dropped", with(state, name, copy -> {}), list));
      damages.add(new Damage(where + " as text", with(state, name, c -> c.put(name, "x")), false));
      for (Object other : alterations(value)) {
        boolean number = other instanceof Long || (other instanceof Double d && !d.isNaN());
        SavedState altered = with(state, name, copy -> put(copy, name, other));
        damages.add(new Damage(where + " as " + other, altered, number));
      }
      if (value instanceof SavedState child) {
        for (Damage inner : damages(child, where + ".")) {
          SavedState outer = with(state, name, copy -> copy.put(name, inner.state));
          damages.add(new Damage(inner.what, outer, inner.mayPass));
        }
      }
    }
    return damages;
  }

  private static List<Object> alterations(Object value) {
    if (value instanceof Long) {
      return List.of(-1L, 0L, (long) Integer.MAX_VALUE, Long.MAX_VALUE);
    } else if (value instanceof Double) {
      return List.of(Double.NaN, -1.0, 0.0);
    } else if (value instanceof float[] values) {
      float[] spoilt = Arrays.copyOf(values, Math.max(1, values.length));
      spoilt[0] = Float.NaN;
      return List.of(Arrays.copyOf(values, values.length + 1), spoilt);
    } else if (value instanceof double[] values) {
      double[] spoilt = Arrays.copyOf(values, Math.max(1, values.length));
      spoilt[0] = Double.POSITIVE_INFINITY;
      return List.of(Arrays.copyOf(values, values.length + 1), spoilt);
    } else if (value instanceof long[] values) {
      return List.of(Arrays.copyOf(values, values.length + 1));
    } else if (value instanceof byte[] values) {
      return List.of(Arrays.copyOf(values, values.length + 1));
    }
    return List.of();
  }

  /** A copy in which the edit takes the place of one field. */
  private static SavedState with(SavedState state, String edited, Consumer<SavedState> edit) {
    SavedState copy = new SavedState(state.kind());
    state.fields().entrySet().stream()
        .filter(field -> !field.getKey().equals(edited))
        .forEach(field -> put(copy, field.getKey(), field.getValue()));
    edit.accept(copy);
    return copy;
  }

  private static void put(SavedState state, String name, Object value) {
    if (value instanceof Long number) {
      state.put(name, number.longValue());
    } else if (value instanceof Double number) {
      state.put(name, number.doubleValue());
    } else if (value instanceof float[] values) {
      state.put(name, values);
    } else if (value instanceof double[] values) {
      state.put(name, values);
    } else if (value instanceof long[] values) {
      state.put(name, values);
    } else if (value instanceof byte[] values) {
      state.put(name, values);
    } else {
      state.put(name, (SavedState) value);
    }
  }
}
