package sparkrpca.archive;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import sparkrpca.Internal;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.Tracks;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;

/** Frames' blobs as bytes, on their way from the stretches to {@link RecordingEvents}. */
@Internal
public final class Observations {
  private static final String KIND = "blobs";

  /** Pack at most so many frames at once, which bounds the memory of a long causal run. */
  public static final int PART_FRAMES = 5000;

  private Observations() {}

  /** A frame without the blobs that no tracker would look at. */
  public static Observation trimmed(Observation frame) {
    List<Blob> blobs = frame.blobs().stream().limit(Tracks.MOST_BLOBS).toList();
    return new Observation(frame.stamp(), frame.picture(), blobs, frame.changeLag());
  }

  public static SavedState pack(List<Observation> frames) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes)))) {
      for (Observation frame : frames) {
        write(frame, out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new SavedState(KIND).put("frames", frames.size()).put("packed", bytes.toByteArray());
  }

  /** Hands over the frames of a part in order. */
  public static void unpack(SavedState part, Timeline timeline, Consumer<Observation> next) {
    part.expect(KIND);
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
    Stamp stamp = Stamps.of(timeline, frame, Double.isNaN(time) ? null : time);
    return new Observation(stamp, picture, blobs, changeLag);
  }
}
