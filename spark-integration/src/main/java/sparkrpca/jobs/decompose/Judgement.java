package sparkrpca.jobs.decompose;

import java.util.List;
import sparkrpca.tables.Verdicts;

/** A whole table, judged. Closing it frees what the cluster holds. */
interface Judgement extends Verdicts, AutoCloseable {
  Findings findings();

  /** How many keys there are; 1 without any. */
  long keys();

  /** The strongest first, up to {@link Anomaly#MOST_LISTED}. */
  List<Anomaly> anomalies();

  @Override
  void close();
}
