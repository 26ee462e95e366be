package sparkrpca.frames.write;

import org.apache.spark.sql.Row;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.frames.ImageStruct;

/** A row that is to be written. */
record Picture(String stream, long frame, double seconds, Image image) {
  static final String STREAM = "stream";
  static final String FRAME = "frame";

  /**
   * Reads a row of these four columns. A stream's name comes from outside and may choose no path.
   */
  static Picture of(Row row) {
    String stream = row.isNullAt(0) ? "" : row.getString(0);
    if (!stream.matches("[^./\\\\\\p{Cntrl}][^/\\\\\\p{Cntrl}]*")) {
      throw new InputException(
          "the stream '%s' cannot name a file; give a name with no slash and no dot in front"
              .formatted(stream));
    }
    if (row.isNullAt(1) || row.getLong(1) < 0) {
      throw new InputException(
          "a row of %s has the frame %s; give numbers from 0 up".formatted(stream, row.get(1)));
    }
    return new Picture(
        stream, row.getLong(1), row.getDouble(2), ImageStruct.fromRow(row.getStruct(3)));
  }
}
