package sparkrpca.frames;

import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.query.Selection;

/** One query's read of the frames source. */
final class FramesScan implements Scan {
  private final CaseInsensitiveStringMap options;
  private final FrameRows rows;
  private final Selection selection;
  private final int limit;
  private @Nullable Batch batch;

  FramesScan(CaseInsensitiveStringMap options, FrameRows rows, Selection selection, int limit) {
    this.selection = selection;
    this.limit = limit;
    this.options = options;
    this.rows = rows;
  }

  @Override
  public StructType readSchema() {
    return rows.schema();
  }

  @Override
  public String description() {
    return "frames "
        + FramesOptions.of(options).paths()
        + " where "
        + selection.filters()
        + (limit > 0 ? " limit " + limit : "");
  }

  @Override
  public CustomMetric[] supportedCustomMetrics() {
    return new CustomMetric[] {new SkippedFramesMetric()};
  }

  @Override
  public MicroBatchStream toMicroBatchStream(String checkpoint) {
    return new FramesStream(options, rows, checkpoint);
  }

  @Override
  public synchronized Batch toBatch() {
    if (batch == null) {
      batch = new FramesBatch(options, rows, selection, limit);
    }
    return batch;
  }
}
