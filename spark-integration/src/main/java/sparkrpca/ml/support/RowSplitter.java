package sparkrpca.ml.support;

import java.io.Serializable;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.batch.Split;
import sparkrpca.detection.FittedRows;
import sparkrpca.detection.RowScorer;

/**
 * {@link sparkrpca.ml.RobustPCAModel} in a task.
 *
 * @param threshold 0 for each model's own
 */
@Internal
public record RowSplitter(Outputs<Answer> outputs, double threshold) implements Serializable {
  /** A row's cells, and what its score as a whole takes. */
  public record Answer(Split split, double[] values, @Nullable RowScorer scorer) {
    public double rowScore() {
      return scorer == null ? Double.NaN : scorer.score(values);
    }
  }

  /** The outputs for a cell of samples; null for a null one. */
  public @Nullable Row answer(FittedRows model, @Nullable Object cell) {
    if (cell == null) {
      return null;
    }
    double[] values = Columns.values(cell);
    double cut = threshold > 0 ? threshold : model.cells().threshold();
    return outputs.read(new Answer(model.cells().split(values, cut), values, model.rows()));
  }
}
