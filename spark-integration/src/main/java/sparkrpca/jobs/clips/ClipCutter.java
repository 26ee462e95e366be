package sparkrpca.jobs.clips;

import static sparkrpca.jobs.clips.ClipOrder.ROUNDING_SECONDS;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.Excerpt;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.clock.Seconds;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.storage.Storage;

/** Cuts one event out of a recording: by copying packets if that plays, and else by encoding. */
record ClipCutter(Storage storage, Recording recording, ClipOrder order) {

  private static final int LONGEST_SIDE = 1920;
  private static final int QUANTISER = 26;

  /** A photograph is shown for as long as it took until the next, but no longer than this. */
  private static final double LONGEST_STILL_SECONDS = 0.5;

  /** Writes a local MP4; false if none of the frames can be read. */
  boolean cut(Path file) {
    Double start = order.start();
    Double end = order.end();
    if (start == null || end == null) {
      return encode(file, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, order.to(recording));
    }
    double from = start - ClipOrder.MARGIN_SECONDS;
    double to = end + ClipOrder.MARGIN_SECONDS + ROUNDING_SECONDS;
    List<Excerpt.Span> spans = spans(from, to);
    if (spans.isEmpty()) {
      return encode(file, from - ROUNDING_SECONDS, to, order.to(recording));
    }
    return Excerpt.copy(storage, spans, file)
        || encode(file, from - ROUNDING_SECONDS, to, recording.frames());
  }

  /** The parts of files between two times of the recording; empty unless they are video. */
  private List<Excerpt.Span> spans(double from, double to) {
    List<Excerpt.Span> spans = new ArrayList<>();
    for (Recording.Part part : recording.parts()) {
      if (!(part.clip() instanceof VideoClip video)) {
        return List.of();
      }
      Timeline.Segment segment = recording.timeline().segmentAt(part.first());
      double begin = Math.max(from, segment.start());
      double end = Math.min(to, segment.start() + segment.seconds());
      if (end - begin > 2 * ROUNDING_SECONDS) {
        spans.add(new Excerpt.Span(video.index(), begin - part.start(), end - part.start()));
      }
    }
    return spans;
  }

  private boolean encode(Path file, double from, double to, long endFrame) {
    VideoWriter writer = null;
    try (FrameReader reader = recording.reader(storage, Image.Layout.PLANES)) {
      DecodedFrame before = null;
      double shownAt = 0;
      for (long number = order.from(recording); number < endFrame; number++) {
        DecodedFrame frame = reader.read(number);
        if (frame == null || (frame.time() != null && frame.time() >= to)) {
          break;
        }
        Image image = frame.image();
        if (image != null && (frame.time() == null || frame.time() >= from)) {
          writer = writer == null ? writerFor(file, image) : writer;
          shownAt += before == null ? 0 : secondsBetween(before, frame);
          writer.write(image, shownAt);
          before = frame;
        }
      }
      if (writer != null) {
        writer.finish();
      }
      return writer != null;
    } finally {
      if (writer != null) {
        writer.close();
      }
    }
  }

  /** How long one frame is shown before the next. A gap between files is not sat through. */
  private double secondsBetween(DecodedFrame before, DecodedFrame next) {
    Timeline timeline = recording.timeline();
    if (before.time() != null && next.time() != null) {
      Timeline.Segment file = timeline.segmentAt(before.number());
      double until =
          file.seconds() > 0 ? Math.min(next.time(), file.start() + file.seconds()) : next.time();
      return until - before.time();
    }
    Instant first = timeline.place(before.number(), null).clock();
    Instant second = timeline.place(next.number(), null).clock();
    double seconds = first == null || second == null ? 0 : Seconds.between(first, second);
    if (first != null && seconds <= 0) {
      // A burst of photographs within one second of the camera's clock.
      return LONGEST_STILL_SECONDS;
    }
    return Math.max(1 / ClipOrder.FRAME_RATE, Math.min(LONGEST_STILL_SECONDS, seconds));
  }

  private static VideoWriter writerFor(Path file, Image image) {
    double scale = Math.min(1, (double) LONGEST_SIDE / Math.max(image.width(), image.height()));
    return new VideoWriter(
        file, (int) (scale * image.width()), (int) (scale * image.height()), QUANTISER);
  }
}
