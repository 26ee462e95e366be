package sparkrpca.online.fitting;

import java.util.Arrays;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Subspace;
import sparkrpca.state.SavedState;

/**
 * The model of a {@link sparkrpca.online.burnin.UpdateRule}: columns U, and the scatter V'V of the
 * coefficients that some number of samples have in them.
 */
@Internal
public final class Basis {
  /** Steps bend the columns so slowly that they need making orthonormal only this often. */
  public static final int STRAIGHTEN_EVERY = 100;

  private static final Kernels KERNELS = Kernels.BEST;

  /** What is left of a column after this much cancellation is rounding error. */
  private static final double DEPENDENT = 1e-6;

  private final int features;
  private float[][] columns;
  private Matrix scatter;
  private double samples;

  public Basis(int features, float[][] columns, Matrix scatter, double samples) {
    this.features = features;
    this.columns = columns;
    this.scatter = scatter;
    this.samples = samples;
  }

  public static Basis empty(int features) {
    return new Basis(features, new float[0][], new Matrix(0, 0), 1);
  }

  /** The strongest directions of a model. */
  public static Basis of(Subspace model, int maxRank) {
    float[][] columns = new float[Math.min(model.rank(), maxRank)][model.features()];
    for (int j = 0; j < columns.length; j++) {
      for (int i = 0; i < model.features(); i++) {
        columns[j][i] = (float) model.basis()[j][i];
      }
    }
    Matrix scatter = squares(model.singularValues(), columns.length);
    return new Basis(model.features(), columns, scatter, model.samples());
  }

  /** Refuses a model that a tracker of this many features cannot start from. */
  public static void checkStart(Subspace model, int features) {
    if (model.features() != features) {
      throw new InputException(
          "the model has %s features but the samples have %s; fit it on samples like these"
              .formatted(model.features(), features));
    }
  }

  public float[][] columns() {
    return columns;
  }

  public int rank() {
    return columns.length;
  }

  public Matrix scatter() {
    return scatter;
  }

  public double samples() {
    return samples;
  }

  public void setScatter(Matrix newScatter, double newSamples) {
    scatter = newScatter;
    samples = newSamples;
  }

  /** Counts one more sample, after the earlier ones have faded by the given factor. */
  public void count(double[] coefficients, double forgetting) {
    scatter = scatter.times(forgetting).plusOuter(1, coefficients, coefficients);
    samples = forgetting * samples + 1;
  }

  /** Takes over another model of the same features. */
  public void replaceWith(Basis other) {
    columns = other.columns;
    setScatter(other.scatter, other.samples);
  }

  /** Shrinks each coefficient as far as its past size and the noise warrant; at most 1. */
  public double[] ridge(double noise) {
    double[] ridge = new double[rank()];
    double variance = Math.max(noise * noise, Double.MIN_NORMAL);
    Arrays.setAll(ridge, j -> variance / (Math.max(scatter.get(j, j), 0) / samples + variance));
    return ridge;
  }

  /** Returns U'x. */
  public double[] transposeTimes(float[] x) {
    return Arrays.stream(columns).mapToDouble(column -> KERNELS.dot(column, x)).toArray();
  }

  /**
   * The incremental SVD (Brand, 2002): adds a sample to an orthonormal basis, and keeps the given
   * number of the strongest directions.
   */
  public void include(float[] sample, double forgetting, int keep) {
    int rank = rank();
    columns = Arrays.copyOf(columns, rank + 1);
    columns[rank] = sample.clone();
    scatter = scatter.resize(rank + 1, rank + 1);
    double[] onlyLast = new double[rank + 1];
    onlyLast[rank] = 1;
    count(onlyLast, forgetting);
    rotateToSvd(keep);
  }

  /** Makes the columns the leading singular vectors of U V'; the scatter becomes diagonal. */
  void rotateToSvd(int keep) {
    Matrix triangle = orthonormalise(columns);
    // Scaled to a unit diagonal, the scatter gives up its root without losing weak directions.
    double[] sizes = new double[rank()];
    Arrays.setAll(sizes, j -> Math.sqrt(Math.max(scatter.get(j, j), 1e-200)));
    double[] inverse = Arrays.stream(sizes).map(size -> 1 / size).toArray();
    Matrix.Eigen eigen = scatter.timesDiagonal(inverse).transpose().timesDiagonal(inverse).eigen();
    double[] roots = Arrays.stream(eigen.values()).map(e -> Math.sqrt(Math.max(e, 0))).toArray();
    Matrix.Svd svd =
        triangle.timesDiagonal(sizes).times(eigen.vectors().timesDiagonal(roots)).svd();
    columns = times(columns, svd.u().resize(rank(), keep), features);
    scatter = squares(svd.values(), keep);
  }

  /** Restores orthonormal columns without changing U V'. */
  public void straighten() {
    Matrix triangle = orthonormalise(columns);
    scatter = triangle.times(scatter).times(triangle.transpose());
  }

  public Subspace toSubspace(double noise) {
    float[][] copies = Arrays.stream(columns).map(float[]::clone).toArray(float[][]::new);
    Basis svd = new Basis(features, copies, scatter, samples);
    svd.rotateToSvd(rank());
    int rank = 0;
    while (rank < rank() && KERNELS.dot(svd.columns[rank], svd.columns[rank]) > 0.5) {
      rank++;
    }
    double[][] vectors = new double[rank][features];
    double[] values = new double[rank];
    for (int j = 0; j < rank; j++) {
      float[] column = svd.columns[j];
      Arrays.setAll(vectors[j], i -> column[i]);
      values[j] = Math.sqrt(svd.scatter.get(j, j));
    }
    return new Subspace(features, vectors, values, samples, noise);
  }

  public SavedState save() {
    return new SavedState("basis")
        .put("columns", columns, rank())
        .put("scatter", scatter.values())
        .put("samples", samples);
  }

  public static Basis restore(SavedState state, int features, int maxRank) {
    float[][] columns = state.expect("basis").getColumns("columns", features);
    int rank = columns.length;
    double samples = state.getDouble("samples");
    if (rank > maxRank || samples <= 0) {
      throw state.damaged("it has " + rank + " columns from " + samples + " samples");
    }
    Matrix scatter = new Matrix(rank, rank, state.getDoubles("scatter", (long) rank * rank));
    return new Basis(features, columns, scatter, samples);
  }

  /** The columns times a small matrix, as new columns. */
  public static float[][] times(float[][] columns, Matrix mix, int features) {
    float[][] product = new float[mix.columns()][features];
    for (int j = 0; j < product.length; j++) {
      KERNELS.combine(columns, mix.column(j), product[j]);
    }
    return product;
  }

  /**
   * Gram-Schmidt in place, twice over as single precision needs. Returns R of the QR factors; a
   * column that depends on the earlier ones becomes zero.
   */
  public static Matrix orthonormalise(float[][] columns) {
    Matrix triangle = new Matrix(columns.length, columns.length);
    for (int j = 0; j < columns.length; j++) {
      float[] column = columns[j];
      double before = norm(column);
      for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < j; k++) {
          double along = KERNELS.dot(columns[k], column);
          KERNELS.axpy((float) -along, columns[k], column);
          triangle.set(k, j, triangle.get(k, j) + along);
        }
      }
      double after = norm(column);
      boolean independent = after > DEPENDENT * before;
      scale(column, independent ? 1 / after : 0);
      triangle.set(j, j, independent ? after : 0);
    }
    return triangle;
  }

  public static double norm(float[] x) {
    return Math.sqrt(KERNELS.dot(x, x));
  }

  public static void scale(float[] x, double factor) {
    float single = (float) factor;
    for (int i = 0; i < x.length; i++) {
      x[i] *= single;
    }
  }

  static Matrix squares(double[] values, int count) {
    return Matrix.diagonal(Arrays.stream(values, 0, count).map(value -> value * value).toArray());
  }
}
