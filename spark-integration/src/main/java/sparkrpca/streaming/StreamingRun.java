package sparkrpca.streaming;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.current_timestamp;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.timestamp_seconds;

import java.util.Iterator;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.streaming.GroupStateTimeout;
import org.apache.spark.sql.streaming.OutputMode;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.shim.Portable;
import sparkrpca.shim.SparkInternals;
import sparkrpca.streaming.order.ReorderPolicy;

/**
 * The operator on a stream: the plan around {@link KeyStep}.
 *
 * <p>Held rows need a timer. Spark's processing-time timers make a query run micro-batches for
 * ever, even under {@code AvailableNow}, so they are used only on request. Otherwise the timers run
 * on a watermark of the micro-batches' own times, which gives one empty micro-batch when the input
 * runs dry and no more. Both kinds store the same thing, so a checkpoint serves either.
 */
record StreamingRun(Processor processor, RowNames names, ReorderPolicy policy, byte[] settings) {
  /** True for the one group that holds the query's settings instead of a key's model. */
  static final String GUARD = "guard";

  private static final StructType GROUP =
      new StructType().add(Envelope.KEY, DataTypes.StringType).add(GUARD, DataTypes.BooleanType);

  /** An envelope with no key, number, digest or row, and then the guard's mark. */
  private static final Row GUARD_ROW = RowFactory.create(null, null, null, null, true);

  private static final String CLOCK = "clock";

  private static final long YEAR_9000_SECONDS = 221_845_392_000L;

  static boolean isGuard(Row group) {
    return group.getBoolean(GROUP.fieldIndex(GUARD));
  }

  static @Nullable String key(Row group) {
    return group.getString(GROUP.fieldIndex(Envelope.KEY));
  }

  Dataset<Row> apply(Dataset<Row> envelopes, StructType row) {
    StructType guarded =
        Portable.nullable(envelopes.drop(Envelope.ROW).schema())
            .add(Envelope.ROW, row)
            .add(GUARD, DataTypes.BooleanType);
    Dataset<Row> rows =
        envelopes
            .withColumn(GUARD, lit(false))
            .mapPartitions(
                (MapPartitionsFunction<Row, Row>) StreamingRun::withGuard, Encoders.row(guarded));
    if (!policy.waitWhenQuiet()) {
      rows = withClock(rows);
    }
    return rows.groupBy(col(Envelope.KEY), col(GUARD))
        .as(Encoders.row(GROUP), Encoders.row(rows.schema()))
        .flatMapGroupsWithState(
            new KeyStep(processor, names, policy, settings, ColumnOrder.of(row)),
            OutputMode.Append(),
            Encoders.row(KeyState.schema(row)),
            Encoders.row(Outcomes.schema(row, processor.answerSchema())),
            policy.waitWhenQuiet()
                ? GroupStateTimeout.ProcessingTimeTimeout()
                : GroupStateTimeout.EventTimeTimeout());
  }

  /**
   * Every micro-batch visits the guard. Checking settings key by key would let a micro-batch of new
   * keys commit under changed ones, and then neither the old nor the new would fit the checkpoint.
   */
  private static Iterator<Row> withGuard(Iterator<Row> rows) {
    return new Iterator<>() {
      private boolean guardDue = rows.hasNext();

      @Override
      public boolean hasNext() {
        return guardDue || rows.hasNext();
      }

      @Override
      public Row next() {
        Row next = guardDue ? GUARD_ROW : rows.next();
        guardDue = false;
        return next;
      }
    };
  }

  private Dataset<Row> withClock(Dataset<Row> rows) {
    // Spark allows one watermark on the way to an operator; the user's own drives the timers too.
    Dataset<Row> timed =
        SparkInternals.hasWatermark(rows) || !policy.needsTimers()
            ? rows
            : rows.withColumn(CLOCK, current_timestamp())
                .withWatermark(CLOCK, "0 seconds")
                .drop(CLOCK);
    // Spark drops rows whose marked column is behind the watermark; these never are.
    return timed.select(
        col("*"),
        timestamp_seconds(lit(YEAR_9000_SECONDS)).as(CLOCK, SparkInternals.watermarkMark()));
  }
}
