package sparkrpca.jobs.separate;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.jobs.CameraFiles;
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

  private final Path file;
  private final VideoWriter writer;
  private double start = Double.NaN;

  Overlay(RecordedStream stream, Scratch scratch) {
    double scale = Math.min(1, (double) LONGEST_SIDE / Math.max(stream.width(), stream.height()));
    file = scratch.folder().resolve("overlay.mp4");
    writer =
        new VideoWriter(
            file, (int) (scale * stream.width()), (int) (scale * stream.height()), QUANTISER);
  }

  void add(long frame, @Nullable Double time, Separation found) {
    double seconds = time == null ? frame / FRAME_RATE : time;
    start = Double.isNaN(start) ? seconds : start;
    writer.write(Shot.overlay(found), seconds - start);
  }

  /** Stores the part, and returns its path by its starting second. */
  SortedMap<Double, String> finish(CameraFiles files, long firstFrame) {
    SortedMap<Double, String> parts = new TreeMap<>();
    if (!Double.isNaN(start)) {
      writer.finish();
      String path = Storage.child(files.overlayParts(), firstFrame + ".mp4");
      files.out().storage().write(path, out -> Files.copy(file, out));
      parts.put(start, path);
    }
    return parts;
  }

  /** Joins the parts. They are left in place, since the task may run again. */
  static void join(CameraFiles files, SortedMap<Double, String> parts) {
    try (Scratch scratch = Scratch.create()) {
      Path joined = scratch.folder().resolve("overlay.mp4");
      VideoWriter.join(files.out().storage(), parts, joined);
      files.out().storage().write(files.overlay(), out -> Files.copy(joined, out));
    }
  }

  @Override
  public void close() {
    writer.close();
  }
}
