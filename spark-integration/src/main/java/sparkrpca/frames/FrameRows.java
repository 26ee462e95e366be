package sparkrpca.frames;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import sparkrpca.frames.clips.DecodedFrame;

/** Makes the source's rows, with the columns that a query asks for. */
record FrameRows(List<String> columns) implements Serializable {
  static final StructType SCHEMA =
      new StructType()
          .add("stream", DataTypes.StringType, false)
          .add("frame", DataTypes.LongType, false)
          .add("time", DataTypes.DoubleType, true)
          .add("source", DataTypes.StringType, false)
          .add("image", ImageStruct.TYPE, true);

  /** Stands for the rows that {@link JobFrames} makes. */
  static final FrameRows FOR_JOB = new FrameRows(List.of(JobFrames.SCHEMA.fieldNames()));

  boolean isForJob() {
    return equals(FOR_JOB);
  }

  StructType schema() {
    return isForJob()
        ? JobFrames.SCHEMA
        : new StructType(columns.stream().map(SCHEMA::apply).toArray(StructField[]::new));
  }

  /** The row of a readable frame. */
  InternalRow of(String stream, DecodedFrame frame) {
    Object[] values = new Object[columns.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          switch (columns.get(i)) {
            case "stream" -> UTF8String.fromString(stream);
            case "frame" -> frame.number();
            case "time" -> frame.time();
            case "source" -> UTF8String.fromString(frame.source());
            default ->
                ImageStruct.toInternalRow(frame.source(), Objects.requireNonNull(frame.image()));
          };
    }
    return new GenericInternalRow(values);
  }
}
