package sparkrpca.frames.recordings;

import java.io.Serializable;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Bisection;
import sparkrpca.frames.clock.Seconds;

/**
 * Where and when a sequence's frames were recorded: their files, and the wall clock.
 *
 * @param segments in order; there is at least one
 * @param source where the wall-clock times come from; the first in its order, if files differ
 * @param knownZone the zone to show times in; null if the camera's clock is all that is known
 */
@Internal
public record Timeline(List<Segment> segments, ClockSource source, @Nullable ZoneId knownZone)
    implements Serializable {

  private static final DateTimeFormatter LOCAL =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS", Locale.ROOT);
  private static final DateTimeFormatter ZONED =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSxxx", Locale.ROOT);

  /**
   * The frames that come from one video file, stack or photograph.
   *
   * @param start the sequence's time at the first of them
   * @param seconds how long they last; 0 for a photograph, and for a stack without a frame rate
   * @param skipped seconds of the file that come before them and were left out
   * @param clock the wall clock at the first of them, if known
   */
  public record Segment(
      String file,
      long firstFrame,
      long frames,
      double start,
      double seconds,
      double skipped,
      @Nullable Instant clock)
      implements Serializable {

    static Segment ofPhotograph(String file, long frame, double time, @Nullable Instant clock) {
      return new Segment(file, frame, 1, time, 0, 0, clock);
    }

    Segment moved(long byFrames, double bySeconds) {
      return new Segment(
          file, firstFrame + byFrames, frames, start + bySeconds, seconds, skipped, clock);
    }
  }

  /**
   * Where a frame is.
   *
   * @param fileTime seconds from its file's first frame; null for a photograph
   * @param clock null if unknown
   */
  public record Place(String file, @Nullable Double fileTime, @Nullable Instant clock) {}

  /**
   * Two videos of which the second does not start when the first ends.
   *
   * @param frame the first one after it
   * @param ended when the file before it ends
   * @param resumed when the file after it starts
   */
  public record Break(long frame, Instant ended, Instant resumed, String before, String after) {

    /** How long a gap lasts; negative for an overlap. */
    public double seconds() {
      return Seconds.between(ended, resumed);
    }
  }

  /**
   * Where a frame is.
   *
   * @param time the frame's own; without it, the frames of a file are taken to be evenly spaced
   */
  public Place place(long frame, @Nullable Double time) {
    Segment segment = segmentAt(frame);
    long before = frame - segment.firstFrame;
    if (segment.seconds == 0) {
      return new Place(segment.file, null, before == 0 ? segment.clock : null);
    }
    double since = time == null ? before * segment.seconds / segment.frames : time - segment.start;
    return new Place(
        segment.file,
        tidy(segment.skipped + since),
        segment.clock == null ? null : rounded(Seconds.after(segment.clock, since)));
  }

  /** The segment that holds a frame. */
  public Segment segmentAt(long frame) {
    return segments.get(positionOf(frame));
  }

  /** The first wall-clock time that is known, if any is. */
  public @Nullable Instant start() {
    return segments.stream().map(Segment::clock).filter(Objects::nonNull).findFirst().orElse(null);
  }

  /** When the last file whose time is known ends, if there is one. */
  public @Nullable Instant end() {
    for (int i = segments.size() - 1; i >= 0; i--) {
      Segment segment = segments.get(i);
      if (segment.clock != null) {
        return Seconds.after(segment.clock, segment.seconds);
      }
    }
    return null;
  }

  /** The zone in which an instant reads as the camera's clock did. */
  public ZoneId zone() {
    return knownZone == null ? ZoneOffset.UTC : knownZone;
  }

  /** A wall-clock time in ISO 8601, with its offset only if that is known; empty for null. */
  public String iso(@Nullable Instant clock) {
    return clock == null
        ? ""
        : (knownZone == null ? LOCAL : ZONED).format(rounded(clock).atZone(zone()));
  }

  /** The gaps and overlaps, in order. */
  public List<Break> breaks() {
    List<Break> breaks = new ArrayList<>();
    for (int i = 1; i < segments.size(); i++) {
      Segment before = segments.get(i - 1);
      Segment next = segments.get(i);
      if (before.seconds > 0 && before.clock != null && next.clock != null) {
        Instant ended = rounded(Seconds.after(before.clock, before.seconds));
        if (Math.abs(Seconds.between(ended, next.clock)) >= Seconds.SLACK) {
          breaks.add(new Break(next.firstFrame, ended, next.clock, before.file, next.file));
        }
      }
    }
    return breaks;
  }

  /** The part that holds frames {@code from} to {@code to}, the latter excluded. */
  Timeline slice(long from, long to) {
    return with(segments.subList(positionOf(from), positionOf(Math.max(from, to - 1)) + 1));
  }

  Timeline with(List<Segment> others) {
    return new Timeline(List.copyOf(others), source, knownZone);
  }

  private int positionOf(long frame) {
    return Bisection.last(segments, segment -> segment.firstFrame <= frame);
  }

  /** To the nearest millisecond, which is all that is shown. */
  private static Instant rounded(Instant clock) {
    return clock.plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS);
  }

  /** A time less the rounding error of having had a file's start added and taken away. */
  static double tidy(double seconds) {
    return Math.rint(seconds * 1e7) / 1e7;
  }
}
