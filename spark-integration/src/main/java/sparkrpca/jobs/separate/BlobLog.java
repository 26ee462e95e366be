package sparkrpca.jobs.separate;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.Tracks;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;

/**
 * A recording's blobs, frame by frame, on their way from the stretches to the {@link EventTask}.
 */
final class BlobLog {
  private static final String KIND = "blobs";

  /** It bounds the memory of a long causal run. */
  private static final int PART_FRAMES = 5000;

  private final WorkFiles work;
  private final int recording;
  private final List<Observation> frames = new ArrayList<>();

  BlobLog(WorkFiles work, int recording) {
    this.work = work;
    this.recording = recording;
  }

  /** When and where a frame of a timeline was recorded. */
  static Stamp stamp(Timeline timeline, long frame, @Nullable Double time) {
    Timeline.Place place = timeline.place(frame, time);
    Instant clock = place.clock();
    return new Stamp(
        frame,
        time == null ? Double.NaN : time,
        clock == null ? Double.NaN : clock.toEpochMilli() / 1000.0,
        place.file(),
        place.fileTime() == null ? Double.NaN : place.fileTime());
  }

  /** Adds the next frame, in the recording's numbering. */
  void add(Observation frame) {
    List<Blob> blobs = frame.blobs().stream().limit(Tracks.MOST_BLOBS).toList();
    frames.add(new Observation(frame.stamp(), frame.picture(), blobs, frame.changeLag()));
    if (frames.size() == PART_FRAMES) {
      flush();
    }
  }

  void flush() {
    if (frames.isEmpty()) {
      return;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      for (Observation frame : frames) {
        write(frame, out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    work.writeBlobs(
        recording,
        frames.get(0).stamp().frame(),
        new SavedState(KIND).put("frames", frames.size()).put("packed", bytes.toByteArray()));
    frames.clear();
  }

  /** Hands over, in order, all that was written of the recording. */
  void replay(Timeline timeline, Consumer<Observation> next) {
    for (String path : work.blobFiles(recording)) {
      SavedState part = work.read(path).expect(KIND);
      try (DataInputStream in =
          new DataInputStream(
              new BufferedInputStream(
                  new InflaterInputStream(new ByteArrayInputStream(part.getBytes("packed")))))) {
        for (long left = part.getLong("frames"); left > 0; left--) {
          next.accept(read(in, timeline));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static void write(Observation frame, DataOutputStream out) throws IOException {
    out.writeLong(frame.stamp().frame());
    out.writeDouble(frame.stamp().time());
    Picture picture = frame.picture();
    writeAll(out, picture.width(), picture.height(), frame.changeLag(), frame.blobs().size());
    for (Blob blob : frame.blobs()) {
      writeAll(out, blob.x(), blob.y(), blob.width(), blob.height(), blob.area());
    }
  }

  private static void writeAll(DataOutputStream out, int... numbers) throws IOException {
    for (int number : numbers) {
      out.writeInt(number);
    }
  }

  private static Observation read(DataInputStream in, Timeline timeline) throws IOException {
    long frame = in.readLong();
    double time = in.readDouble();
    Picture picture = new Picture(in.readInt(), in.readInt());
    int changeLag = in.readInt();
    List<Blob> blobs = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      blobs.add(new Blob(in.readInt(), in.readInt(), in.readInt(), in.readInt(), in.readInt()));
    }
    Stamp stamp = stamp(timeline, frame, Double.isNaN(time) ? null : time);
    return new Observation(stamp, picture, blobs, changeLag);
  }
}
