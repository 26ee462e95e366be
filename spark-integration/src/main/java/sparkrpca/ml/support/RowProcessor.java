package sparkrpca.ml.support;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.detection.online.Alarm;
import sparkrpca.detection.online.IncidentTracker;
import sparkrpca.linalg.Kernels;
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
 *
 * @param alarms whether rows are scored as a whole; a checkpoint serves either way
 */
@Internal
public record RowProcessor(
    RowSettings rows,
    boolean alarms,
    int input,
    @Nullable BroadcastValue<RowModel> start,
    Outputs<Answer> outputs)
    implements Processor {
  /** The field of a tracker's state that holds that of its incidents. */
  private static final String INCIDENTS = "incidents";

  /** A row's cells, and the row as a whole. */
  public record Answer(RowFit fit, Alarm alarm) {}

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
      private @Nullable IncidentTracker incidents =
          alarms && saved != null && saved.has(INCIDENTS)
              ? IncidentTracker.restore(saved.getChild(INCIDENTS))
              : null;

      @Override
      public Row answer(Row row) {
        if (row.isNullAt(input)) {
          throw new InputException("its features are null");
        }
        double[] values = Columns.values(row.get(input));
        RowTracker current = tracker == null ? create(values.length) : tracker;
        RowFit fit = current.next(values);
        tracker = current;
        if (alarms && incidents == null) {
          incidents = new IncidentTracker(fit.lowRank().length);
        }
        Alarm alarm = incidents == null ? Alarm.NONE : incidents.next(sample(values, fit), fit);
        return outputs.read(new Answer(fit, alarm));
      }

      @Override
      public @Nullable SavedState save() {
        if (tracker == null) {
          return null;
        }
        return incidents == null ? tracker.save() : tracker.save().put(INCIDENTS, incidents.save());
      }
    };
  }

  /** The row itself or, if it holds compressive measurements, the sample recovered from them. */
  private static double[] sample(double[] row, RowFit fit) {
    if (row.length == fit.lowRank().length) {
      return row;
    }
    double[] sample = fit.lowRank().clone();
    Kernels.BEST.axpy(1, fit.sparse(), sample);
    return sample;
  }

  private RowTracker create(int length) {
    RowTracker tracker = new RowTracker(rows, length);
    if (start != null) {
      tracker.start(start.get());
    }
    return tracker;
  }
}
