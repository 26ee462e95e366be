package sparkrpca.sql;

import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkrpca.sql.video.SeparatedSource;

/**
 * Recorded footage as the {@code separate} command sees it, as lazy DataFrames. The task that
 * decodes a stretch also separates it, so no pixel is shuffled.
 */
public final class SeparatedVideo {
  private final SparkSession spark;
  private final String path;
  private final Map<String, String> options;

  private SeparatedVideo(SparkSession spark, String path, Map<String, String> options) {
    this.spark = spark;
    this.path = path;
    this.options = Map.copyOf(options);
  }

  /** A video, a folder of images, or a folder or glob of those. */
  public static SeparatedVideo of(SparkSession spark, String path) {
    return of(spark, path, Map.of());
  }

  /**
   * The same with options of the source {@code separated}, such as {@code start} and {@code end}.
   */
  public static SeparatedVideo of(SparkSession spark, String path, Map<String, String> options) {
    return new SeparatedVideo(spark, path, options);
  }

  /** A row for each frame, with its {@code image}, {@code background} and {@code mask}. */
  public Dataset<Row> frames() {
    return table("frames");
  }

  /** A row for each thing of an event in each frame. */
  public Dataset<Row> tracks() {
    return table("tracks");
  }

  /** A row for each event. */
  public Dataset<Row> events() {
    return table("events");
  }

  private Dataset<Row> table(String name) {
    return spark
        .read()
        .format(SeparatedSource.class.getName())
        .options(options)
        .option("table", name)
        .load(path);
  }
}
