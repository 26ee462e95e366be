package sparkrpca.jobs.clips;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;

/**
 * An event that is to be cut out, in its recording's frame numbers and times.
 *
 * @param path of the MP4, relative to the output folder
 * @param start the time of its first frame; null for images without a frame rate
 * @param end likewise for its last
 */
@Internal
public record ClipOrder(
    String path, long first, long last, @Nullable Double start, @Nullable Double end)
    implements Serializable {

  /** How much is shown before and after an event. */
  static final double MARGIN_SECONDS = 2;

  /** Lets a frame that is exactly at the margin in, whatever the rounding of its time. */
  static final double ROUNDING_SECONDS = 1e-4;

  /** Frames without any time are shown at this rate. */
  static final double FRAME_RATE = 25;

  /** The order for an event that is in a stream's own numbers and times. */
  public static ClipOrder of(String path, Event event, RecordedStream stream) {
    boolean timed = !Double.isNaN(event.first().time());
    return new ClipOrder(
        path,
        stream.inRecording(event.first().frame()),
        stream.inRecording(event.last().frame()),
        timed ? stream.start() + event.first().time() : null,
        timed ? stream.start() + event.last().time() : null);
  }

  /** The frame from which to read. */
  long from(Recording recording) {
    return start == null
        ? Math.max(0, first - margin(recording, first))
        : recording.keyFrameBefore(start - MARGIN_SECONDS);
  }

  /** The end of the slice that is needed. A video's reader goes on from its last keyframe there. */
  long to(Recording recording) {
    return end == null
        ? Math.min(recording.frames(), last + margin(recording, last) + 1)
        : Math.max(last, recording.keyFrameBefore(end + MARGIN_SECONDS + ROUNDING_SECONDS)) + 1;
  }

  /** Dated photographs may be hours apart, so only the one to either side is shown. */
  private static long margin(Recording recording, long frame) {
    boolean dated = recording.timeline().place(frame, null).clock() != null;
    return dated ? 1 : Math.round(MARGIN_SECONDS * FRAME_RATE);
  }
}
