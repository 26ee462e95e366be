package sparkrpca.streaming;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count_if;

import java.util.Arrays;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.shim.Portable;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.streaming.order.Verdict;

/**
 * Runs a model for each key over the key's rows in order, on a batch or a streaming DataFrame.
 *
 * @param key the column of keys, or null for one model over all rows
 * @param sequence the column that orders a key's rows
 * @param content the column that the model reads
 */
@Internal
public record KeyedOperator(
    @Nullable StructField key,
    StructField sequence,
    StructField content,
    Processor processor,
    ReorderPolicy policy) {

  /** Refuses a column that cannot order rows. */
  public static void checkSequence(StructField sequence) {
    Envelope.number(sequence);
  }

  /** A key column's values as the text that tells keys apart. */
  public static Column text(StructField key, Column value) {
    return Envelope.text(key, value);
  }

  /** The {@link Outcomes} of the input's rows. */
  public Dataset<Row> apply(Dataset<Row> input) {
    Dataset<Row> envelopes = Envelope.wrap(input, key, sequence, content);
    // All nullable, so that a checkpoint does not depend on what Spark can prove about a column.
    StructType row = Portable.nullable(input.schema());
    RowNames names = new RowNames(sequence.dataType(), key != null);
    return input.isStreaming()
        ? new StreamingRun(processor, names, policy, settings()).apply(envelopes, row)
        : new BatchRun(processor, names).apply(envelopes, row);
  }

  /** Counts outcomes by verdict; a query's progress shows them as the observed metric so named. */
  public static Dataset<Row> observe(Dataset<Row> outcomes, String name) {
    Column[] counts =
        Arrays.stream(Verdict.values())
            .map(v -> count_if(col(Outcomes.VERDICT).equalTo(v.label())).as(v.label()))
            .toArray(Column[]::new);
    return outcomes.observe(name, counts[0], Arrays.copyOfRange(counts, 1, counts.length));
  }

  /** Under other columns, the stored models and numbers would be those of other data. */
  private byte[] settings() {
    return StateFormat.encode(
        new SavedState("query")
            .put("model", processor.settings())
            .put("keyCol", key == null ? "none" : "'" + key.name() + "'")
            .put("sequenceCol", "'" + sequence.name() + "'")
            .put("inputCol", "'" + content.name() + "'"));
  }
}
