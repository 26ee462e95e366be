package sparkrpca.vision.archive;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.WorkingFrame;

/**
 * The frames of a recording that the survey looks at. They lie at even steps from its first frame,
 * so every task picks the same ones, and only a bounded number is held at a time.
 */
final class SparseSample {
  /** The step in a long recording; a short one is sampled so many times instead. */
  static final int STEP = 32;

  /** A span that would have more samples is sampled at twice the step, and so on. */
  private static final int MOST_SAMPLES = 64;

  /** The pixels that may be decoded to reach samples exactly; past that, key frames stand in. */
  private static final long EXACT_PIXELS = 300_000_000;

  /** But not if fewer than one sample in so many would remain. */
  private static final int THINNEST = 10;

  private final FrameSource source;
  private final SeparatorSettings settings;
  private final NavigableMap<Long, Optional<WorkingFrame>> held = new TreeMap<>();

  SparseSample(FrameSource source, SeparatorSettings settings) {
    this.source = source;
    this.settings = settings;
  }

  /** The samples' numbers from one frame up to another, for frames of so many pixels. */
  List<Long> between(long from, long to, long pixels) {
    long end = Math.min(to, source.frames());
    long step = Math.max(1, Math.min(STEP, source.frames() / STEP));
    while ((end - from) / step > MOST_SAMPLES) {
      step *= 2;
    }
    List<Long> exact = new ArrayList<>();
    for (long number = (from + step - 1) / step * step; number < end; number += step) {
      exact.add(number);
    }
    List<Long> cheap =
        exact.stream()
            .map(source::cheapFrameAt)
            .filter(number -> number >= from)
            .distinct()
            .toList();
    boolean affordable = (end - from) * pixels <= EXACT_PIXELS;
    return affordable || cheap.size() * THINNEST < exact.size() ? exact : cheap;
  }

  /** Empty if that frame cannot be read. */
  Optional<WorkingFrame> read(long number) {
    return held.computeIfAbsent(
        number, wanted -> Optional.ofNullable(source.read(wanted, settings)));
  }

  void dropBefore(long number) {
    held.headMap(number).clear();
    while (held.size() > 2 * MOST_SAMPLES) {
      held.pollLastEntry();
    }
  }
}
