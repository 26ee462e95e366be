package sparkrpca.sql.video;

import java.util.List;
import java.util.Locale;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SQLContext;
import org.apache.spark.sql.sources.BaseRelation;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.sources.Filter;
import org.apache.spark.sql.sources.PrunedFilteredScan;
import org.apache.spark.sql.sources.RelationProvider;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import sparkrpca.Internal;
import sparkrpca.frames.FramesOptions;
import sparkrpca.frames.query.Selection;

/**
 * {@code format("separated")}. It uses Spark's first source API, whose scans are RDDs, because
 * events need a shuffle of blobs that must not run until the query does.
 */
@Internal
public final class SeparatedSource implements RelationProvider, DataSourceRegister {
  /** Spark makes one by reflection. */
  public SeparatedSource() {}

  @Override
  public String shortName() {
    return "separated";
  }

  @Override
  public BaseRelation createRelation(
      SQLContext context, scala.collection.immutable.Map<String, String> parameters) {
    CaseInsensitiveStringMap options = FramesOptions.copy(parameters);
    String table = options.getOrDefault("table", "frames").toLowerCase(Locale.ROOT);
    if (!List.of("frames", "tracks", "events").contains(table)) {
      throw new IllegalArgumentException(
          "table is '" + table + "'; it must be frames, tracks or events");
    }
    return new Relation(context, table, Archive.of(options));
  }

  private static final class Relation extends BaseRelation implements PrunedFilteredScan {
    private final SQLContext context;
    private final String table;
    private final Archive archive;

    Relation(SQLContext context, String table, Archive archive) {
      this.context = context;
      this.table = table;
      this.archive = archive;
    }

    @Override
    public SQLContext sqlContext() {
      return context;
    }

    @Override
    public StructType schema() {
      return switch (table) {
        case "tracks" -> EventRows.TRACKS;
        case "events" -> EventRows.EVENTS;
        default -> SeparatedRows.SCHEMA;
      };
    }

    @Override
    public RDD<Row> buildScan(String[] required, Filter[] filters) {
      JavaSparkContext spark =
          JavaSparkContext.fromSparkContext(context.sparkSession().sparkContext());
      List<String> columns = List.of(required);
      Selection selection = Selection.of(filters);
      return (table.equals("frames")
              ? SeparatedRows.scan(spark, archive, selection, columns)
              : EventRows.scan(spark, archive, selection, table.equals("tracks"), columns))
          .rdd();
    }

    @Override
    public String toString() {
      return "separated " + table + " " + archive.reading().paths();
    }
  }
}
