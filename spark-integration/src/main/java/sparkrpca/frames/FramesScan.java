package sparkrpca.frames;

import org.apache.spark.sql.connector.metric.CustomMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** One query's read of the frames source. */
record FramesScan(CaseInsensitiveStringMap options, FrameRows rows) implements Scan {
  @Override
  public StructType readSchema() {
    return rows.schema();
  }

  @Override
  public String description() {
    return "frames " + FramesOptions.of(options).paths();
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
  public Batch toBatch() {
    return FramesBatch.of(FramesOptions.of(options), rows);
  }
}
