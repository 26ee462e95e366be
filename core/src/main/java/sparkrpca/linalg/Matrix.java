package sparkrpca.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.Serializable;
import java.util.Arrays;
import org.netlib.util.intW;
import sparkrpca.Internal;

/**
 * A small dense matrix, stored by columns, over netlib's BLAS and LAPACK. Those are what MLlib and
 * Breeze call, but Breeze takes over a second to load. Only large factorisations go to a native
 * library, so that the usual models do not depend on which machines of a cluster have one.
 */
@Internal
public final class Matrix implements Serializable {
  private static final long serialVersionUID = 1;
  private static final BLAS JAVA_BLAS = Netlib.blas();
  private static final LAPACK JAVA_LAPACK = Netlib.lapack();

  /** Eigenvalues under this share of the largest are rounding error. */
  private static final double SINGULAR = 1e-14;

  /** From this size on, factorisations are a share of a solver's time that is worth halving. */
  private static final int LARGE = 48;

  /** Loaded when the first large matrix is factored. */
  private static final class Large {
    static final LAPACK FASTEST = Netlib.fastestLapack();
  }

  static {
    // The translated Fortran sets up its machine constants without a lock; do it once, here.
    JAVA_LAPACK.dlamch("E");
  }

  private final int rows;
  private final int columns;
  private final double[] values;

  /** Wraps values laid out column after column. */
  public Matrix(int rows, int columns, double[] values) {
    if (values.length != (long) rows * columns) {
      throw new IllegalArgumentException(values.length + " values for " + rows + " x " + columns);
    }
    this.rows = rows;
    this.columns = columns;
    this.values = values;
  }

  /** A matrix of zeros. */
  public Matrix(int rows, int columns) {
    this(rows, columns, new double[Math.multiplyExact(rows, columns)]);
  }

  /** Eigenvalues, largest first, with an eigenvector in each column. */
  public record Eigen(double[] values, Matrix vectors) {}

  /** The thin decomposition u diag(values) v', largest value first. */
  public record Svd(Matrix u, double[] values, Matrix v) {}

  public static Matrix identity(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return diagonal(ones);
  }

  public static Matrix diagonal(double[] entries) {
    return new Matrix(entries.length, entries.length).plusDiagonal(entries);
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  /** The backing array, column after column. */
  public double[] values() {
    return values;
  }

  public double get(int row, int column) {
    return values[column * rows + row];
  }

  public void set(int row, int column, double value) {
    values[column * rows + row] = value;
  }

  public double[] column(int column) {
    return Arrays.copyOfRange(values, column * rows, (column + 1) * rows);
  }

  /** The top-left corner, padded with zeros where it is larger than this matrix. */
  public Matrix resize(int newRows, int newColumns) {
    Matrix out = new Matrix(newRows, newColumns);
    for (int j = 0; j < Math.min(columns, newColumns); j++) {
      System.arraycopy(values, j * rows, out.values, j * newRows, Math.min(rows, newRows));
    }
    return out;
  }

  public Matrix transpose() {
    Matrix out = new Matrix(columns, rows);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        out.set(j, i, get(i, j));
      }
    }
    return out;
  }

  public Matrix times(Matrix right) {
    if (columns != right.rows) {
      throw new IllegalArgumentException(columns + " columns against " + right.rows + " rows");
    }
    Matrix out = new Matrix(rows, right.columns);
    if (out.values.length > 0 && columns > 0) {
      JAVA_BLAS.dgemm(
          "N",
          "N",
          rows,
          right.columns,
          columns,
          1,
          values,
          rows,
          right.values,
          columns,
          0,
          out.values,
          rows);
    }
    return out;
  }

  public double[] times(double[] vector) {
    return times(new Matrix(vector.length, 1, vector)).values;
  }

  public Matrix times(double factor) {
    Matrix out = new Matrix(rows, columns);
    Arrays.setAll(out.values, i -> factor * values[i]);
    return out;
  }

  /** This matrix times diag(factors). */
  public Matrix timesDiagonal(double[] factors) {
    Matrix out = new Matrix(rows, columns);
    Arrays.setAll(out.values, i -> factors[i / rows] * values[i]);
    return out;
  }

  public Matrix plus(Matrix other) {
    Matrix out = new Matrix(rows, columns);
    Arrays.setAll(out.values, i -> values[i] + other.values[i]);
    return out;
  }

  /** This matrix plus diag(entries). */
  public Matrix plusDiagonal(double[] entries) {
    Matrix out = resize(rows, columns);
    for (int i = 0; i < entries.length; i++) {
      out.values[i * rows + i] += entries[i];
    }
    return out;
  }

  /** This matrix plus factor x y'. */
  public Matrix plusOuter(double factor, double[] x, double[] y) {
    Matrix out = new Matrix(rows, columns);
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < rows; i++) {
        out.set(i, j, get(i, j) + factor * x[i] * y[j]);
      }
    }
    return out;
  }

  /** Solves this X = right for a symmetric semi-definite matrix; least norm if it is singular. */
  public Matrix solveSymmetric(Matrix right) {
    Matrix out = right.resize(right.rows, right.columns);
    if (out.values.length == 0) {
      return out;
    }
    intW info = new intW(0);
    double[] factor = values.clone();
    lapack().dposv("U", rows, right.columns, factor, rows, out.values, rows, info);
    boolean definite = info.val == 0;
    for (int i = 0; definite && i < rows; i++) {
      definite = factor[i * rows + i] * factor[i * rows + i] > SINGULAR * get(i, i);
    }
    if (definite) {
      return out;
    }
    Eigen eigen = eigen();
    double floor = Math.max(SINGULAR * eigen.values[0], Double.MIN_NORMAL);
    double[] inverse = Arrays.stream(eigen.values).map(e -> e > floor ? 1 / e : 0).toArray();
    return eigen.vectors.timesDiagonal(inverse).times(eigen.vectors.transpose().times(right));
  }

  /** As {@link #solveSymmetric(Matrix)}, for one right-hand side. */
  public double[] solveSymmetric(double[] right) {
    return solveSymmetric(new Matrix(right.length, 1, right)).values;
  }

  /** The eigendecomposition of a symmetric matrix. */
  public Eigen eigen() {
    double[] vectors = finiteCopy();
    double[] ascending = new double[rows];
    if (rows > 0) {
      double[] work = new double[34 * rows];
      intW info = new intW(0);
      lapack().dsyev("V", "U", rows, vectors, rows, ascending, work, work.length, info);
      check("dsyev", info);
    }
    Eigen out = new Eigen(new double[rows], new Matrix(rows, rows));
    for (int j = 0; j < rows; j++) {
      out.values[j] = ascending[rows - 1 - j];
      System.arraycopy(vectors, (rows - 1 - j) * rows, out.vectors.values, j * rows, rows);
    }
    return out;
  }

  /** The thin singular value decomposition. */
  public Svd svd() {
    int k = Math.min(rows, columns);
    Matrix u = new Matrix(rows, k);
    Matrix vt = new Matrix(k, columns);
    double[] singular = new double[k];
    if (k > 0) {
      double[] work = new double[Math.max(rows, columns) + k * (k + 70)];
      intW info = new intW(0);
      lapack()
          .dgesvd(
              "S",
              "S",
              rows,
              columns,
              finiteCopy(),
              rows,
              singular,
              u.values,
              rows,
              vt.values,
              k,
              work,
              work.length,
              info);
      check("dgesvd", info);
    }
    return new Svd(u, singular, vt.transpose());
  }

  private LAPACK lapack() {
    return Math.min(rows, columns) < LARGE ? JAVA_LAPACK : Large.FASTEST;
  }

  /** LAPACK's iterations may never end on NaN. */
  private double[] finiteCopy() {
    for (double value : values) {
      if (!Double.isFinite(value)) {
        throw new ArithmeticException("the values overflowed; rescale the data");
      }
    }
    return values.clone();
  }

  private static void check(String routine, intW info) {
    if (info.val != 0) {
      throw new ArithmeticException(routine + " did not converge (code " + info.val + ")");
    }
  }
}
