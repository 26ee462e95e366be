package sparkrpca.archive;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.frames.recordings.Timeline;

/** Between a timeline's times and a {@link Stamp}'s, which are seconds with NaN for unknown. */
@Internal
public final class Stamps {
  private Stamps() {}

  /** When and where a frame of a timeline was recorded. */
  public static Stamp of(Timeline timeline, long frame, @Nullable Double time) {
    Timeline.Place place = timeline.place(frame, time);
    Instant clock = place.clock();
    return new Stamp(
        frame,
        time == null ? Double.NaN : time,
        clock == null ? Double.NaN : clock.toEpochMilli() / 1000.0,
        place.file(),
        place.fileTime() == null ? Double.NaN : place.fileTime());
  }

  /** Its wall clock; null if that is unknown. */
  public static @Nullable Instant clock(Stamp stamp) {
    return Double.isNaN(stamp.clock())
        ? null
        : Instant.ofEpochMilli(Math.round(1000 * stamp.clock()));
  }

  /** Seconds as an event's columns give them. */
  public static double toMillisecond(double seconds) {
    return Math.rint(1000 * seconds) / 1000;
  }
}
