package sparkrpca.report.digest;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.TreeMap;

/**
 * The busiest moment in each of a bounded number of equal bins. The bins double in length as the
 * stream grows, so parts made apart merge into what one pass would have made.
 */
final class Peaks implements Serializable {
  private static final long serialVersionUID = 1;

  private final int capacity;
  private final TreeMap<Long, Moment> peaks = new TreeMap<>();
  private int shift;

  /** Starts with bins long enough for the expected number of frames. */
  Peaks(int capacity, long expectedFrames) {
    this.capacity = Math.max(2, capacity);
    while ((expectedFrames - 1) >> shift >= this.capacity) {
      shift++;
    }
  }

  long binOf(long frame) {
    return frame >> shift;
  }

  void add(Moment moment) {
    peaks.merge(binOf(moment.point().frame()), moment, Moment::busier);
    while (peaks.lastKey() - peaks.firstKey() >= capacity) {
      List<Moment> all = List.copyOf(peaks.values());
      peaks.clear();
      shift++;
      all.forEach(kept -> peaks.merge(binOf(kept.point().frame()), kept, Moment::busier));
    }
  }

  Collection<Moment> moments() {
    return peaks.values();
  }
}
