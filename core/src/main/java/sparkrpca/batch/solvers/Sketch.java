package sparkrpca.batch.solvers;

import java.io.Serializable;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.linalg.Kernels;

/**
 * The sums of one step of subspace iteration on a cleaned matrix Z. With the frame Q and row
 * weights W, each block forms its rows of P = Z Q and adds to P'WP and Z'WP.
 */
final class Sketch implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[][] gram;
  private final double[][] image;

  Sketch(Factors factors) {
    int size = factors.frame().length;
    gram = new double[size][size];
    image = new double[size][factors.units().length];
  }

  /** Adds a block, given its rows of P and a weight for each. */
  void add(double[][] cleaned, double[][] sketch, double[] weights) {
    int rows = weights.length;
    double[][] weighted = new double[gram.length][rows];
    for (int k = 0; k < gram.length; k++) {
      for (int i = 0; i < rows; i++) {
        weighted[k][i] = weights[i] * sketch[k][i];
      }
    }
    BlockKernels.BEST.addProducts(weighted, sketch, gram, rows);
    BlockKernels.BEST.addProducts(weighted, cleaned, image, rows);
  }

  void merge(Sketch other) {
    addColumns(other.gram, gram);
    addColumns(other.image, image);
  }

  Spectrum spectrum() {
    return Spectrum.of(gram, image);
  }

  static void addColumns(double[][] from, double[][] to) {
    for (int k = 0; k < to.length; k++) {
      Kernels.BEST.axpy(1.0, from[k], to[k]);
    }
  }
}
