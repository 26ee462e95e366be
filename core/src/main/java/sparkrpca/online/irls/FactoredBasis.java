package sparkrpca.online.irls;

import java.util.Arrays;
import sparkrpca.Limits;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Subspace;
import sparkrpca.state.SavedState;

/**
 * The recursion T = xi T + y v', P = xi P + v v', U = T (P + lambda D)^-1 in O(md) a sample.
 *
 * <p>With y = U v + r, T changes by a d x d factor and a rank-one term. So it is stored as T = B G:
 * the small G takes the factor, the tall B takes the rank-one term, and U is never formed.
 */
final class FactoredBasis {
  private static final Kernels KERNELS = Kernels.BEST;

  /** Rows rotated at a time, so that they stay in the nearest cache. */
  private static final int STRIP = 1024;

  /** Energies under this share of the largest are rounding error. */
  private static final double NEGLIGIBLE = 1e-14;

  /** Singular values under this would underflow in single precision. */
  private static final double TINY = 1e-30;

  private final int features;
  private float[][] b = new float[0][];
  private Matrix g = new Matrix(0, 0);
  private Matrix gInverse = g;
  private Matrix p = g;

  /** The diagonal of lambda D. */
  private double[] penalty = new double[0];

  /** The singular values of the low-rank part, and the mix of B that gives its left vectors. */
  record Spectrum(double[] values, Matrix mix) {

    /** The strongest directions, at most {@code rank} of them. */
    Subspace subspace(float[][] columns, int features, int rank, double samples, double noise) {
      double[][] vectors = new double[Math.min(rank, values.length)][features];
      float[] vector = new float[features];
      for (int j = 0; j < vectors.length; j++) {
        KERNELS.combine(columns, mix.column(j), vector);
        Arrays.setAll(vectors[j], i -> vector[i]);
      }
      return new Subspace(features, vectors, Arrays.copyOf(values, vectors.length), samples, noise);
    }
  }

  FactoredBasis(int features) {
    this.features = features;
  }

  int width() {
    return b.length;
  }

  /** The columns of B. */
  float[][] columns() {
    return b;
  }

  /** The matrix that takes B to U. */
  Matrix mix() {
    return p.plusDiagonal(penalty).solveSymmetric(g.transpose()).transpose();
  }

  /** The weighted sum of the squares of one coefficient. */
  double energy(int column) {
    return p.get(column, column);
  }

  /** How many times more than all earlier samples together these coefficients would weigh. */
  double surprise(double[] fitted, double[] v) {
    return KERNELS.dot(p.plusDiagonal(penalty).solveSymmetric(fitted), v);
  }

  /** Learns that the sample U fitted + residual has the coefficients v. */
  void learn(double[] fitted, float[] residual, double[] v, double forgetting) {
    double[] a = p.plusDiagonal(penalty).solveSymmetric(fitted);
    double scale = 1 / (forgetting + KERNELS.dot(a, v));
    double[] step = gInverse.transpose().times(v);
    g = g.times(forgetting).plusOuter(1, g.times(a), v);
    gInverse = gInverse.plusOuter(-scale, a, step).times(1 / forgetting);
    p = p.times(forgetting).plusOuter(1, v, v);
    for (int j = 0; j < b.length; j++) {
      KERNELS.axpy((float) (scale * step[j]), residual, b[j]);
    }
  }

  /**
   * What to add to a row of B to raise U v by one there. The change goes where earlier samples had
   * their energy, so that it holds for samples like them too.
   */
  double[] lift(double[] v) {
    double[] direction = p.times(v);
    double along = KERNELS.dot(direction, v);
    Matrix toB = gInverse.transpose().times(p.plusDiagonal(penalty));
    return toB.times(along > 0 ? 1 / along : 0).times(direction);
  }

  /** Adds a unit column that the samples so far have given this singular value. */
  void append(float[] column, double singularValue) {
    int last = b.length;
    if (singularValue < TINY) {
      return;
    }
    Limits.checkHeap("a basis of " + (last + 1) + " columns", 4L * features * (last + 4));
    b = Arrays.copyOf(b, last + 1);
    b[last] = column;
    penalty = Arrays.copyOf(penalty, last + 1);
    g = grown(g, singularValue * singularValue);
    p = grown(p, singularValue * singularValue);
    gInverse = grown(gInverse, 1 / (singularValue * singularValue));
  }

  /** The SVD of T P^(-1/2), the low-rank part of the samples seen, less what has vanished. */
  Spectrum spectrum() {
    return spectrum(b, g.times(inverseRoot(p.eigen())));
  }

  /** The SVD of tall columns times a small factor. */
  static Spectrum spectrum(float[][] columns, Matrix factor) {
    Matrix.Eigen eigen = factor.transpose().times(gram(columns)).times(factor).eigen();
    Matrix mix = factor.times(inverseRoot(eigen));
    return new Spectrum(
        Arrays.stream(eigen.values()).limit(mix.columns()).map(Math::sqrt).toArray(), mix);
  }

  /**
   * Folds G into B, which becomes the first singular vectors, and reweights the penalty. D is the
   * paper's for factors of equal norm, carried over to unit columns.
   */
  void rebalance(Spectrum spectrum, int keep, double lambda) {
    float[][] strip = new float[b.length][Math.min(STRIP, features)];
    float[] rotated = new float[Math.min(STRIP, features)];
    double[][] mix = new double[keep][];
    Arrays.setAll(mix, spectrum.mix()::column);
    for (int from = 0; from < features; from += STRIP) {
      int length = Math.min(STRIP, features - from);
      for (int j = 0; j < b.length; j++) {
        System.arraycopy(b[j], from, strip[j], 0, length);
      }
      for (int j = 0; j < keep; j++) {
        KERNELS.combine(strip, mix[j], rotated);
        System.arraycopy(rotated, 0, b[j], from, length);
      }
    }
    b = Arrays.copyOf(b, keep);
    double[] values = Arrays.copyOf(spectrum.values(), keep);
    p = Matrix.diagonal(Arrays.stream(values).map(s -> s * s).toArray());
    g = p;
    gInverse = Matrix.diagonal(Arrays.stream(values).map(s -> 1 / (s * s)).toArray());
    penalty = Arrays.stream(values).map(s -> lambda * Math.sqrt(s / 2)).toArray();
  }

  SavedState save() {
    return new SavedState("factored-basis")
        .put("b", b, b.length)
        .put("g", g.values())
        .put("gInverse", gInverse.values())
        .put("p", p.values())
        .put("penalty", penalty);
  }

  void restore(SavedState state) {
    b = state.getColumns("b", features);
    int d = b.length;
    g = new Matrix(d, d, state.getDoubles("g", (long) d * d));
    gInverse = new Matrix(d, d, state.getDoubles("gInverse", (long) d * d));
    p = new Matrix(d, d, state.getDoubles("p", (long) d * d));
    penalty = state.getDoubles("penalty", d);
  }

  static Matrix gram(float[][] columns) {
    Matrix gram = new Matrix(columns.length, columns.length);
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i <= j; i++) {
        gram.set(i, j, KERNELS.dot(columns[i], columns[j]));
        gram.set(j, i, gram.get(i, j));
      }
    }
    return gram;
  }

  private static Matrix grown(Matrix matrix, double corner) {
    Matrix out = matrix.resize(matrix.rows() + 1, matrix.rows() + 1);
    out.set(matrix.rows(), matrix.rows(), corner);
    return out;
  }

  /** The eigenvectors over the roots of their eigenvalues, less the negligible ones. */
  private static Matrix inverseRoot(Matrix.Eigen eigen) {
    double[] values = eigen.values();
    double[] factors =
        Arrays.stream(values)
            .filter(value -> value > Math.max(NEGLIGIBLE * values[0], TINY * TINY))
            .map(value -> 1 / Math.sqrt(value))
            .toArray();
    return eigen.vectors().resize(values.length, factors.length).timesDiagonal(factors);
  }
}
