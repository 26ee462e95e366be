package sparkrpca.frames;

import java.util.Map;
import java.util.Set;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.query.Selection;

/**
 * The streaming frames source as the {@code stream} job reads it. No pixels are in it: images stay
 * {@code encoded}, and a frame of video has one of the {@link VideoReferences} as its {@code
 * image}. A frame has the {@code name} of its mask, and a file that gives none has a row too, with
 * its {@code fault} and the {@code problem} in words.
 */
@Internal
public final class JobFrames implements TableProvider {
  /** {@code arrival} is in milliseconds since 1970. */
  public static final StructType SCHEMA =
      new StructType()
          .add("stream", DataTypes.StringType)
          .add("frame", DataTypes.LongType)
          .add("time", DataTypes.DoubleType)
          .add("source", DataTypes.StringType)
          .add("name", DataTypes.StringType)
          .add("image", ImageStruct.TYPE)
          .add("encoded", DataTypes.BinaryType)
          .add("arrival", DataTypes.LongType)
          .add("fault", DataTypes.StringType)
          .add("problem", DataTypes.StringType);

  /** Spark makes one by reflection. */
  public JobFrames() {}

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return SCHEMA;
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new Watched(FramesOptions.of(new CaseInsensitiveStringMap(options)).paths().get(0));
  }

  static InternalRow frame(
      String stream,
      DecodedFrame frame,
      @Nullable InternalRow video,
      byte @Nullable [] encoded,
      long arrival) {
    return row(
        stream,
        frame.number(),
        frame.time(),
        frame.source(),
        frame.name(),
        video,
        encoded,
        arrival,
        null,
        null);
  }

  static InternalRow fault(String stream, String path, String fault, String problem, long arrival) {
    return row(stream, null, null, path, null, null, null, arrival, fault, problem);
  }

  private static InternalRow row(@Nullable Object... values) {
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] instanceof String text ? UTF8String.fromString(text) : values[i];
    }
    return new GenericInternalRow(values);
  }

  /** It does not prune columns: the job reads them all. */
  private record Watched(String name) implements SupportsRead {
    @Override
    @SuppressWarnings("deprecation") // Spark 4.0 still requires this method.
    public StructType schema() {
      return SCHEMA;
    }

    @Override
    public Set<TableCapability> capabilities() {
      return Set.of(TableCapability.MICRO_BATCH_READ);
    }

    @Override
    public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
      return () -> new FramesScan(options, FrameRows.FOR_JOB, Selection.EVERYTHING, 0);
    }
  }
}
