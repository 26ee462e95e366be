package sparkrpca.frames;

import java.io.Serializable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.watch.ReadUnit;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.JavaSerialized;

/**
 * Frames of video that cross a shuffle undecoded. Each is an image struct without pixels, and the
 * first of a piece holds the piece's index instead. The task that has the camera's model decodes
 * them, in order, with one of these.
 */
@Internal
public final class VideoReferences implements AutoCloseable {
  private record Indexed(ReadUnit.Video piece, VideoIndex index) implements Serializable {}

  private final Storage storage;
  private ReadUnit.@Nullable Video piece;
  private @Nullable FrameReader reader;

  public VideoReferences(Storage storage) {
    this.storage = storage;
  }

  /** The struct for the frame at a position in a piece. */
  static InternalRow to(ReadUnit.Video piece, VideoIndex index, int position) {
    byte[] data = position == 0 ? JavaSerialized.pack(new Indexed(piece, index)) : new byte[0];
    return ImageStruct.toInternalRow("", new Image(0, 0, 1, false, false, data));
  }

  /** Decodes the stream's frame with this number, and gives it the stream's time. */
  public DecodedFrame read(Row struct, long number) {
    byte[] data = struct.getAs("data");
    if (data.length > 0) {
      close();
      Indexed next = (Indexed) JavaSerialized.unpack(data);
      piece = next.piece;
      reader = new VideoClip(piece.stream(), next.index).reader(storage, Image.Layout.PLANES);
    }
    if (piece == null || reader == null) {
      throw new InputException("the frames before it in its video are missing");
    }
    return inStream(piece, reader, number - piece.first());
  }

  /** A frame of a piece's file, with the stream's number, time and name for it. */
  static DecodedFrame inStream(ReadUnit.Video piece, FrameReader reader, long inFile) {
    DecodedFrame read = reader.read(inFile);
    long number = piece.first() + inFile;
    String name = DecodedFrame.nameOf(number);
    if (read == null) {
      String problem = piece.file() + " changed while it was being read";
      return new DecodedFrame(number, null, piece.file(), name, null, problem);
    }
    Double time = read.time() == null ? null : piece.start() + read.time();
    return new DecodedFrame(number, time, read.source(), name, read.image(), read.problem());
  }

  @Override
  public void close() {
    if (reader != null) {
      reader.close();
      reader = null;
    }
  }
}
