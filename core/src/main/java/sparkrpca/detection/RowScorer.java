package sparkrpca.detection;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.detection.measures.Distance;
import sparkrpca.detection.measures.Group;
import sparkrpca.detection.measures.Level;
import sparkrpca.detection.measures.Range;
import sparkrpca.detection.measures.Series;
import sparkrpca.detection.measures.View;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * Scores rows against a reference, by the logarithm of their {@link Distance} summed over the
 * {@link View}s, in spreads of the reference's own. It may be shared between threads.
 */
@Internal
public final class RowScorer implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String KIND = "row-scorer";

  /** A fit draws at most about this many rows, evenly. */
  private static final int FITTED_ROWS = 3000;

  /** The runs of a reference that are held out in turn. */
  private static final int FOLDS = 4;

  /** With this many rows for each column of a group, a fit's own rows are no nearer than others. */
  private static final int AMPLE_ROWS = 50;

  private final Timing timing;
  private final Range[] ranges;

  /** For each group of columns, for each view. */
  private final Distance[][] distances;

  private final Incidents.Levels levels;

  private RowScorer(
      Timing timing, Range[] ranges, Distance[][] distances, Incidents.Levels levels) {
    this.timing = timing;
    this.ranges = ranges;
    this.distances = distances;
    this.levels = levels;
  }

  /** A scorer of single rows, seen or not, from rows in any order. */
  public static RowScorer fitUnordered(double[][] rows) {
    int width = Group.of(rows[0].length).get(0).size();
    return fit(rows, Timing.UNORDERED, rows.length < AMPLE_ROWS * width);
  }

  /**
   * @param forOthers whether it is for other rows than these. They will lie further out, so the
   *     usual score is then learnt from runs that a fit has not seen.
   */
  static RowScorer fit(double[][] reference, Timing timing, boolean forOthers) {
    int count = reference.length;
    Range[] ranges = new Range[reference[0].length];
    Arrays.setAll(ranges, j -> Range.of(Series.column(reference, j)));
    List<Group> groups = Group.of(ranges.length);
    List<View> views = timing.views();
    Distance[][] distances = new Distance[groups.size()][views.size()];
    RowDistances usual = new RowDistances(reference, false);
    for (int g = 0; g < groups.size(); g++) {
      Group group = groups.get(g);
      double[][] columns = columns(reference, group, ranges);
      for (View view : views) {
        double[][] seen = seen(columns, view, timing);
        Distance whole = fitWithout(seen, 0, 0);
        distances[g][views.indexOf(view)] = whole;
        int folds = forOthers && count >= 2 * FOLDS ? FOLDS : 1;
        for (long fold = 0; fold < folds; fold++) {
          int from = (int) (fold * count / folds);
          int to = (int) ((fold + 1) * count / folds);
          usual.add(group, view, folds > 1 ? fitWithout(seen, from, to) : whole, seen, from, to);
        }
      }
    }
    return new RowScorer(timing, ranges, distances, Incidents.Levels.of(usual, timing));
  }

  public Timing timing() {
    return timing;
  }

  /** Scores consecutive rows, and joins the flagged ones into incidents. */
  public RowScores score(double[][] rows) {
    return score(rows, Spikes.NONE);
  }

  /** Also flags the rows that have a spike. */
  RowScores score(double[][] rows, Spikes spikes) {
    return new Incidents(measure(rows, true), levels, spikes, timing).find();
  }

  /** The score of a row on its own, for a scorer of unordered rows; 0 if it has no values. */
  public double score(double[] row) {
    double excess = levels.lasting().excess(measure(new double[][] {row}, false).all()[0]);
    return Double.isNaN(excess) ? 0 : Level.score(excess);
  }

  private RowDistances measure(double[][] rows, boolean blaming) {
    for (double[] row : rows) {
      Samples.check("a row", row, ranges.length);
    }
    RowDistances measured = new RowDistances(rows, blaming);
    List<Group> groups = Group.of(ranges.length);
    List<View> views = timing.views();
    for (int g = 0; g < groups.size(); g++) {
      double[][] columns = columns(rows, groups.get(g), ranges);
      for (View view : views) {
        double[][] seen = seen(columns, view, timing);
        measured.add(groups.get(g), view, distances[g][views.indexOf(view)], seen, 0, rows.length);
      }
    }
    return measured;
  }

  private static double[][] columns(double[][] rows, Group group, Range[] ranges) {
    double[][] columns = new double[group.size()][rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int j = group.from(); j < group.to(); j++) {
        columns[j - group.from()][i] = ranges[j].apply(rows[i][j]);
      }
    }
    return columns;
  }

  private static double[][] seen(double[][] columns, View view, Timing timing) {
    double[][] seen = new double[columns.length][];
    Arrays.setAll(seen, j -> view.apply(columns[j], timing.period()));
    return seen;
  }

  /** A fit of some columns that leaves out a run of their rows. */
  private static Distance fitWithout(double[][] columns, int from, int to) {
    int count = columns[0].length - (to - from);
    int drawn = Math.min(count, FITTED_ROWS);
    // Steps of the golden ratio keep in time with no period.
    double stride = drawn == count ? 1.0 / count : (Math.sqrt(5) - 1) / 2;
    double[][] rows =
        IntStream.range(0, drawn)
            .map(d -> (int) ((d + 0.5) * stride % 1 * count))
            .mapToObj(i -> Series.column(columns, i < from ? i : i + to - from))
            .filter(Series::hasValues)
            .toArray(double[][]::new);
    double[] deviations = new double[columns.length];
    for (int j = 0; j < columns.length; j++) {
      double[] kept = columns[j].clone();
      Arrays.fill(kept, from, to, Double.NaN);
      deviations[j] = Series.deviation(kept);
    }
    return Distance.fit(rows, deviations);
  }

  /** The saved form of a scorer of unordered rows. */
  public SavedState save() {
    SavedState state =
        new SavedState(KIND)
            .put("centres", Arrays.stream(ranges).mapToDouble(Range::centre).toArray())
            .put("widths", Arrays.stream(ranges).mapToDouble(Range::width).toArray())
            .put("level", levels.lasting().centre())
            .put("spread", levels.lasting().spread());
    for (int g = 0; g < distances.length; g++) {
      state.put("group" + g, distances[g][0].save());
    }
    return state;
  }

  /** The scorer that {@link #save} described. */
  public static RowScorer restore(SavedState state) {
    double[] centres = Finite.require(state.expect(KIND)).getDoubles("centres");
    Limits.checkFeatures(centres.length);
    double[] widths = state.getDoubles("widths", centres.length);
    Range[] ranges = new Range[centres.length];
    Arrays.setAll(ranges, j -> new Range(centres[j], widths[j]));
    List<Group> groups = Group.of(ranges.length);
    Distance[][] distances = new Distance[groups.size()][1];
    for (int g = 0; g < distances.length; g++) {
      distances[g][0] = Distance.restore(state.getChild("group" + g), groups.get(g).size());
    }
    Level level = new Level(state.getDouble("level"), state.getDouble("spread"));
    if (level.spread() <= 0) {
      throw state.damaged("its spread is not positive");
    }
    return new RowScorer(Timing.UNORDERED, ranges, distances, new Incidents.Levels(level, level));
  }
}
