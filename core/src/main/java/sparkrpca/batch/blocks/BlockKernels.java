package sparkrpca.batch.blocks;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.linalg.Simd;

/** The loops over a block. Matrices are one array per column, of which n entries are used. */
@Internal
public interface BlockKernels {
  BlockKernels SCALAR = new ScalarBlockKernels();
  BlockKernels BEST = Simd.fuses() ? Simd.load(BlockKernels.class) : SCALAR;

  /** This many columns of a block stay in cache from one loop to the next. */
  int STRIP = 32;

  /** Sets each out[o] to the sum of mix[o][k] in[k], over the length of mix[o]. */
  static void mix(double[][] in, double[][] mix, double[][] out, int n) {
    for (int o = 0; o < mix.length; o++) {
      Arrays.fill(out[o], 0, n, 0);
    }
    int inputs = mix.length == 0 ? 0 : mix[0].length;
    for (int from = 0; from < inputs; from += STRIP) {
      BEST.addMix(in, from, Math.min(inputs, from + STRIP), mix, out, n);
    }
  }

  /** Adds to each out[o] the sum of mix[o][k] in[k], over a range of k. */
  void addMix(double[][] in, int from, int to, double[][] mix, double[][] out, int n);

  /** Adds left[a]'right[b] to each out[a][b]. */
  void addProducts(double[][] left, double[][] right, double[][] out, int n);

  /** Adds to one column of the low-rank part the pull of its residuals, y / cut - lowRank. */
  void clean(Cleaning cleaning, double[] y, double cut, double[] lowRank, int n);

  /** The row-wise inputs and the sums of {@link #clean}, over the columns of one block. */
  final class Cleaning {
    /** Whether a residual r beyond the cut c pulls by c^2 / r; if not, by c. */
    final boolean redescending;

    /** For each row, a cut that holds wherever it is wider than the column's. */
    final double[] cuts;

    final double[] inverseCuts;

    /** For each row, its squared weight. */
    public final double[] weights;

    /** For each row, the sum of min(1, (residual / cut)^2). */
    public final double[] rowLoads;

    /** For each row, the sum of squared pulls. */
    public final double[] rowEnergies;

    /** As the rows', for the column last cleaned. */
    public double load;

    /** The weighted sum of squared pulls in the column last cleaned. */
    public double energy;

    public Cleaning(boolean redescending, double[] cuts, double floor) {
      this.redescending = redescending;
      this.cuts = cuts;
      inverseCuts = new double[cuts.length];
      weights = new double[cuts.length];
      rowLoads = new double[cuts.length];
      rowEnergies = new double[cuts.length];
      for (int i = 0; i < cuts.length; i++) {
        inverseCuts[i] = 1 / cuts[i];
        weights[i] = (floor / cuts[i]) * (floor / cuts[i]);
      }
    }
  }
}
