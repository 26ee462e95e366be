package sparkrpca.online.fitting;

import sparkrpca.linalg.Matrix;

/**
 * A Gram matrix factored once and solved many times. It is factored for every sample, and may have
 * dependent columns, at which LAPACK's routine stops.
 */
final class Cholesky {
  /** A pivot under this share of its diagonal entry is single precision's rounding. */
  private static final double DEPENDENT = 1e-6;

  /** Row i of the lower factor, with the reciprocal of the pivot last. */
  private final double[][] rows;

  /** A column that depends on earlier ones is left out, and its unknown is zero. */
  Cholesky(Matrix gram) {
    rows = new double[gram.rows()][];
    for (int i = 0; i < rows.length; i++) {
      double[] row = new double[i + 1];
      System.arraycopy(gram.values(), i * rows.length, row, 0, i + 1);
      double diagonal = row[i];
      forward(row, i);
      double pivot = diagonal - dot(row, row, i);
      row[i] = pivot > DEPENDENT * diagonal ? 1 / Math.sqrt(pivot) : 0;
      rows[i] = row;
    }
  }

  double[] solve(double[] right) {
    double[] x = right.clone();
    forward(x, x.length);
    for (int i = x.length - 1; i >= 0; i--) {
      double[] row = rows[i];
      double value = x[i] * row[i];
      x[i] = value;
      for (int k = 0; k < i; k++) {
        x[k] -= value * row[k];
      }
    }
    return x;
  }

  private void forward(double[] x, int count) {
    for (int i = 0; i < count; i++) {
      x[i] = (x[i] - dot(rows[i], x, i)) * rows[i][i];
    }
  }

  private static double dot(double[] x, double[] y, int count) {
    double sum = 0;
    for (int k = 0; k < count; k++) {
      sum += x[k] * y[k];
    }
    return sum;
  }
}
