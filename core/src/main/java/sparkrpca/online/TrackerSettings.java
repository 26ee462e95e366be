package sparkrpca.online;

import java.io.Serializable;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.state.SavedState;

/**
 * Which online method to run, and how. What is left unset is chosen from the data.
 *
 * @param method the method's name
 * @param maxRank the bound on the rank (the papers' d), or 0 to leave it to the method
 * @param seed of every random choice
 * @param options the method's own parameters by name, such as {@code lambda}
 */
public record TrackerSettings(String method, int maxRank, long seed, Map<String, String> options)
    implements Serializable {

  /** Self-tuning online reweighted least squares. */
  public static final TrackerSettings DEFAULTS = new TrackerSettings("online-irls", 0, 0, Map.of());

  public TrackerSettings {
    if (maxRank != 0) {
      Limits.checkRank(maxRank);
    }
    options = Collections.unmodifiableMap(new TreeMap<>(options));
  }

  public TrackerSettings withMethod(String name) {
    return new TrackerSettings(name, maxRank, seed, options);
  }

  public TrackerSettings withMaxRank(int bound) {
    return new TrackerSettings(method, bound, seed, options);
  }

  public TrackerSettings withSeed(long value) {
    return new TrackerSettings(method, maxRank, value, options);
  }

  public TrackerSettings withOption(String name, Object value) {
    Map<String, String> more = new TreeMap<>(options);
    more.put(name, value.toString());
    return new TrackerSettings(method, maxRank, seed, more);
  }

  @Internal
  public SavedState save() {
    SavedState saved = new SavedState("options");
    options.forEach(saved::put);
    return new SavedState(method).put("maxRank", maxRank).put("seed", seed).put("options", saved);
  }

  @Internal
  public static TrackerSettings restore(SavedState state) {
    SavedState saved = state.getChild("options");
    Map<String, String> options = new TreeMap<>();
    saved.fields().keySet().forEach(name -> options.put(name, saved.getString(name)));
    return new TrackerSettings(
        state.kind(), state.getInt("maxRank", 0, Limits.RANK), state.getLong("seed"), options);
  }
}
