package sparkrpca.streaming;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/** Refuses to go on from a checkpoint that other settings made. */
@Internal
public final class SettingsCheck {
  private static final int MOST_CHARACTERS_SHOWN = 200;

  private SettingsCheck() {}

  /**
   * Throws an {@link IllegalArgumentException} that names the first difference, if there is one.
   */
  public static void require(SavedState saved, SavedState current, String checkpoint) {
    Map<String, String> before = flatten("stage", saved, new LinkedHashMap<>());
    Map<String, String> now = flatten("stage", current, new LinkedHashMap<>());
    for (String name : Stream.concat(before.keySet().stream(), now.keySet().stream()).toList()) {
      if (!Objects.equals(before.get(name), now.get(name))) {
        throw new IllegalArgumentException(
            "%s was made with %s = %s, not %s; go back to that, or start a new checkpoint"
                .formatted(
                    checkpoint,
                    label(name),
                    shown(before.getOrDefault(name, "its default")),
                    shown(now.getOrDefault(name, "its default"))));
      }
    }
  }

  private static Map<String, String> flatten(
      String path, SavedState state, Map<String, String> values) {
    values.put(path, state.kind());
    state
        .fields()
        .forEach(
            (name, value) -> {
              if (value instanceof SavedState child) {
                flatten(path + "." + name, child, values);
              } else {
                String text = Arrays.deepToString(new Object[] {value});
                values.put(path + "." + name, text.substring(1, text.length() - 1));
              }
            });
    return values;
  }

  /** A nested state's own value is its kind, which for a tracker is its method. */
  private static String label(String path) {
    return path.endsWith(".tracker") ? "method" : path.substring(path.lastIndexOf('.') + 1);
  }

  private static String shown(String value) {
    return value.length() > MOST_CHARACTERS_SHOWN
        ? value.substring(0, MOST_CHARACTERS_SHOWN) + "..."
        : value;
  }
}
