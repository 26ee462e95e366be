package sparkrpca.detection;

import java.util.Arrays;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Split;

/**
 * A lone series as a table with a column for each lag. A smooth series makes that table of low
 * rank, so each value is judged by its neighbours as a metric is by the others of its row.
 */
record ByLags(BatchModel model, double[][] rows) implements Cells {
  /** Lags on either side: enough for a majority against a fault of three rows. */
  private static final int REACH = 4;

  /** With fewer rows, the lags have too few windows to be fitted on. */
  static final int LEAST_ROWS = 6 * (2 * REACH + 1);

  static double[] window(double[][] rows, int row) {
    double[] window = new double[2 * REACH + 1];
    Arrays.fill(window, Double.NaN);
    for (int i = Math.max(0, row - REACH); i <= Math.min(rows.length - 1, row + REACH); i++) {
      window[i - row + REACH] = rows[i][0];
    }
    return window;
  }

  @Override
  public Split split(int row) {
    Split split = model.split(window(rows, row));
    return new Split(
        middle(split.lowRank()),
        middle(split.sparse()),
        split.coefficients(),
        middle(split.scores()));
  }

  @Override
  public Band band(int row) {
    Band band = model.band(window(rows, row));
    return new Band(middle(band.lower()), middle(band.upper()));
  }

  private static double[] middle(double[] window) {
    return new double[] {window[REACH]};
  }
}
