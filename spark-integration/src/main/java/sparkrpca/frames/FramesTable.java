package sparkrpca.frames;

import java.util.List;
import java.util.Set;
import org.apache.spark.sql.connector.catalog.SupportsRead;
import org.apache.spark.sql.connector.catalog.TableCapability;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.connector.read.ScanBuilder;
import org.apache.spark.sql.connector.read.SupportsPushDownFilters;
import org.apache.spark.sql.connector.read.SupportsPushDownLimit;
import org.apache.spark.sql.connector.read.SupportsPushDownRequiredColumns;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.frames.query.Selection;

/** The frames at some paths. A query that leaves out the image decodes nothing. */
record FramesTable(List<String> paths) implements SupportsRead {
  private static final Logger LOG = LoggerFactory.getLogger(FramesTable.class);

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
    // Not a refusal, since programs that pass such options have always run.
    FramesOptions.unknown(options, FramesOptions.NAMES)
        .ifPresent(complaint -> LOG.warn("Ignored by the frames source: {}", complaint));
    return new Builder(options);
  }

  private static final class Builder
      implements SupportsPushDownRequiredColumns, SupportsPushDownFilters, SupportsPushDownLimit {
    private final CaseInsensitiveStringMap options;
    private FrameRows rows = new FrameRows(List.of(FrameRows.SCHEMA.fieldNames()));
    private Selection selection = Selection.EVERYTHING;
    private int limit;

    Builder(CaseInsensitiveStringMap options) {
      this.options = options;
    }

    @Override
    public void pruneColumns(StructType required) {
      rows = new FrameRows(List.of(required.fieldNames()));
    }

    @Override
    public Filter[] pushFilters(Filter[] filters) {
      selection = Selection.of(filters);
      return filters;
    }

    @Override
    public Filter[] pushedFilters() {
      return selection.filters().toArray(Filter[]::new);
    }

    /** A larger limit is better spread over tasks. */
    @Override
    public boolean pushLimit(int rowCount) {
      limit = rowCount <= FramesBatch.RUN_FRAMES ? rowCount : 0;
      return limit > 0;
    }

    @Override
    public Scan build() {
      return new FramesScan(options, rows, selection, limit);
    }
  }
}
