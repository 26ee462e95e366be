package sparkrpca.streaming;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.not;

import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.shim.Portable;
import sparkrpca.shim.Sparks;
import sparkrpca.state.SavedState;
import sparkrpca.storage.Storage;

/** Reads a query's state from outside it, through Spark's state data source. */
@Internal
public final class Checkpoints {
  private Checkpoints() {}

  /** What a key's model saved in the last finished micro-batch of a query. */
  public static SavedState model(SparkSession spark, String checkpoint, @Nullable String key) {
    if (!Sparks.isAtLeast(4, 0)) {
      throw new UnsupportedOperationException(
          "readModel needs Spark 4.0 or later, since Spark %s cannot read a query's state"
              .formatted(Sparks.version()));
    }
    List<Row> rows =
        spark
            .read()
            .format("statestore")
            .option("operatorId", operator(spark, checkpoint))
            .load(checkpoint)
            .where(col("key." + Envelope.KEY).eqNullSafe(key))
            .where(not(col("key." + StreamingRun.GUARD)))
            .select("value.groupState.*")
            .collectAsList();
    SavedState model = rows.isEmpty() ? null : KeyState.of(rows.get(0), key).model();
    if (model == null) {
      throw new InputException(
          "the checkpoint %s has no model for the key %s; it never had a row, or it has expired"
              .formatted(checkpoint, key));
    }
    return model;
  }

  /**
   * The last online stage among the query's stateful operators, which Spark numbers from the sink
   * backwards. A checkpoint that Spark 3.5 wrote does not list them.
   */
  private static long operator(SparkSession spark, String checkpoint) {
    Storage storage = new Storage(Portable.hadoopSettings(spark));
    if (storage.stat(Storage.child(storage.qualify(checkpoint), "state")).isEmpty()) {
      throw new InputException(
          checkpoint
              + " is not the checkpoint of a query with an online stage, or it has no state yet");
    }
    List<Long> found =
        spark
            .read()
            .format("state-metadata")
            .load(checkpoint)
            .where(col("operatorName").equalTo("flatMapGroupsWithState"))
            .select("operatorId")
            .as(Encoders.LONG())
            .collectAsList();
    return found.isEmpty() ? 0 : Collections.min(found);
  }
}
