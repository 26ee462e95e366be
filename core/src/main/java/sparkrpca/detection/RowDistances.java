package sparkrpca.detection;

import java.util.Arrays;
import sparkrpca.detection.measures.Distance;
import sparkrpca.detection.measures.Group;
import sparkrpca.detection.measures.Series;
import sparkrpca.detection.measures.View;
import sparkrpca.linalg.Robust;

/** Each row's distance as it adds up over groups and views, and each value's blame for it. */
final class RowDistances {
  private static final int MEDIAN_ROWS = 2000;

  private final double[][] rows;
  private final double[] all;
  private final double[] own;

  /**
   * For each value, its squared deviations from its centre, over the views; no rows if unwanted.
   */
  private final float[][] blame;

  RowDistances(double[][] rows, boolean blaming) {
    this.rows = rows;
    all = new double[rows.length];
    Arrays.setAll(all, i -> Series.hasValues(rows[i]) ? 0 : Double.NaN);
    own = all.clone();
    blame = new float[blaming ? rows.length : 0][];
    Arrays.setAll(blame, i -> new float[rows[i].length]);
  }

  /** Measures a run of rows in one view of a group's columns. */
  void add(Group group, View view, Distance distance, double[][] columns, int from, int to) {
    double[] row = new double[columns.length];
    double[] scaled = new double[columns.length];
    double[][] trust = Arrays.stream(columns).map(view::trust).toArray(double[][]::new);
    for (int i = from; i < to; i++) {
      // What is not trusted counts as ordinary, so that scores do not sag near the ends.
      double measured = 0;
      for (int j = 0; j < row.length; j++) {
        row[j] = trust[j][i] * columns[j][i];
        measured += (1 - trust[j][i] * trust[j][i]) * distance.share(j);
      }
      measured += distance.measure(row, scaled);
      all[i] += measured;
      if (view.ownRow()) {
        own[i] += measured;
        for (int j = 0; blame.length > 0 && j < row.length; j++) {
          blame[i][group.from() + j] += Double.isNaN(row[j]) ? 0 : (float) (scaled[j] * scaled[j]);
        }
      }
    }
  }

  /** For each row, the logarithm of its distance in all views; NaN if it has no values. */
  double[] all() {
    return Arrays.stream(all).map(Math::log1p).toArray();
  }

  /** The same in the views of its own values. */
  double[] own() {
    return Arrays.stream(own).map(Math::log1p).toArray();
  }

  /** For each column, its median blame over the rows that have a value in it. */
  double[] usualBlame() {
    double[] usual = new double[rows.length == 0 ? 0 : rows[0].length];
    float[] drawn = new float[Math.min(rows.length, MEDIAN_ROWS)];
    for (int j = 0; j < usual.length; j++) {
      int count = 0;
      for (long d = 0; d < drawn.length; d++) {
        int i = (int) (d * rows.length / drawn.length);
        drawn[count] = blame[i][j];
        count += Double.isNaN(rows[i][j]) ? 0 : 1;
      }
      usual[j] = Robust.median(drawn, count);
    }
    return usual;
  }

  /** For each column, its mean blame over a run of rows. */
  double[] blame(int first, int last) {
    double[] mean = new double[rows[first].length];
    for (int i = first; i <= last; i++) {
      for (int j = 0; j < mean.length; j++) {
        mean[j] += blame[i][j] / (last - first + 1.0);
      }
    }
    return mean;
  }
}
