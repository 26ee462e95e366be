package sparkrpca.frames.clock;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.layouts.ClockReading;

/**
 * When the clocks go back, an hour's names stand for two times. Tells which is meant from what else
 * is known, in this order: the order of numbered files, when a file was last written, and whether
 * it joins on to a file whose time is sure.
 */
final class RepeatedHour {

  /** Files that miss each other by less than this are taken to join on. */
  private static final double JOIN_SECONDS = 10;

  /** A file is last written within this of its end, unless it has been copied since. */
  private static final double WRITTEN_SECONDS = 600;

  private static final Duration NEAR = Duration.ofHours(2);

  private final List<Dated> files;
  private final ZoneId zone;
  private final @Nullable Instant[] times;
  private final List<Integer> open = new ArrayList<>();

  private RepeatedHour(List<Dated> files, ZoneId zone) {
    this.files = files;
    this.zone = zone;
    times = new Instant[files.size()];
    for (int i = 0; i < times.length; i++) {
      ClockReading reading = files.get(i).reading();
      if (reading != null && reading.earlier(zone).equals(reading.later(zone))) {
        times[i] = reading.earlier(zone);
      } else if (reading != null) {
        open.add(i);
      }
    }
  }

  /**
   * Each file's start; null if it has no reading, or if that cannot be settled.
   *
   * @param written gives when a file was last written, if that can be found out
   */
  static @Nullable Instant[] settle(
      List<Dated> files, ZoneId zone, Function<String, Optional<Instant>> written) {
    RepeatedHour hour = new RepeatedHour(files, zone);
    hour.byOrder();
    hour.byWriting(written);
    hour.byJoins();
    return hour.times;
  }

  /** Where files are in order by their numbers, the clock is seen to step back. */
  private void byOrder() {
    for (int i : open) {
      boolean stepsBack =
          Collections.binarySearch(open, i - 1) >= 0
              && reading(i).local().isBefore(reading(i - 1).local());
      if (stepsBack) {
        for (int other : open) {
          if (reading(other).local().toLocalDate().equals(reading(i).local().toLocalDate())) {
            times[other] = other < i ? earlier(other) : later(other);
          }
        }
      }
    }
    open.removeIf(i -> times[i] != null);
  }

  private void byWriting(Function<String, Optional<Instant>> written) {
    for (int i : open) {
      Optional<Instant> when = written.apply(files.get(i).file());
      for (Instant start : List.of(earlier(i), later(i))) {
        if (when.isPresent() && near(end(i, start), when.get(), WRITTEN_SECONDS)) {
          times[i] = start;
        }
      }
    }
    open.removeIf(i -> times[i] != null);
  }

  private void byJoins() {
    // Photographs join on to nothing.
    open.removeIf(i -> files.get(i).seconds() == 0);
    Set<Integer> first = chain(true);
    Set<Integer> second = chain(false);
    if (first.isEmpty() || second.isEmpty()) {
      acrossTheChange(first, second);
    }
    for (int i : open) {
      if (first.contains(i) != second.contains(i)) {
        times[i] = first.contains(i) ? earlier(i) : later(i);
      }
    }
  }

  /** The files that follow on from before the hour, or that lead up to after it. */
  private Set<Integer> chain(boolean forwards) {
    Set<Integer> chain = new HashSet<>();
    for (int i = 0; !open.isEmpty() && i < times.length; i++) {
      Instant sure = times[i];
      Instant edge = sure != null && forwards ? end(i, sure) : sure;
      if (edge != null && isNearTheHour(edge)) {
        follow(edge, forwards, forwards, chain);
      }
    }
    return chain;
  }

  /**
   * Footage that starts or ends within the two hours still shows the change, if it runs across it.
   */
  private void acrossTheChange(Set<Integer> first, Set<Integer> second) {
    for (int i : open) {
      Set<Integer> after = new HashSet<>();
      follow(end(i, earlier(i)), true, false, after);
      if (!after.isEmpty() && !after.contains(i)) {
        second.addAll(after);
        first.add(i);
        follow(earlier(i), false, true, first);
      }
    }
  }

  /**
   * Adds the file that joins on best at an instant, then the one that joins on to it, and so on.
   */
  private void follow(Instant from, boolean forwards, boolean early, Set<Integer> chain) {
    for (Instant at = from; ; ) {
      int best = -1;
      double least = JOIN_SECONDS;
      for (int i : open) {
        Instant start = early ? earlier(i) : later(i);
        double miss = Math.abs(Seconds.between(at, forwards ? start : end(i, start)));
        if (miss < Math.min(least, files.get(i).seconds() / 2 + Seconds.SLACK)
            && !chain.contains(i)) {
          best = i;
          least = miss;
        }
      }
      if (best < 0) {
        return;
      }
      chain.add(best);
      Instant start = early ? earlier(best) : later(best);
      at = forwards ? end(best, start) : start;
    }
  }

  private boolean isNearTheHour(Instant time) {
    ZoneOffsetTransition next = zone.getRules().nextTransition(time.minus(NEAR));
    return next != null && next.getInstant().isBefore(time.plus(NEAR));
  }

  private ClockReading reading(int file) {
    return Objects.requireNonNull(files.get(file).reading());
  }

  private Instant earlier(int file) {
    return reading(file).earlier(zone);
  }

  private Instant later(int file) {
    return reading(file).later(zone);
  }

  private Instant end(int file, Instant start) {
    return Seconds.after(start, files.get(file).seconds());
  }

  private static boolean near(Instant a, Instant b, double seconds) {
    return Math.abs(Seconds.between(a, b)) < seconds;
  }
}
