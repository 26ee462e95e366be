package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkrpca.InputException;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Split;
import sparkrpca.compressive.Corpca;
import sparkrpca.detection.Cells;
import sparkrpca.methods.RowFit;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.tables.series.TimeGrid;

/**
 * A series' cells as an online method judges them, row after row.
 *
 * @param model the tracker's, after the last row
 */
record TrackedCells(List<Split> splits, BatchModel model) implements Cells {
  /** A tracker starts from a fit of this many rows, so that the first rows are judged too. */
  private static final int OPENING_ROWS = 300;

  /** Starts from the reference's last rows, or from the first if the rows are their own. */
  static TrackedCells of(double[][] reference, double[][] rows, TrackerSettings settings) {
    double[][] known =
        Arrays.stream(reference).filter(row -> !TimeGrid.isGap(row)).toArray(double[][]::new);
    known = known.length == 0 ? reference : known;
    int from = reference == rows ? 0 : Math.max(0, known.length - OPENING_ROWS);
    double[][] opening =
        Arrays.copyOfRange(known, from, Math.min(known.length, from + OPENING_ROWS));
    RowTracker tracker =
        Corpca.trainsBySparcs(settings) ? trained(opening, settings) : started(opening, settings);
    int columns = opening[0].length;
    boolean[] seen = new boolean[columns];
    Arrays.stream(opening).forEach(row -> see(row, seen));
    List<Split> splits = new ArrayList<>();
    for (double[] row : rows) {
      RowFit fit = tracker.next(row);
      see(row, seen);
      Arrays.setAll(fit.lowRank(), j -> seen[j] ? fit.lowRank()[j] : Double.NaN);
      splits.add(new Split(fit.lowRank(), fit.sparse(), new double[0], fit.scores()));
    }
    RowModel last = tracker.model();
    return new TrackedCells(splits, BatchModel.of(last.subspace(), last.centre(), last.scale()));
  }

  private static RowTracker started(double[][] opening, TrackerSettings settings) {
    RowModel first = RowModel.fit(opening, settings.maxRank(), settings.seed());
    // A method's own bound is half the columns, which parts and their total exceed.
    int rank = first.subspace().rank();
    int columns = first.subspace().features();
    boolean crowded = settings.maxRank() == 0 && 2 * rank > columns;
    RowTracker tracker =
        new RowTracker(
            new RowSettings(crowded ? settings.withMaxRank(rank) : settings, true, true), columns);
    tracker.start(first);
    return tracker;
  }

  /** A batch fit would see the rows whole, so the method has its own burn-in on them. */
  private static RowTracker trained(double[][] opening, TrackerSettings settings) {
    RowTracker tracker = new RowTracker(new RowSettings(settings, true, true), opening[0].length);
    for (double[] row : opening) {
      if (tracker.next(row).warm()) {
        return tracker;
      }
    }
    throw new InputException(
        "sparcs found no model in %s rows; set a shorter burnIn, or drop training=sparcs"
            .formatted(opening.length));
  }

  private static void see(double[] row, boolean[] seen) {
    for (int j = 0; j < row.length; j++) {
      seen[j] |= !Double.isNaN(row[j]);
    }
  }

  @Override
  public Split split(int row) {
    return splits.get(row);
  }

  /** Its width is that of the last row throughout, since a tracker keeps no past. */
  @Override
  public Band band(int row) {
    double[] expected = splits.get(row).lowRank();
    double reach = model.threshold() * model.subspace().noise();
    double[] lower = new double[expected.length];
    double[] upper = new double[expected.length];
    Arrays.setAll(lower, j -> expected[j] - reach * model.scale()[j]);
    Arrays.setAll(upper, j -> expected[j] + reach * model.scale()[j]);
    return new Band(lower, upper);
  }
}
