package sparkrpca.batch.solvers;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.linalg.Matrix;

/**
 * The leading singular triplets of a matrix Z that stays in its blocks.
 *
 * @param values the singular values, largest first
 * @param mix for each, its long-side vector as a mix of the sketch's columns
 * @param frame for each, its short-side vector
 */
@Internal
public record Spectrum(double[] values, double[][] mix, double[][] frame) {
  /** A direction of the sketch this much weaker, squared, than its columns is rounding error. */
  private static final double DEPENDENT = 1e-11;

  /** From P'P and Z'P for a sketch P: the decomposition of Z projected onto P's columns. */
  static Spectrum of(double[][] gram, double[][] image) {
    Matrix whitener = whitener(gram);
    return of(Factors.combine(image, whitener), whitener);
  }

  /** Of A F', where A = sketch whitener is orthonormal. Takes over the columns of F. */
  static Spectrum of(double[][] shortFactor, Matrix whitener) {
    Matrix.Svd svd = Factors.orthonormalise(shortFactor).svd();
    Matrix mix = whitener.times(svd.v());
    double[][] mixes = new double[mix.columns()][];
    Arrays.setAll(mixes, mix::column);
    return new Spectrum(svd.values(), mixes, Factors.combine(shortFactor, svd.u()));
  }

  /** The mix that makes orthonormal columns of those whose Gram matrix is given. */
  static Matrix whitener(double[][] gram) {
    int size = gram.length;
    // Columns differ by many orders of magnitude; at unit length they are well conditioned.
    double[] inverse = new double[size];
    Arrays.setAll(inverse, k -> gram[k][k] > Double.MIN_NORMAL ? 1 / Math.sqrt(gram[k][k]) : 0);
    Matrix unit = matrixOf(gram, size).timesDiagonal(inverse).transpose().timesDiagonal(inverse);
    Matrix.Eigen eigen = unit.eigen();
    double[] stretch =
        Arrays.stream(eigen.values())
            .filter(e -> e > DEPENDENT)
            .map(e -> 1 / Math.sqrt(e))
            .toArray();
    return Matrix.diagonal(inverse)
        .times(eigen.vectors().resize(size, stretch.length))
        .timesDiagonal(stretch);
  }

  /** The matrix with these columns, each of this length. */
  public static Matrix matrixOf(double[][] columns, int rows) {
    return new Matrix(
        rows, columns.length, Arrays.stream(columns).flatMapToDouble(Arrays::stream).toArray());
  }

  /** How many values exceed a cut. */
  int countAbove(double cut) {
    return (int) Arrays.stream(values).filter(value -> value > cut).count();
  }

  /** The low-rank part that has these values on the leading vectors; the rest are its probes. */
  Factors keep(double[] kept, double[] units) {
    double[][] scaled = new double[kept.length][];
    Arrays.setAll(scaled, k -> Arrays.stream(mix[k]).map(m -> m * kept[k]).toArray());
    return new Factors(scaled, frame, units);
  }
}
