package sparkrpca.frames.query;

import java.lang.ref.SoftReference;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Input;
import sparkrpca.storage.Storage;

/**
 * What the last few queries learned of their files. Indexing a video reads it through, and a
 * notebook asks about the same files again and again.
 */
@Internal
public final class Remembered<T> {
  private static final int MOST = 16;

  private final Map<Object, SoftReference<T>> recent = new LinkedHashMap<>();

  /** The inputs with the lengths and times of their files, as a part of a key. */
  public static List<?> asTheyAre(Storage storage, List<Input> inputs) {
    return inputs.parallelStream()
        .map(
            input ->
                List.of(
                    input,
                    input.images().isEmpty()
                        ? storage.stat(input.path())
                        : new HashSet<>(storage.list(input.path()))))
        .toList();
  }

  /** What was made for an equal key, or else a new one. */
  public T get(List<?> key, Supplier<T> maker) {
    SoftReference<T> held;
    synchronized (recent) {
      held = recent.remove(key);
    }
    T value = held == null ? null : held.get();
    value = value == null ? maker.get() : value;
    synchronized (recent) {
      recent.put(key, new SoftReference<>(value));
      if (recent.size() > MOST) {
        recent.remove(recent.keySet().iterator().next());
      }
    }
    return value;
  }
}
