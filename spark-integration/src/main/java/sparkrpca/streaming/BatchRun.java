package sparkrpca.streaming;

import static org.apache.spark.sql.functions.col;

import java.util.Iterator;
import java.util.Objects;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import sparkrpca.streaming.order.Verdict;

/** The operator on a batch: Spark sorts the rows, spilling if it must, and a task holds one. */
record BatchRun(Processor processor, RowNames names) implements MapPartitionsFunction<Row, Row> {

  Dataset<Row> apply(Dataset<Row> envelopes, StructType row) {
    return envelopes
        .repartition(col(Envelope.KEY))
        .sortWithinPartitions(Envelope.KEY, Envelope.NUMBER, Envelope.DIGEST)
        .mapPartitions(this, Encoders.row(Outcomes.schema(row, processor.answerSchema())));
  }

  @Override
  public Iterator<Row> call(Iterator<Row> envelopes) {
    Walk walk = new Walk(envelopes);
    // A query such as show() stops reading half way.
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> walk.close());
    return walk;
  }

  private final class Walk implements Iterator<Row> {
    private final Iterator<Row> envelopes;
    private Processor.@Nullable Model model;
    private @Nullable String key;
    private long last;

    Walk(Iterator<Row> envelopes) {
      this.envelopes = envelopes;
    }

    @Override
    public boolean hasNext() {
      return envelopes.hasNext();
    }

    @Override
    public Row next() {
      Row envelope = envelopes.next();
      Row row = Envelope.row(envelope);
      if (!Envelope.hasNumber(envelope)) {
        return Outcomes.unnumbered(Envelope.key(envelope), row);
      }
      long number = Envelope.number(envelope);
      if (model == null || !Objects.equals(key, Envelope.key(envelope))) {
        close();
        key = Envelope.key(envelope);
        model = processor.open(key, null);
      } else if (number == last) {
        return Outcomes.misplaced(Verdict.DUPLICATE, names, key, number, row);
      }
      last = number;
      return Outcomes.answer(model, names, key, number, row);
    }

    void close() {
      if (model != null) {
        model.close();
        model = null;
      }
    }
  }
}
