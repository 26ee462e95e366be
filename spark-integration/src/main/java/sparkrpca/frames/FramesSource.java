package sparkrpca.frames;

import java.util.Map;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import sparkrpca.Internal;

/** {@code format("frames")}: video files and image folders as a row for each frame. */
@Internal
public final class FramesSource implements TableProvider, DataSourceRegister {
  /** Spark makes one by reflection. */
  public FramesSource() {}

  @Override
  public String shortName() {
    return "frames";
  }

  @Override
  public StructType inferSchema(CaseInsensitiveStringMap options) {
    return FrameRows.SCHEMA;
  }

  @Override
  public Table getTable(StructType schema, Transform[] partitioning, Map<String, String> options) {
    return new FramesTable(FramesOptions.of(new CaseInsensitiveStringMap(options)).paths());
  }
}
