package sparkrpca.frames;

import org.apache.spark.ml.image.ImageSchema;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.codec.Image;
import sparkrpca.vision.Frame;

/**
 * Spark's image struct: origin, height, width, nChannels, mode, data. The mode is OpenCV's type
 * number, of 8 or 16 unsigned bits; 1000 and 1002 stand for a colour {@link Frame}'s planes.
 */
@Internal
public final class ImageStruct {
  public static final StructType TYPE = ImageSchema.columnSchema();

  private static final int DEEP = 2;
  private static final int PER_CHANNEL = 8;
  private static final int PLANAR = 1000;

  private ImageStruct() {}

  public static Row toRow(String origin, Image image) {
    return RowFactory.create(
        origin, image.height(), image.width(), image.channels(), mode(image), image.data());
  }

  public static InternalRow toInternalRow(String origin, Image image) {
    return new GenericInternalRow(
        new Object[] {
          UTF8String.fromString(origin),
          image.height(),
          image.width(),
          image.channels(),
          mode(image),
          image.data()
        });
  }

  /** The picture in a struct; throws an {@link InputException} if its fields do not agree. */
  public static Image fromRow(Row struct) {
    String name =
        struct.isNullAt(0) || struct.getString(0).isEmpty() ? "an image" : struct.getString(0);
    for (int field = 1; field < TYPE.size(); field++) {
      if (struct.isNullAt(field)) {
        throw new InputException(name + " has no " + TYPE.fieldNames()[field]);
      }
    }
    int height = struct.getInt(1);
    int width = struct.getInt(2);
    int channels = struct.getInt(3);
    int mode = struct.getInt(4);
    if (mode < 0) {
      throw new InputException(name + " could not be decoded by its source");
    }
    Limits.checkFrame(name, width, height);
    Image image =
        new Image(
            width,
            height,
            channels,
            mode % PER_CHANNEL == DEEP,
            mode >= PLANAR,
            (byte[]) struct.get(5));
    if (mode != mode(image)
        || (channels != 3 && (image.planar() || (channels != 1 && channels != 4)))) {
      throw new InputException(
          "%s has mode %s with %s channels; grey, BGR and BGRA of 8 or 16 unsigned bits are read"
              .formatted(name, mode, channels));
    }
    long expected =
        image.planar()
            ? Frame.byteCount(width, height, true, image.deep())
            : (long) width * height * channels * (image.deep() ? 2 : 1);
    if (image.data().length != expected) {
      throw new InputException(
          "%s has %s bytes where %sx%s in mode %s takes %s"
              .formatted(name, image.data().length, width, height, mode, expected));
    }
    return image;
  }

  private static int mode(Image image) {
    return (image.planar() ? PLANAR : PER_CHANNEL * (image.channels() - 1))
        + (image.deep() ? DEEP : 0);
  }
}
