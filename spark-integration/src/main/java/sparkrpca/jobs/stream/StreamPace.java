package sparkrpca.jobs.stream;

import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;

/** How fast one run of the streaming job goes. The query adds to it while another thread reads. */
final class StreamPace {
  private long frames;
  private long batches;
  private long firstStart;
  private long lastEnd;
  private double lagSeconds;
  private long reportedFrames;
  private long reportedBatches;
  private long reportedEnd;

  /**
   * Adds a micro-batch that has just ended.
   *
   * @param started by {@link System#nanoTime}
   * @param oldestArrival of its frames, in milliseconds since 1970
   */
  synchronized void add(long count, long started, OptionalLong oldestArrival) {
    if (batches++ == 0) {
      firstStart = started;
      reportedEnd = started;
    }
    frames += count;
    lastEnd = System.nanoTime();
    oldestArrival.ifPresent(at -> lagSeconds = Math.max(0, System.currentTimeMillis() - at) / 1e3);
  }

  synchronized long frames() {
    return frames;
  }

  synchronized long batches() {
    return batches;
  }

  /** From the start of the first micro-batch to the end of the last. */
  synchronized double seconds() {
    return (lastEnd - firstStart) / 1e9;
  }

  synchronized double rate() {
    return frames == 0 ? 0 : frames / seconds();
  }

  /** A line about the micro-batches since the last such line, if there were any. */
  synchronized Optional<String> news() {
    if (batches == reportedBatches) {
      return Optional.empty();
    }
    double rate = (frames - reportedFrames) / ((lastEnd - reportedEnd) / 1e9);
    reportedFrames = frames;
    reportedBatches = batches;
    reportedEnd = lastEnd;
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%,d frames, %,.0f frames a second, lag %.1f s",
            frames,
            rate,
            lagSeconds));
  }
}
