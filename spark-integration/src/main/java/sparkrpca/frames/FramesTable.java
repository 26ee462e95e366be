package sparkrpca.frames;

import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;

/** The frames at some paths. A query that leaves out the image does not carry its pixels. */
record FramesTable(List<String> paths) implements SupportsRead {
  @Override
  public String name() {
    return "frames " + String.join(", ", paths);
  }

  @Override
  @SuppressWarnings("deprecation") // Spark 4.0 still requires this method.
  public StructType schema() {
    return FrameRows.SCHEMA;
  }

  @Override
  public Set<TableCapability> capabilities() {
    return Set.of(TableCapability.BATCH_READ, TableCapability.MICRO_BATCH_READ);
  }

  @Override
  public ScanBuilder newScanBuilder(CaseInsensitiveStringMap options) {
    return new SupportsPushDownRequiredColumns() {
      private FrameRows rows = new FrameRows(List.of(FrameRows.SCHEMA.fieldNames()));

      @Override
      public void pruneColumns(StructType required) {
        rows = new FrameRows(List.of(required.fieldNames()));
      }

      @Override
      public Scan build() {
        return new FramesScan(options, rows);
      }
    };
  }
}
