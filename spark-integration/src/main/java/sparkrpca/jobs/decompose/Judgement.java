package sparkrpca.jobs.decompose;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.tables.Verdicts;

/** A whole table, judged. Closing it frees what the cluster holds. */
interface Judgement extends Verdicts, AutoCloseable {
  Findings findings();

  /** How many keys there are; 1 without any. */
  long keys();

  /** The strongest first, up to {@link Anomaly#MOST_LISTED}. */
  List<Anomaly> anomalies();

  /** In any order; a series keeps up to {@link Anomaly#MOST_LISTED} of its own. */
  JavaRDD<Anomaly> allAnomalies(JavaSparkContext context);

  @Override
  void close();
}
