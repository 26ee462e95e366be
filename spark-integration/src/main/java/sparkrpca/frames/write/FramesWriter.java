package sparkrpca.frames.write;

import static org.apache.spark.sql.functions.coalesce;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.frames.ImageStruct;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.storage.Storage;

/**
 * {@code write.format("frames")}: a column of pictures as {@code <stream>/<frame>.png}, or as
 * {@code <stream>.mp4}. Each task writes the pictures that it has. A file's name follows from its
 * row, so a second attempt replaces it. No file is ever deleted, since the folder may be the user's
 * footage.
 */
@Internal
public final class FramesWriter {
  public static final Set<String> OPTIONS = Set.of("column", "encoding", "fps");

  private static final List<String> ENCODINGS = List.of("png", "jpg", "mp4");

  /** Frames without times are shown at this rate. */
  private static final double FRAME_RATE = 25;

  private FramesWriter() {}

  /**
   * Writes the rows whose picture is not null.
   *
   * @param rate the frames a second of a video, or 0 to go by the times
   */
  public static void write(
      Dataset<Row> data,
      Storage storage,
      String path,
      SaveMode mode,
      double rate,
      CaseInsensitiveStringMap options) {
    String encoding = options.getOrDefault("encoding", "png").toLowerCase(Locale.ROOT);
    if (!ENCODINGS.contains(encoding)) {
      throw new IllegalArgumentException(
          "encoding is '%s'; it must be one of %s"
              .formatted(encoding, String.join(", ", ENCODINGS)));
    }
    Dataset<Row> rows = pictures(data, options.getOrDefault("column", ""), rate);
    String folder = storage.qualify(path);
    boolean taken =
        storage
            .stat(folder)
            .filter(it -> !it.folder() || !storage.list(folder).isEmpty())
            .isPresent();
    if (taken && mode == SaveMode.Ignore) {
      return;
    } else if (taken && mode == SaveMode.ErrorIfExists) {
      throw new InputException(
          path + " is not an empty folder; give another, or the mode overwrite or append");
    }
    if (encoding.equals("mp4")) {
      new VideoParts(storage, folder, mode != SaveMode.Append).write(rows);
    } else {
      rows.javaRDD().foreach(row -> writeImage(storage, folder, Picture.of(row), encoding));
    }
  }

  /** The columns that {@link Picture#of} reads. */
  private static Dataset<Row> pictures(Dataset<Row> data, String column, double rate) {
    List<String> names = List.of(data.columns());
    if (!names.contains(Picture.FRAME)) {
      throw new IllegalArgumentException(
          "the rows have no column 'frame' to number their pictures; they have " + names);
    }
    Column frame = col(Picture.FRAME).cast(DataTypes.LongType);
    Column steady = frame.divide(rate > 0 ? rate : FRAME_RATE);
    boolean timed =
        rate == 0
            && names.contains("time")
            && data.schema().apply("time").dataType().equals(DataTypes.DoubleType);
    Column picture = col("`" + pictureColumn(data.schema(), column).replace("`", "``") + "`");
    return data.select(
            (names.contains(Picture.STREAM) ? col(Picture.STREAM) : lit("frames"))
                .cast(DataTypes.StringType)
                .as(Picture.STREAM),
            frame.as(Picture.FRAME),
            timed ? coalesce(col("time"), steady) : steady,
            picture.as("picture"))
        .where(col("picture").isNotNull());
  }

  private static String pictureColumn(StructType schema, String wanted) {
    List<String> images =
        Arrays.stream(schema.fields())
            .filter(field -> ImageStruct.TYPE.sameType(field.dataType()))
            .map(StructField::name)
            .toList();
    if (images.contains(wanted) || (wanted.isEmpty() && images.size() == 1)) {
      return wanted.isEmpty() ? images.get(0) : wanted;
    }
    throw new IllegalArgumentException(
        images.isEmpty()
            ? "the rows have no image column to write"
            : "set column to the one to write: " + String.join(", ", images));
  }

  private static void writeImage(Storage storage, String folder, Picture picture, String encoding) {
    String name = picture.stream() + "/" + DecodedFrame.nameOf(picture.frame()) + "." + encoding;
    Image image = picture.image();
    byte[] file;
    if (encoding.equals("png")) {
      file =
          isMask(image)
              ? MaskPng.encode(image.data(), image.width(), image.height())
              : ImageEncoder.encode(ImageEncoder.picture(image), "png");
    } else if (image.deep()) {
      throw new InputException(name + " has 16 bits, which JPEG cannot hold; write png");
    } else {
      file = ImageEncoder.jpeg(image.toFrame());
    }
    storage.write(Storage.child(folder, name), file);
  }

  private static boolean isMask(Image image) {
    byte[] values = image.data();
    return image.channels() == 1
        && !image.deep()
        && IntStream.range(0, values.length).allMatch(i -> values[i] == 0 || values[i] == -1);
  }
}
