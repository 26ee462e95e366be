package sparkrpca.jobs.separate.stretches;

import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.report.digest.Shot;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.Scratch;
import sparkrpca.vision.Separation;

/** One task's part of a stream's overlay video. */
final class Overlay implements AutoCloseable {
  private static final int LONGEST_SIDE = 960;
  private static final int QUANTISER = 26;

  /** Images without times are shown at this rate. */
  private static final double FRAME_RATE = 25;

  private final String path;
  private final Path file;
  private final VideoWriter writer;
  private final OverlayTimes times;
  private double start = Double.NaN;

  /** A part that is to be stored at this path. */
  Overlay(Recording recording, RecordedStream stream, String path, Scratch scratch) {
    this.path = path;
    times = new OverlayTimes(recording, stream);
    double scale = Math.min(1, (double) LONGEST_SIDE / Math.max(stream.width(), stream.height()));
    file = scratch.folder().resolve("overlay.mp4");
    writer =
        new VideoWriter(
            file, (int) (scale * stream.width()), (int) (scale * stream.height()), QUANTISER);
  }

  void add(long frame, @Nullable Double time, Separation found) {
    double seconds = time == null ? frame / FRAME_RATE : time;
    start = Double.isNaN(start) ? seconds : start;
    writer.write(Shot.overlay(found), times.at(seconds) - times.at(start));
  }

  /** Stores the part, and returns the stream's time at its start; NaN if it has no frame. */
  double finish(Storage storage) {
    if (!Double.isNaN(start)) {
      writer.finish();
      storage.write(path, out -> Files.copy(file, out));
    }
    return start;
  }

  @Override
  public void close() {
    writer.close();
  }
}
