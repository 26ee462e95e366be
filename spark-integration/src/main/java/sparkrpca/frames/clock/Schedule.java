package sparkrpca.frames.clock;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.layouts.ClockReading;

/**
 * One camera's files on one axis of time. Every file has a place on it, so that it can be ordered
 * and selected; only a place that is {@code known} is ever shown as a wall-clock time.
 *
 * @param slots one for each file, in the order given
 * @param origin the time of the recording's first frame, from which offsets count
 * @param zone to show times in; null if only the face of the camera's clock is known
 * @param doubts what could not be settled, each as the end of a sentence about the camera
 */
@Internal
public record Schedule(
    List<Slot> slots, Instant origin, @Nullable ZoneId zone, List<String> doubts) {

  private static final String DAY_OR_MONTH =
      "has dates that can be read day first or month first, so it has no wall-clock times; give --start-time";
  private static final String WHICH_HOUR =
      "has files in the hour that was repeated when the clocks went back, and nothing tells which time round, so they have no wall-clock times";

  /** When a file starts, and whether that is the wall clock or only the best guess. */
  public record Slot(Instant start, boolean known) {}

  /**
   * Places files by their own times, and those without after the file before them.
   *
   * @param first the time of the camera's first file, if that is not among them
   * @param written gives when a file was last written, if that can be found out
   */
  public static Schedule of(
      List<Dated> files,
      @Nullable ClockReading first,
      ClockSettings settings,
      Function<String, Optional<Instant>> written) {
    @Nullable Instant[] settled = RepeatedHour.settle(files, settings.reckoning(), written);
    Set<String> doubts = new LinkedHashSet<>();
    List<Slot> slots = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      Dated file = files.get(i);
      ClockReading reading = file.reading();
      Instant sure = settled[i];
      if (i > 0 && (reading == null || isLaterPart(file, files.get(i - 1)))) {
        Dated before = files.get(i - 1);
        boolean follows =
            before.seconds() > 0
                && (file.part() < 0 || file.part() == before.part() + 1)
                && (reading != null || before.reading() == null);
        Instant start = Seconds.after(slots.get(i - 1).start, before.seconds());
        slots.add(new Slot(start, follows && slots.get(i - 1).known));
      } else if (reading == null) {
        slots.add(new Slot(leadIn(files, settings), settings.start() != null));
      } else {
        Instant start = sure == null ? reading.earlier(settings.reckoning()) : sure;
        boolean clear = reading.certain() || settings.start() != null;
        slots.add(new Slot(start, sure != null && clear));
        if (!clear) {
          doubts.add(DAY_OR_MONTH);
        } else if (sure == null) {
          doubts.add(WHICH_HOUR);
        }
      }
    }
    Instant origin =
        first == null
            ? slots.stream().map(Slot::start).min(Comparator.naturalOrder()).orElseThrow()
            : first.earlier(settings.reckoning());
    return new Schedule(slots, origin, zoneOf(files, settings), List.copyOf(doubts))
        .startingAt(settings);
  }

  /** The instant that a bound stands for; {@code end} takes the later of a repeated hour. */
  public Instant at(Bound bound, boolean end) {
    ClockReading clock = bound.clock();
    if (clock == null) {
      return Seconds.after(origin, bound.seconds());
    } else if (zone == null && clock.offset() != null) {
      throw new IllegalArgumentException(
          bound.words() + " has an offset from UTC, but the footage states none; give --timezone");
    }
    ZoneId shown = zone == null ? ZoneOffset.UTC : zone;
    return end ? clock.later(shown) : clock.earlier(shown);
  }

  /** A camera that splits a recording may stamp every part with the time of the first. */
  private static boolean isLaterPart(Dated file, Dated before) {
    return file.part() >= 0
        && file.reading() != null
        && before.reading() != null
        && before.seconds() > 0
        && Duration.between(before.reading().local(), file.reading().local()).abs().toMillis()
            < Math.min(1000, 500 * before.seconds());
  }

  /** Where files without times start, so that they end at the first that has one. */
  private static Instant leadIn(List<Dated> files, ClockSettings settings) {
    double seconds = 0;
    for (Dated file : files) {
      if (file.reading() != null) {
        return Seconds.after(file.reading().earlier(settings.reckoning()), -seconds);
      }
      seconds += file.seconds();
    }
    return Instant.EPOCH;
  }

  private static @Nullable ZoneId zoneOf(List<Dated> files, ClockSettings settings) {
    if (settings.zone() != null) {
      return settings.zone();
    } else if (settings.start() != null) {
      return settings.start().offset();
    }
    List<ClockReading> readings =
        files.stream().map(Dated::reading).filter(Objects::nonNull).toList();
    return readings.isEmpty() || readings.stream().anyMatch(reading -> reading.offset() == null)
        ? null
        : readings.get(0).offset();
  }

  /** Moves all files together, so that a camera whose clock is wrong keeps its gaps. */
  private Schedule startingAt(ClockSettings settings) {
    if (settings.start() == null) {
      return this;
    }
    Instant start = settings.start().earlier(settings.reckoning());
    Duration shift = Duration.between(origin, start);
    List<Slot> moved =
        slots.stream().map(slot -> new Slot(slot.start.plus(shift), slot.known)).toList();
    return new Schedule(moved, start, zone, doubts);
  }
}
