package sparkrpca.tables;

import java.util.Iterator;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;

/** A verdict for every row of a table, on the driver or on the cluster. */
@Internal
public interface Verdicts {
  /** Whether the executors hold them, and not the driver. */
  boolean onCluster();

  /** In the order of the rows. */
  Iterator<Verdict> inOrder();

  /** In any order. */
  JavaRDD<Verdict> distributed(JavaSparkContext context);
}
