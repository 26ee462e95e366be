package sparkrpca.ml.support;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.methods.RowFit;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.state.SavedState;
import sparkrpca.streaming.Processor;
import sparkrpca.tasks.BroadcastValue;

/**
 * {@link sparkrpca.ml.OnlineRobustPCA} in a task. A key's first usable row sets the length of its
 * rows.
 */
@Internal
public record RowProcessor(
    RowSettings rows, int input, @Nullable BroadcastValue<RowModel> start, Outputs<RowFit> outputs)
    implements Processor {

  @Override
  public StructType answerSchema() {
    return outputs.schema();
  }

  @Override
  public SavedState settings() {
    return rows.save();
  }

  @Override
  public Model open(@Nullable String key, @Nullable SavedState saved) {
    return new Model() {
      private @Nullable RowTracker tracker = saved == null ? null : RowTracker.restore(saved);

      @Override
      public Row answer(Row row) {
        if (row.isNullAt(input)) {
          throw new InputException("its features are null");
        }
        double[] values = Columns.values(row.get(input));
        RowTracker current = tracker == null ? create(values.length) : tracker;
        RowFit fit = current.next(values);
        tracker = current;
        return outputs.read(fit);
      }

      @Override
      public @Nullable SavedState save() {
        return tracker == null ? null : tracker.save();
      }
    };
  }

  private RowTracker create(int length) {
    RowTracker tracker = new RowTracker(rows, length);
    if (start != null) {
      tracker.start(start.get());
    }
    return tracker;
  }
}
