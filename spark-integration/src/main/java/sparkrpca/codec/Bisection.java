package sparkrpca.codec;

import java.util.List;
import java.util.function.Predicate;
import sparkrpca.Internal;

/** Searches lists that are in order of time. */
@Internal
public final class Bisection {
  private Bisection() {}

  /** The position of the last item that is early enough; 0 if none is. */
  public static <T> int last(List<T> items, Predicate<T> earlyEnough) {
    int low = 0;
    for (int high = items.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (earlyEnough.test(items.get(middle))) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
