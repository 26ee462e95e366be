package sparkrpca.methods;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;

/** How some rows of a few features vary together, but for their outliers. */
record Scatter(Matrix covariance) {
  /** The share of the rows, the nearest, that count. */
  private static final double KEPT = 0.9;

  private static final int TRIMMINGS = 2;

  /** Added to each variance as a share of it, so that a copy of a feature fits within rounding. */
  private static final double RIDGE = 1e-6;

  /** Sums and inverses of variances up to this, and down to its inverse, stay finite. */
  private static final double LARGEST = 1e250;

  /**
   * Of the rows without gaps, in which a feature that is mostly missing counts as constant. Empty
   * if under half are left, or if the values are too large to square.
   */
  static Optional<Scatter> of(List<double[]> rows) {
    double[][] copies = rows.stream().map(double[]::clone).toArray(double[][]::new);
    for (int j = 0; j < copies[0].length; j++) {
      int feature = j;
      if (2 * rows.stream().filter(row -> Double.isNaN(row[feature])).count() > rows.size()) {
        Arrays.stream(copies).forEach(row -> row[feature] = 0);
      }
    }
    List<double[]> whole =
        Arrays.stream(copies).filter(row -> Arrays.stream(row).noneMatch(Double::isNaN)).toList();
    if (2 * whole.size() < rows.size()) {
      return Optional.empty();
    }
    List<double[]> kept = whole;
    for (int trimmed = 0; ; trimmed++) {
      double[] centre = centre(kept);
      Scatter scatter = about(centre, kept);
      if (!scatter.isSound()) {
        return Optional.empty();
      } else if (trimmed == TRIMMINGS) {
        return Optional.of(scatter);
      }
      kept = scatter.nearest(whole, centre);
    }
  }

  static Scatter mean(List<Scatter> parts) {
    Matrix sum = parts.stream().map(Scatter::covariance).reduce(Matrix::plus).orElseThrow();
    return new Scatter(sum.times(1.0 / parts.size()));
  }

  double variance(int feature) {
    return covariance.get(feature, feature);
  }

  /** For each feature, the weights that give its residual from its regression on the others. */
  double[][] relations() {
    Matrix precision = precision();
    double[][] relations = new double[precision.rows()][];
    Arrays.setAll(
        relations,
        j -> Arrays.stream(precision.column(j)).map(p -> p / precision.get(j, j)).toArray());
    return relations;
  }

  /** The variance of a relation's residual. */
  double misfit(double[] relation) {
    double sum = Kernels.BEST.dot(relation, covariance.times(relation));
    for (int j = 0; j < relation.length; j++) {
      sum += RIDGE * relation[j] * variance(j) * relation[j];
    }
    return sum;
  }

  /** Whether no variance is negative or huge, and no correlation is far over 1. */
  boolean isSound() {
    int size = covariance.rows();
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        double bound = 2 * Math.sqrt(variance(j)) * Math.sqrt(variance(k)) + 1 / LARGEST;
        if (!(Math.abs(covariance.get(j, k)) <= Math.min(bound, LARGEST))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Inverted as correlations, since the features' units may differ by any factor. */
  private Matrix precision() {
    double[] gains = new double[covariance.rows()];
    Arrays.setAll(gains, j -> variance(j) > 1 / LARGEST ? 1 / Math.sqrt(variance(j)) : 1);
    Matrix correlation = covariance.timesDiagonal(gains).transpose().timesDiagonal(gains);
    for (int j = 0; j < gains.length; j++) {
      correlation.set(j, j, 1 + RIDGE);
    }
    Matrix inverse = correlation.solveSymmetric(Matrix.identity(gains.length));
    return inverse.timesDiagonal(gains).transpose().timesDiagonal(gains);
  }

  private List<double[]> nearest(List<double[]> rows, double[] centre) {
    Matrix precision = precision();
    double[] distances =
        rows.stream()
            .map(row -> less(row, centre))
            .mapToDouble(off -> Kernels.BEST.dot(off, precision.times(off)))
            .toArray();
    double cut = Robust.select(distances.clone(), rows.size(), (int) (KEPT * rows.size()) - 1);
    return IntStream.range(0, rows.size())
        .filter(t -> !(distances[t] > cut))
        .mapToObj(rows::get)
        .toList();
  }

  /** A running mean, which is exact for a constant. */
  private static double[] centre(List<double[]> rows) {
    double[] centre = new double[rows.get(0).length];
    for (int t = 0; t < rows.size(); t++) {
      Kernels.BEST.axpy(1.0 / (t + 1), less(rows.get(t), centre), centre);
    }
    return centre;
  }

  private static Scatter about(double[] centre, List<double[]> rows) {
    Matrix sum = new Matrix(centre.length, centre.length);
    for (double[] row : rows) {
      double[] off = less(row, centre);
      sum = sum.plusOuter(1.0 / rows.size(), off, off);
    }
    return new Scatter(sum);
  }

  private static double[] less(double[] row, double[] centre) {
    double[] off = row.clone();
    Kernels.BEST.axpy(-1, centre, off);
    return off;
  }
}
