package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Limits;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Convergence;
import sparkrpca.batch.Seasonal;
import sparkrpca.batch.Split;
import sparkrpca.methods.RowFit;
import sparkrpca.methods.RowModel;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.ml.distributed.DistributedFit;
import sparkrpca.online.TrackerSettings;
import sparkrpca.tables.RowSplitter;
import sparkrpca.tables.Table;

/** The three ways to split a table's rows: by one fit, by season, and by a tracker. */
final class TableModels {
  /** A tracker starts from a fit of this many rows, so that the first rows are judged too. */
  private static final int OPENING_ROWS = 300;

  /** A centre this many noise deviations from zero is a level, not chance. */
  private static final double CLEAR_LEVEL = 3;

  /** The series, their three parts and the fit's own copies. */
  private static final int SEASONAL_BYTES_PER_VALUE = 120;

  private TableModels() {}

  /**
   * A way to split rows.
   *
   * @param convergence of the batch fit, or of the slowest of several
   * @param levels whether the columns' levels are more than noise
   */
  record Fitted(RowSplitter splitter, Optional<Convergence> convergence, boolean levels) {}

  static Fitted batch(Table table, BatchSettings settings, boolean distributed) {
    BatchModel model =
        table.local() && !distributed
            ? BatchModel.fit(table.head((int) table.rows()), settings, true)
            : DistributedFit.of(table.samples(), settings, true);
    return new Fitted(
        new ByModel(model),
        Optional.of(model.convergence()),
        hasLevels(model.centre(), model.scale()));
  }

  static Fitted seasonal(Table table, BatchSettings settings, int period) {
    int columns = table.numericColumns().size();
    Limits.checkHeap(
        "folding " + table.rows() + " rows", SEASONAL_BYTES_PER_VALUE * table.rows() * columns);
    double[][] rows = table.head(Math.toIntExact(table.rows()));
    List<Seasonal> series = new ArrayList<>();
    for (int j = 0; j < columns; j++) {
      int column = j;
      series.add(
          Seasonal.of(
              Arrays.stream(rows).mapToDouble(row -> row[column]).toArray(), period, settings));
    }
    Optional<Convergence> slowest =
        series.stream()
            .map(one -> one.model().convergence())
            .max(Comparator.comparingInt(Convergence::iterations));
    return new Fitted(new BySeason(series), slowest, true);
  }

  static Fitted tracking(Table table, TrackerSettings settings) {
    double[][] rows = table.head(OPENING_ROWS);
    RowModel first = RowModel.fit(rows, settings.maxRank(), settings.seed());
    // A method's own bound is half the columns, which parts and their total exceed.
    int rank = first.subspace().rank();
    boolean crowded = settings.maxRank() == 0 && 2 * rank > first.subspace().features();
    TrackerSettings roomy = crowded ? settings.withMaxRank(rank) : settings;
    return new Fitted(
        new ByTracker(new RowSettings(roomy, true, true), first, rows),
        Optional.empty(),
        hasLevels(first.centre(), first.scale()));
  }

  private static boolean hasLevels(double[] centre, double[] scale) {
    return IntStream.range(0, centre.length)
        .anyMatch(j -> Math.abs(centre[j]) > CLEAR_LEVEL * scale[j]);
  }

  private record ByModel(BatchModel model) implements RowSplitter {
    @Override
    public Split split(long row, double[] values) {
      Split split = model.split(values);
      for (int j : model.absentFeatures()) {
        split.lowRank()[j] = Double.NaN;
      }
      return split;
    }

    @Override
    public boolean sequential() {
      return false;
    }

    @Override
    public double[] singularValues() {
      return model.subspace().singularValues();
    }
  }

  private record BySeason(List<Seasonal> series) implements RowSplitter {
    @Override
    public Split split(long row, double[] values) {
      int i = (int) row - 1;
      return new Split(
          series.stream().mapToDouble(one -> one.lowRank()[i]).toArray(),
          series.stream().mapToDouble(one -> one.sparse()[i]).toArray(),
          new double[0],
          series.stream().mapToDouble(one -> one.scores()[i]).toArray());
    }

    @Override
    public boolean sequential() {
      return false;
    }

    /** Those of the series with the most. */
    @Override
    public double[] singularValues() {
      return series.stream()
          .map(one -> one.model().subspace().singularValues())
          .max(Comparator.comparingInt(values -> values.length))
          .orElseThrow();
    }
  }

  private static final class ByTracker implements RowSplitter {
    private static final long serialVersionUID = 1;

    private final RowSettings settings;
    private final RowModel first;
    private final boolean[] seen;
    private transient @Nullable RowTracker tracker;

    ByTracker(RowSettings settings, RowModel first, double[][] opening) {
      this.settings = settings;
      this.first = first;
      seen = new boolean[first.centre().length];
      Arrays.stream(opening).forEach(this::see);
    }

    private void see(double[] values) {
      for (int j = 0; j < values.length; j++) {
        seen[j] |= !Double.isNaN(values[j]);
      }
    }

    @Override
    public Split split(long row, double[] values) {
      RowFit fit = tracker().next(values);
      see(values);
      for (int j = 0; j < values.length; j++) {
        fit.lowRank()[j] = seen[j] ? fit.lowRank()[j] : Double.NaN;
      }
      return new Split(fit.lowRank(), fit.sparse(), new double[0], fit.scores());
    }

    @Override
    public boolean sequential() {
      return true;
    }

    @Override
    public double[] singularValues() {
      return tracker().model().subspace().singularValues();
    }

    private RowTracker tracker() {
      if (tracker == null) {
        tracker = new RowTracker(settings, seen.length);
        tracker.start(first);
      }
      return tracker;
    }
  }
}
