package sparkrpca.frames.recordings;

import java.util.List;
import java.util.function.ToLongFunction;

/** Searches lists that are in the order of their items' first frames. */
final class Sorted {
  private Sorted() {}

  /** The position of the last item that starts at or before a frame; 0 if none does. */
  static <T> int lastAtOrBefore(List<T> items, ToLongFunction<T> firstFrame, long frame) {
    int low = 0;
    for (int high = items.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (firstFrame.applyAsLong(items.get(middle)) <= frame) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
