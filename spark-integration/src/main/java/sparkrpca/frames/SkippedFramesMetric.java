package sparkrpca.frames;

import org.apache.spark.sql.connector.metric.CustomSumMetric;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import sparkrpca.Internal;

/** The count of unreadable frames on a query's page in the Spark UI. */
@Internal
public final class SkippedFramesMetric extends CustomSumMetric {
  private static final String NAME = "skippedFrames";

  /** One task's count. */
  record Count(long value) implements CustomTaskMetric {
    @Override
    public String name() {
      return NAME;
    }
  }

  /** Spark makes one by reflection. */
  public SkippedFramesMetric() {}

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "unreadable frames skipped";
  }
}
