package sparkrpca.detection;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Split;
import sparkrpca.detection.measures.Series;
import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;

/**
 * What judges single rows, seen or not: a model of their cells, and perhaps a row score.
 *
 * @param rows null unless the fit was standardised
 */
@Internal
public record FittedRows(BatchModel cells, @Nullable RowScorer rows) implements Serializable {
  /** Longer rows are pictures or the like, whose units are not checked. */
  public static final int MOST_METRICS = 2000;

  /** Rows enough to check the units on. */
  public static final int CHECKED_ROWS = 200;

  private static final String ROWS = "rows";

  /** Features are plainly in mixed units if their swings, and their residuals, differ this much. */
  private static final double UNLIKE = 10;

  /** Residuals under this share of the swings are what iteration leaves of exact data. */
  private static final double ROUNDING = 1e-5;

  /** The cells' saved state, which an earlier release reads too, with the row score inside it. */
  public SavedState save() {
    return rows == null ? cells.save() : cells.save().put(ROWS, rows.save());
  }

  public static FittedRows restore(SavedState state) {
    return new FittedRows(
        BatchModel.restore(state),
        state.has(ROWS) ? RowScorer.restore(state.getChild(ROWS)) : null);
  }

  /** A warning if a fit that assumes one noise level was made of rows that plainly have several. */
  public Optional<String> mixedUnits(double[][] some) {
    double[] swings = new double[cells.subspace().features()];
    for (int j = 0; j < swings.length; j++) {
      double[] column = Series.column(some, j);
      swings[j] = Robust.deviation(column, Robust.median(column));
    }
    int[] varying = IntStream.range(0, swings.length).filter(j -> swings[j] > 0).toArray();
    double swingRatio = ratio(Arrays.stream(varying).mapToDouble(j -> swings[j]).toArray());
    if (swingRatio < UNLIKE) {
      return Optional.empty();
    }
    double[][] scores =
        Arrays.stream(some).map(cells::split).map(Split::scores).toArray(double[][]::new);
    double[] usual =
        Arrays.stream(varying)
            .mapToDouble(
                j ->
                    Robust.median(
                        IntStream.range(0, some.length)
                            .mapToDouble(i -> Double.isNaN(some[i][j]) ? Double.NaN : scores[i][j])
                            .toArray()))
            .toArray();
    double worst = Arrays.stream(usual).max().orElse(0);
    boolean exact = worst * cells.subspace().noise() < ROUNDING * Robust.median(swings);
    // The noise of the large features may pass for components, and leave no residual to compare.
    boolean crowded = 2 * cells.subspace().rank() >= varying.length;
    return crowded || (!exact && (worst > cells.threshold() || ratio(usual) > UNLIKE))
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the features seem to be in mixed units, as one varies %.0f times as much as another, "
                    + "but this fit assumes one noise level for all; set standardize to true",
                swingRatio))
        : Optional.empty();
  }

  private static double ratio(double[] values) {
    return Arrays.stream(values).max().orElse(1) / Arrays.stream(values).min().orElse(1);
  }
}
