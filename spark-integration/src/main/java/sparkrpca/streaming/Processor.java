package sparkrpca.streaming;

import java.io.Serializable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/** What a {@link KeyedOperator} runs for each key. */
@Internal
public interface Processor extends Serializable {
  /** The fields of an answer. */
  StructType answerSchema();

  /** All that must stay the same for a query to go on from its checkpoint. */
  SavedState settings();

  /** A key's model, new if nothing was saved. */
  Model open(@Nullable String key, @Nullable SavedState saved);

  /**
   * One key's model, for the length of one task. A task may run twice, so what it does outside
   * itself must come to the same when repeated.
   */
  interface Model extends AutoCloseable {
    /** Answers the key's next row, or refuses it with an {@link sparkrpca.InputException}. */
    Row answer(Row row);

    /** Null if no row has given it anything to keep. */
    @Nullable SavedState save();

    /** On a stream, a last answer for the micro-batch that belongs to no row. */
    default @Nullable Row epilogue() {
      return null;
    }

    @Override
    default void close() {}
  }
}
