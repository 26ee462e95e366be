package sparkrpca.detection;

import java.io.Serializable;
import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Split;

/** What is expected of each value of a table, and how far off it is. Rows count from 0. */
@Internal
public interface Cells extends Serializable {
  /** A low-rank value is NaN in a column of which nothing is known. */
  Split split(int row);

  /** The range in which each of a row's values is no anomaly. */
  Band band(int row);

  /** For its rank and convergence; of several, the one of the highest rank. */
  BatchModel model();

  /** How many times as far as a Gaussian's a column's noise is known to reach on one side. */
  default double tail(int column, boolean above) {
    return 1;
  }

  /**
   * A period that was given folds each column on its own. A lone column has only its own past and
   * future to be judged by: the seasons, if it has them and is its own reference, or else its lags.
   */
  static Cells of(double[][] reference, double[][] rows, Detector detector, Timing timing) {
    int columns = reference[0].length;
    boolean lone = columns == 1 && timing.ordered();
    if (detector.period() > 0 || (lone && timing.period() > 0 && reference == rows)) {
      return BySeason.of(reference, rows, timing.period(), detector.solver());
    }
    if (lone && reference.length >= ByLags.LEAST_ROWS) {
      double[][] windows = new double[reference.length][];
      Arrays.setAll(windows, i -> ByLags.window(reference, i));
      return new ByLags(BatchModel.fit(windows, detector.solver(), true), rows);
    }
    return new ByModel(BatchModel.fit(reference, detector.solver(), true), rows);
  }

  /** Each value is judged by the others of its row. */
  record ByModel(BatchModel model, double[][] rows) implements Cells {
    @Override
    public Split split(int row) {
      Split split = model.split(rows[row]);
      for (int j : model.absentFeatures()) {
        split.lowRank()[j] = Double.NaN;
      }
      return split;
    }

    @Override
    public Band band(int row) {
      return model.band(rows[row]);
    }

    @Override
    public double tail(int column, boolean above) {
      return model.tail(column, above);
    }
  }
}
