package sparkrpca.shim;

import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import sparkrpca.Internal;

/** What Spark has no public way to do. A new Spark, or a vendor's, may need changes here. */
@Internal
public final class SparkInternals {
  /** In the message of a job that failed because an executor took a local checkpoint with it. */
  public static final String LOST_CHECKPOINT = "CHECKPOINT_RDD_BLOCK_ID_NOT_FOUND";

  private SparkInternals() {}

  /** The JVM's running context, without starting one. */
  public static Optional<SparkContext> activeContext() {
    scala.Option<SparkContext> context = SparkContext$.MODULE$.getActive();
    return context.isDefined() ? Optional.of(context.get()) : Optional.empty();
  }

  /** The Hadoop settings that a context with this configuration would have. */
  public static Configuration hadoopSettings(SparkConf conf) {
    return SparkHadoopUtil.get().newConfiguration(conf);
  }

  /** Writes a stage's {@code metadata} into a folder that may hold other files already. */
  public static void saveParams(Params stage, String folder, SparkSession spark) {
    DefaultParamsWriter writer = new DefaultParamsWriter(stage);
    writer.session(spark);
    writer.saveImpl(folder);
  }

  /**
   * Whether this thread saves or loads a model on the driver's own disk, where a Spark Connect
   * server of version 4.1 or later keeps a copy of every model that its clients hold.
   */
  public static boolean savesLocally() {
    if (!Sparks.isAtLeast(4, 1)) {
      return false;
    }
    try {
      Object state =
          Class.forName("org.apache.spark.ml.util.ReadWriteUtils")
              .getMethod("localSavingModeState")
              .invoke(null);
      return Boolean.TRUE.equals(((ThreadLocal<?>) state).get());
    } catch (ReflectiveOperationException e) {
      // A Spark without this switch has no such saving, or else will refuse the path itself.
      return false;
    }
  }

  /** Whether a watermark is declared on the way to these rows, even if its column was dropped. */
  public static boolean hasWatermark(Dataset<?> rows) {
    return rows.queryExecution().analyzed().exists(n -> n.nodeName().equals("EventTimeWatermark"));
  }

  /** How Spark marks the column that it compares with the watermark. */
  public static Metadata watermarkMark() {
    return new MetadataBuilder().putLong("spark.watermarkDelayMs", 0).build();
  }
}
