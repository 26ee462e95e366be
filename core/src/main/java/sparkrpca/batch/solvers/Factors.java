package sparkrpca.batch.solvers;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;

/**
 * The low-rank part as the driver knows it: L = (sketch mix) frame' diag(units), where each block
 * holds its own rows of the sketch. This is all that travels to the blocks.
 *
 * @param mix for each component, its long-side column as a mix of the sketch's columns
 * @param frame orthonormal short-side columns: the components, then probes that seek further ones
 * @param units for each column of the matrix, the unit in which the frame measures it
 */
record Factors(double[][] mix, double[][] frame, double[] units) implements Serializable {
  /** A column that keeps less of its length than this against the earlier ones is one of them. */
  private static final double DEPENDENT = 1e-13;

  /** No components yet, and random probes. */
  static Factors start(int probes, double[] units, SplittableRandom random) {
    return new Factors(new double[0][], new double[0][], units).reframe(probes, units, random);
  }

  int rank() {
    return mix.length;
  }

  /** One block's rows of the long factor. */
  double[][] longFactor(Block block, BlockState state) {
    double[][] factor = new double[rank()][block.rows()];
    BlockKernels.mix(state.sketch, mix, factor, block.rows());
    return factor;
  }

  /** The components' short-side columns, turned to give each matrix column's coefficients. */
  double[][] loadings() {
    double[][] loadings = new double[units.length][rank()];
    for (int k = 0; k < rank(); k++) {
      for (int j = 0; j < units.length; j++) {
        loadings[j][k] = frame[k][j];
      }
    }
    return loadings;
  }

  /** The same low-rank part in other units, with a frame of this size: probes come or go. */
  Factors reframe(int size, double[] newUnits, SplittableRandom random) {
    double[][] columns = new double[Math.min(size, units.length)][units.length];
    for (int k = 0; k < columns.length; k++) {
      for (int j = 0; j < units.length; j++) {
        columns[k][j] =
            k < frame.length ? frame[k][j] * (units[j] / newUnits[j]) : random.nextDouble(-1, 1);
      }
    }
    Matrix triangle = orthonormalise(columns);
    double[][] newMix = combine(mix, triangle.resize(rank(), rank()).transpose());
    return new Factors(newMix, columns, newUnits);
  }

  /** Turns columns into Q in place, and returns R. A dependent column gets a new direction. */
  static Matrix orthonormalise(double[][] columns) {
    Matrix triangle = new Matrix(columns.length, columns.length);
    for (int k = 0; k < columns.length; k++) {
      double[] column = columns[k];
      double before = norm(column);
      double[] overlaps = removeEarlier(columns, k);
      System.arraycopy(overlaps, 0, triangle.values(), k * columns.length, k);
      if (norm(column) > DEPENDENT * before) {
        triangle.set(k, k, norm(column));
      } else {
        SplittableRandom random = new SplittableRandom(k);
        Arrays.setAll(column, j -> random.nextDouble(-1, 1));
        removeEarlier(columns, k);
      }
      double length = norm(column);
      Arrays.setAll(column, j -> column[j] / length);
    }
    return triangle;
  }

  /** The columns times a small matrix. */
  static double[][] combine(double[][] columns, Matrix right) {
    int length = columns.length == 0 ? 0 : columns[0].length;
    double[][] mixes = new double[right.columns()][];
    Arrays.setAll(mixes, right::column);
    double[][] out = new double[right.columns()][length];
    BlockKernels.mix(columns, mixes, out, length);
    return out;
  }

  /** Gram-Schmidt, twice over: once leaves too much behind when little of the column is new. */
  private static double[] removeEarlier(double[][] columns, int k) {
    double[] overlaps = new double[k];
    for (int round = 0; round < 2; round++) {
      for (int earlier = 0; earlier < k; earlier++) {
        double overlap = Kernels.BEST.dot(columns[earlier], columns[k]);
        Kernels.BEST.axpy(-overlap, columns[earlier], columns[k]);
        overlaps[earlier] += overlap;
      }
    }
    return overlaps;
  }

  private static double norm(double[] column) {
    return Math.sqrt(Kernels.BEST.dot(column, column));
  }
}
