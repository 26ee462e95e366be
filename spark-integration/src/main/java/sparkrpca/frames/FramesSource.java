package sparkrpca.frames;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.SaveMode;
import org.apache.spark.sql.connector.catalog.Table;
import org.apache.spark.sql.connector.catalog.TableProvider;
import org.apache.spark.sql.connector.expressions.Transform;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.CreatableRelationProvider;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import sparkrpca.Internal;
import sparkrpca.frames.write.FramesWriter;

/** {@code format("frames")}: video files and image folders as a row for each frame, and back. */
@Internal
public final class FramesSource
    implements TableProvider, CreatableRelationProvider, DataSourceRegister {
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

  /** Spark writes through this older interface, which alone lets a writer run several jobs. */
  @Override
  public BaseRelation createRelation(
      SQLContext context,
      SaveMode mode,
      scala.collection.immutable.Map<String, String> parameters,
      Dataset<Row> data) {
    CaseInsensitiveStringMap options = FramesOptions.copy(parameters);
    FramesOptions.unknown(options, FramesWriter.OPTIONS)
        .ifPresent(
            complaint -> {
              throw new IllegalArgumentException(complaint);
            });
    FramesOptions parsed = FramesOptions.of(options);
    FramesWriter.write(
        data,
        FramesOptions.storage(options),
        parsed.paths().get(0),
        mode,
        parsed.imageRate(),
        options);
    return new BaseRelation() {
      @Override
      public SQLContext sqlContext() {
        return context;
      }

      @Override
      public StructType schema() {
        return FrameRows.SCHEMA;
      }
    };
  }
}
