package sparkrpca.jobs.decompose;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Limits;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.detection.Cells;
import sparkrpca.detection.Detection;
import sparkrpca.detection.Detector;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.jobs.decompose.Remarks.Remark;
import sparkrpca.online.TrackerSettings;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.input.Training;
import sparkrpca.tables.series.Arrangement;
import sparkrpca.tables.series.Counters;
import sparkrpca.tables.series.RowReader;
import sparkrpca.tables.series.Series;
import sparkrpca.tables.series.TimeColumn;
import sparkrpca.tables.series.TimeGrid;

/**
 * Judges one key's rows, on the driver or in a task.
 *
 * @param period as {@link DecomposeJob.Settings#period()}
 * @param training null if the rows are their own reference
 * @param shared a model of the whole table that the cluster fitted, or null
 */
record SeriesJudge(
    RowReader reader,
    TrackerSettings method,
    int period,
    @Nullable Training training,
    @Nullable BatchModel shared)
    implements Serializable {

  /** A fold needs this many seasons, so that each point has a majority of others. */
  private static final int LEAST_SEASONS = 3;

  /** The series, their three parts and the fit's own copies. */
  private static final int SEASONAL_BYTES_PER_VALUE = 120;

  SeriesJudge sharing(BatchModel model) {
    return new SeriesJudge(reader, method, period, training, model);
  }

  /** Whether one model of whole rows, in any order, would be the model of this table's cells. */
  boolean canShare() {
    Arrangement arrangement = reader.arrangement();
    return isBatch()
        && period == 0
        && training == null
        && arrangement.keys().isEmpty()
        && reader.numericColumns().size() > 1;
  }

  /**
   * Judges rows that come in any order.
   *
   * @param trainingRows those of the same key; there may be none
   */
  JudgedSeries judge(List<TableRow> rows, List<TableRow> trainingRows) {
    Remarks remarks = new Remarks();
    List<String> key = reader.key(rows.get(0));
    String name = String.join(", ", key);
    Series series = Series.of(rows, reader);
    TimeGrid grid = grid(series, reader);
    boolean[] counts = Counters.among(series);
    double[][] reference = null;
    if (training != null && trainingRows.size() >= Arrangement.LEAST_ROWS) {
      Series normal = training.series(trainingRows, series.columns());
      boolean[] alsoCounts = Counters.among(normal);
      IntStream.range(0, counts.length).forEach(j -> counts[j] |= alsoCounts[j]);
      TimeGrid own = grid(normal, training.reader());
      reference = own.rows(new Counters(normal, own, counts).values(), 0);
    } else if (training != null) {
      remarks.add(Remark.UNTRAINED, name);
    }
    Counters counters = new Counters(series, grid, counts);
    IntStream.range(0, counts.length)
        .filter(j -> counts[j])
        .forEach(j -> remarks.add(Remark.TOTALS, series.columns().get(j)));

    long known = Stream.of(counters.values()).filter(row -> !TimeGrid.isGap(row)).count();
    boolean judged = known >= (reference == null ? Arrangement.LEAST_ROWS : 1);
    double[][] first = grid.rows(counters.values(), 0);
    Detector detector = detector(grid, reference == null ? first : reference, remarks, name);
    if (first.length < (long) LEAST_SEASONS * detector.period() && reference == null) {
      if (key.isEmpty()) {
        throw new InputException(
            "a series of %s points is too short for a period of %s; it needs at least %s"
                .formatted(first.length, period, (long) LEAST_SEASONS * period));
      }
      judged = false;
      detector = new Detector(detector.solver(), detector.order(), Detector.NO_PERIOD);
    }
    if (detector.period() > 0) {
      Limits.checkHeap(
          "folding " + first.length + " rows",
          (long) SEASONAL_BYTES_PER_VALUE * first.length * counts.length);
    }
    // Moments that share a slot, as when the clocks go back, each take their turn in it.
    List<Detection> layers = new ArrayList<>();
    for (int layer = 0; layer < grid.layers(); layer++) {
      double[][] values = layer == 0 ? first : grid.rows(counters.values(), layer);
      boolean plain = !remarks.has(Remark.TOTALS);
      layers.add(detect(detector, reference == null ? values : reference, values, plain));
    }
    remark(remarks, name, series, grid, layers.get(0));
    if (!judged) {
      remarks.add(Remark.TOO_SHORT, name);
    }
    return new JudgedSeries(reader, key, series, grid, counters, layers, judged, remarks);
  }

  private TimeGrid grid(Series series, RowReader source) {
    TimeColumn time = source.arrangement().time();
    return TimeGrid.of(series, time != null && time.calendar(), Math.max(0, period));
  }

  private boolean isBatch() {
    return SolverOptions.isSolver(method.method());
  }

  /** A date may be a birthday, so only evenly spaced times prove that the rows are a series. */
  private Detector detector(TimeGrid grid, double[][] reference, Remarks remarks, String name) {
    BatchSettings solver = isBatch() ? SolverOptions.settings(method) : BatchSettings.DEFAULTS;
    Detector.Order order = grid.even() ? Detector.Order.ORDERED : Detector.Order.UNKNOWN;
    Detector detector = new Detector(solver, order, period > 0 ? period : Detector.FIND_PERIOD);
    if (period != DecomposeJob.AUTO_PERIOD) {
      return detector;
    }
    int found = detector.scorer(reference).timing().period();
    if (found == 0 || reference.length < (long) LEAST_SEASONS * found) {
      remarks.add(Remark.NO_PERIOD, name);
      return detector;
    }
    return new Detector(solver, order, found);
  }

  private Detection detect(
      Detector detector, double[][] reference, double[][] rows, boolean asInTable) {
    if (!isBatch()) {
      return detector.detect(reference, rows, TrackedCells.of(reference, rows, method));
    }
    return shared != null && asInTable
        ? detector.detect(reference, rows, new Cells.ByModel(shared, rows))
        : detector.detect(reference, rows);
  }

  private void remark(
      Remarks remarks, String name, Series series, TimeGrid grid, Detection detection) {
    boolean timed = reader.arrangement().time() != null;
    remarks.count(Remark.UNTIMED, series.untimed());
    remarks.count(Remark.GAPS, grid.gaps());
    remarks.count(Remark.REPEATS, grid.repeated());
    if (timed && !grid.even() && period != 0) {
      remarks.add(Remark.UNEVEN, name);
    }
    if (!detection.timing().ordered() && series.moments().size() >= Arrangement.LEAST_ROWS) {
      remarks.add(Remark.UNORDERED, name);
    }
    if (period <= 0 && detection.timing().period() > 0) {
      remarks.add(Remark.PERIOD, Integer.toString(detection.timing().period()));
    }
    if (isBatch() && !detection.cells().model().convergence().converged()) {
      remarks.add(Remark.UNCONVERGED, name);
    }
  }
}
