package sparkrpca.streaming;

import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.events.EventTracker;
import sparkrpca.frames.ImageStruct;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;

/**
 * One camera's separator and event tracker, fed from a DataFrame's cells. It holds native memory
 * until closed.
 */
@Internal
public final class CameraModel implements AutoCloseable {
  /** The type of a column of blobs. */
  public static final DataType BLOBS =
      DataTypes.createArrayType(
          new StructType()
              .add("x", DataTypes.IntegerType)
              .add("y", DataTypes.IntegerType)
              .add("width", DataTypes.IntegerType)
              .add("height", DataTypes.IntegerType)
              .add("area", DataTypes.IntegerType));

  private static final String KIND = "camera";
  private static final String TRACKER = "events";

  private final Separator separator;
  private final EventTracker tracker;
  private @Nullable ImageDecoder decoder;

  public CameraModel(Separator separator) {
    this.separator = separator;
    tracker = new EventTracker(separator.settings().holdFrames());
  }

  /** The camera that {@link #save} described. Release 1.0 saved no tracker, so one starts. */
  public CameraModel(SavedState saved) {
    separator = restore(saved);
    tracker =
        saved.has(TRACKER)
            ? EventTracker.restore(saved.getChild(TRACKER))
            : new EventTracker(separator.settings().holdFrames());
  }

  /** What to give each separated frame, for its tracks and events. */
  public EventTracker tracker() {
    return tracker;
  }

  /** The separator in what {@link #save} gave. */
  public static Separator restore(SavedState state) {
    return Separator.restore(state.expect(KIND).getChild("separator"));
  }

  /** Blobs as a cell of type {@link #BLOBS}. */
  public static Row[] toCell(List<Blob> blobs) {
    return blobs.stream()
        .map(b -> RowFactory.create(b.x(), b.y(), b.width(), b.height(), b.area()))
        .toArray(Row[]::new);
  }

  public static List<Blob> fromCell(List<Row> blobs) {
    return blobs.stream()
        .map(b -> new Blob(b.getInt(0), b.getInt(1), b.getInt(2), b.getInt(3), b.getInt(4)))
        .toList();
  }

  /** Separates an image struct, or the bytes of an image file that is called {@code name}. */
  public Separation next(@Nullable Object picture, String name) {
    // Spark only raises a flag to end a cancelled task, or the slower of two attempts.
    TaskContext.get().killTaskIfInterrupted();
    return separator.next(frame(picture, name));
  }

  /** A state to which the caller may add fields. */
  public SavedState save() {
    return new SavedState(KIND).put("separator", separator.save()).put(TRACKER, tracker.save());
  }

  @Override
  public void close() {
    if (decoder != null) {
      decoder.close();
      decoder = null;
    }
  }

  private Frame frame(@Nullable Object picture, String name) {
    if (picture instanceof Row struct) {
      return ImageStruct.fromRow(struct).toFrame();
    } else if (picture instanceof byte[] file) {
      decoder = decoder == null ? new ImageDecoder(Image.Layout.PLANES) : decoder;
      return decoder.decode(file, name).toFrame();
    }
    throw new InputException(name + " is null");
  }
}
