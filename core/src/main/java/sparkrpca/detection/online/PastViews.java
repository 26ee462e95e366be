package sparkrpca.detection.online;

import java.util.Arrays;
import java.util.List;
import sparkrpca.detection.measures.Range;
import sparkrpca.detection.measures.Series;
import sparkrpca.detection.measures.View;
import sparkrpca.state.SavedState;

/** The {@link View}s of rows as they come, from the past alone. There is none of the season. */
final class PastViews {
  /** In the order in which {@link #next} gives them. */
  static final List<View> VIEWS = List.of(View.VALUE, View.STEP, View.DEPARTURE, View.RECENT);

  static final int COUNT = VIEWS.size();

  private static final String KIND = "past-views";

  /** A value counts as at most this many times the furthest before it, as it may be corrupt. */
  private static final double REACH = 5;

  /** In widths; the square of this is still finite. */
  private static final double LARGEST = 1e100;

  /** What is kept of a column, in this order. The three lags, the newest first, end the list. */
  private static final int CENTRE = 0;

  private static final int WIDTH = 1;
  private static final int FURTHEST = 2;
  private static final int SEEN = 3;
  private static final int LEVEL = 4;
  private static final int RECENT = 5;
  private static final int LAGS = 6;
  private static final int FIELDS = 9;

  private final double[] kept;

  private PastViews(double[] kept) {
    this.kept = kept;
  }

  /** With each column's centre and unit taken from the opening rows, which it has yet to see. */
  static PastViews of(double[][] opening) {
    double[] kept = new double[FIELDS * opening[0].length];
    for (int j = 0; j < opening[0].length; j++) {
      double[] column = Series.column(opening, j);
      Range range = Range.of(column);
      kept[FIELDS * j + CENTRE] = range.centre();
      kept[FIELDS * j + WIDTH] = range.width();
      kept[FIELDS * j + FURTHEST] = Series.hasValues(column) ? 1 : 0;
    }
    return new PastViews(kept);
  }

  /** For each view, the row as it sees it. */
  double[][] next(double[] row) {
    double[] values = new double[row.length];
    Arrays.fill(values, Double.NaN);
    double[] steps = values.clone();
    double[] departures = values.clone();
    double[] recent = values.clone();
    for (int j = 0, at = 0; j < row.length; j++, at += FIELDS) {
      if (Double.isNaN(row[j])) {
        continue;
      }
      double value = scaled(row[j], at);
      double seen = ++kept[at + SEEN];
      kept[at + LEVEL] += (value - kept[at + LEVEL]) / Math.min(seen, View.LEVEL_ROWS);
      kept[at + RECENT] += (value - kept[at + RECENT]) / Math.min(seen, View.RECENT_ROWS + 1);
      values[j] = value;
      if (seen > FIELDS - LAGS) {
        steps[j] =
            value - View.medianOfThree(kept[at + LAGS], kept[at + LAGS + 1], kept[at + LAGS + 2]);
      }
      departures[j] = value - kept[at + LEVEL];
      recent[j] = kept[at + RECENT];
      System.arraycopy(kept, at + LAGS, kept, at + LAGS + 1, FIELDS - LAGS - 1);
      kept[at + LAGS] = value;
    }
    return new double[][] {values, steps, departures, recent};
  }

  /** A column that starts late gets its centre at its first value, and its unit when it moves. */
  private double scaled(double value, int at) {
    if (kept[at + FURTHEST] == 0) {
      kept[at + CENTRE] = value;
      kept[at + FURTHEST] = 1;
    }
    double off = value - kept[at + CENTRE];
    if (kept[at + WIDTH] == 0) {
      kept[at + WIDTH] = Math.min(Math.abs(off), Double.MAX_VALUE);
    }
    double size = off == 0 ? 0 : Math.abs(off) / kept[at + WIDTH];
    size = Math.min(size, Math.min(LARGEST, REACH * kept[at + FURTHEST]));
    kept[at + FURTHEST] = Math.max(kept[at + FURTHEST], size);
    return Math.copySign(size, off);
  }

  SavedState save() {
    return new SavedState(KIND).put("columns", kept);
  }

  static PastViews restore(SavedState state, int columns) {
    return new PastViews(state.expect(KIND).getDoubles("columns", (long) FIELDS * columns).clone());
  }
}
