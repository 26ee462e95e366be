package sparkrpca.batch.scaling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Leverages;
import sparkrpca.linalg.Subspace;

/**
 * Finds a row's place in a fixed subspace, leaving out the values that do not belong.
 *
 * <p>The subspace is read as a Gaussian model, coefficients having the variance that they had in
 * the fit. Each value is judged by what the others predict for it, and the worst are left out in
 * turn. That names the right feature even among three, where least squares spreads one outlier over
 * all the residuals, and where a value alone decides a component and leaves no residual at all.
 */
@Internal
public final class Projection {
  /** Features of less leverage barely move each other's residuals, and are left out in batches. */
  private static final double SLIGHT_LEVERAGE = 0.03;

  /** Past this, products of values could overflow. */
  private static final double LARGEST = 1e100;

  /** Rounds in which a value that was left out may come back; after them the set only grows. */
  private static final int FORGIVING_ROUNDS = 12;

  private static final double NEAR_TIE = 0.75;

  private final double[][] basis;
  private final double noise;
  private final double[] shrinkage;
  private final double[] leverage;
  private final int[] influential;
  private final double[][] influentialBasis;

  /** The deviation of a feature's residuals, over the subspace's noise, at a predicted value. */
  public interface Deviations {
    double at(int feature, double predicted);
  }

  /**
   * A row in the subspace.
   *
   * @param coefficients in the basis
   * @param lowRank the basis times the coefficients
   * @param predicted for each value, what the others that were kept predict
   * @param surprises each value less its prediction, in that prediction's deviations; NaN if
   *     missing
   * @param deviations of each prediction's error
   * @param explained whether the values that were kept all fit
   */
  public record Result(
      double[] coefficients,
      double[] lowRank,
      double[] predicted,
      double[] surprises,
      double[] deviations,
      boolean explained) {}

  public Projection(Subspace subspace) {
    basis = subspace.basis();
    noise = subspace.noise();
    Leverages leverages = Leverages.of(subspace);
    shrinkage = leverages.shrinkage();
    leverage = leverages.values();
    boolean few = leverage.length * SLIGHT_LEVERAGE < 1;
    influential =
        IntStream.range(0, leverage.length)
            .filter(j -> few || leverage[j] > SLIGHT_LEVERAGE)
            .toArray();
    influentialBasis = new double[basis.length][];
    Arrays.setAll(
        influentialBasis, k -> Arrays.stream(influential).mapToDouble(j -> basis[k][j]).toArray());
  }

  /** Leaves out values that surprise by more than the cut, but no more than half of them. */
  public Result project(double[] row, Deviations deviations, double cut) {
    Search search = new Search(row);
    double[] sizes = new double[row.length];
    for (int round = 0; ; round++) {
      Result result = search.solve();
      int worst = -1;
      for (int j = 0; j < row.length; j++) {
        sizes[j] = Math.abs(result.surprises[j]) / deviations.at(j, result.predicted[j]);
        if (!search.excluded[j] && sizes[j] > (worst < 0 ? cut : sizes[worst])) {
          worst = j;
        }
      }
      boolean changed = round < FORGIVING_ROUNDS && search.forgive(sizes, cut);
      if (worst >= 0) {
        worst = slight(worst) ? worst : likeliest(sizes[worst], sizes, result, search.excluded);
        changed |= search.exclude(worst, sizes, Math.max(cut, sizes[worst] / 2));
      }
      if (!changed) {
        return new Result(
            result.coefficients,
            result.lowRank,
            result.predicted,
            result.surprises,
            result.deviations,
            worst < 0);
      }
    }
  }

  /**
   * A broken relation makes all its features about equally surprising. The errors in their learnt
   * deviations would then decide, so the model's own likelihood does.
   */
  private int likeliest(double largest, double[] sizes, Result result, boolean[] excluded) {
    return Arrays.stream(influential)
        .filter(j -> !excluded[j] && sizes[j] >= NEAR_TIE * largest)
        .boxed()
        .max(Comparator.comparingDouble(j -> Math.abs(result.surprises[j])))
        .orElseThrow();
  }

  /** The variance of the residual of a value that takes part in its own fit, in the noise's. */
  static double keptVariance(double leverage) {
    return Math.max(1 - leverage, Leverages.LEAST_RIDGE);
  }

  private boolean slight(int feature) {
    return influential.length < leverage.length && leverage[feature] <= SLIGHT_LEVERAGE;
  }

  /**
   * The ridge regression on the values kept. The inverse of its Gram matrix follows each change by
   * rank one, as a square root (Potter's form): with near-duplicate features the inverse itself
   * would lose all its digits, and turn indefinite.
   */
  private final class Search {
    final boolean[] excluded;
    private final double[] row;
    private final double[] kept;
    private double[] leverages = leverage;

    /** Its columns; none until a value is left out, as the inverse is diagonal until then. */
    private double[][] root = {};

    private int allowance;

    Search(double[] values) {
      row = new double[values.length];
      for (int j = 0; j < row.length; j++) {
        row[j] = Math.abs(values[j]) > LARGEST ? Math.copySign(LARGEST, values[j]) : values[j];
      }
      kept = row.clone();
      excluded = new boolean[row.length];
      int observed = row.length;
      for (int j = 0; j < row.length; j++) {
        if (Double.isNaN(row[j])) {
          toggle(j);
          observed--;
        }
      }
      allowance = Math.max(1, observed / 2);
    }

    Result solve() {
      double[] coefficients = products(basis, kept);
      if (root.length > 0) {
        coefficients = combine(root, products(root, coefficients), root.length);
      } else {
        for (int k = 0; k < basis.length; k++) {
          coefficients[k] *= shrinkage[k];
        }
      }
      double[] lowRank = combine(basis, coefficients, row.length);
      double[] predicted = lowRank.clone();
      double[] surprises = new double[row.length];
      double[] deviations = new double[row.length];
      for (int j = 0; j < row.length; j++) {
        double residual = row[j] - lowRank[j];
        double variance = excluded[j] ? 1 + Math.max(0, leverages[j]) : keptVariance(leverages[j]);
        double deviation = noise * Math.sqrt(variance);
        surprises[j] = residual / deviation;
        deviations[j] = excluded[j] ? deviation : deviation / variance;
        if (!excluded[j]) {
          predicted[j] = row[j] - residual / variance;
        }
      }
      return new Result(coefficients, lowRank, predicted, surprises, deviations, false);
    }

    /**
     * Takes back the values of slight leverage that fit after all; tells whether there were any.
     */
    boolean forgive(double[] sizes, double cut) {
      int before = allowance;
      for (int j = 0; j < row.length; j++) {
        if (excluded[j] && slight(j) && sizes[j] < cut) {
          toggle(j);
          allowance++;
        }
      }
      return allowance > before;
    }

    /** Leaves out the worst value and, if it is of slight leverage, all such beyond the level. */
    boolean exclude(int worst, double[] sizes, double level) {
      int[] batch =
          slight(worst)
              ? IntStream.range(0, row.length)
                  .filter(j -> !excluded[j] && slight(j) && sizes[j] >= level)
                  .toArray()
              : new int[] {worst};
      if (batch.length > allowance) {
        return false;
      }
      allowance -= batch.length;
      Arrays.stream(batch).forEach(this::toggle);
      return true;
    }

    private void toggle(int feature) {
      excluded[feature] = !excluded[feature];
      kept[feature] = excluded[feature] ? 0 : row[feature];
      double[] loading = new double[basis.length];
      Arrays.setAll(loading, k -> basis[k][feature]);
      if (root.length < basis.length) {
        leverages = leverage.clone();
        root = new double[basis.length][basis.length];
        for (int k = 0; k < basis.length; k++) {
          root[k][k] = Math.sqrt(shrinkage[k]);
        }
      }
      double[] along = products(root, loading);
      double[] gain = combine(root, along, root.length);
      double own = Kernels.BEST.dot(along, along);
      double left = excluded[feature] ? Math.max(1 - own, Leverages.LEAST_RIDGE / 2) : 1 + own;
      double factor = (excluded[feature] ? 1 : -1) / left;
      double step = factor / (1 + 1 / Math.sqrt(left));
      for (int k = 0; k < basis.length; k++) {
        Kernels.BEST.axpy(step * along[k], gain, root[k]);
      }
      double[] overlaps = combine(influentialBasis, gain, influential.length);
      for (int i = 0; i < influential.length; i++) {
        leverages[influential[i]] += factor * overlaps[i] * overlaps[i];
      }
    }
  }

  private static double[] products(double[][] columns, double[] vector) {
    double[] products = new double[columns.length];
    for (int k = 0; k < columns.length; k++) {
      products[k] = Kernels.BEST.dot(columns[k], vector);
    }
    return products;
  }

  private static double[] combine(double[][] columns, double[] coefficients, int length) {
    double[] sum = new double[length];
    for (int k = 0; k < columns.length; k++) {
      Kernels.BEST.axpy(coefficients[k], columns[k], sum);
    }
    return sum;
  }
}
