package sparkrpca.batch.solvers;

import java.util.Arrays;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;
import sparkrpca.linalg.Kernels;

/**
 * One iteration of {@link IrlsSolver} on a block: the S step, then the block's share of both factor
 * steps. S is never stored, since Y - S is the low-rank part plus the pull of each residual.
 *
 * @param factors the current low-rank part, whose units are the columns' cuts
 * @param loadings of the factors
 * @param kept for each component, the share of its singular value that the penalty left
 * @param cut the residual beyond which an entry is an outlier, where no wider cut holds
 * @param widen whether a row of mostly outliers widens its own cut
 * @param redescending whether the S step is RAIRLS's
 * @param sampled the columns whose residuals are counted
 */
record IrlsPass(
    Factors factors,
    double[][] loadings,
    double[] kept,
    double cut,
    boolean widen,
    boolean redescending,
    boolean[] sampled)
    implements Blocks.Step<IrlsPass.Totals> {

  /** A line's cut settles where its load is this; over a half, so that one of three can be cut. */
  private static final double SETTLED_LOAD = 0.6;

  /** The next cut of a row or column, given its mean of min(1, (residual / cut)^2). */
  static double nextCut(double cut, double load) {
    double ratio = load / SETTLED_LOAD;
    return cut * (ratio > 1 ? ratio : Math.sqrt(ratio));
  }

  @Override
  public Totals zero() {
    return new Totals(factors, cut);
  }

  @Override
  public BlockState apply(Block block, BlockState state, Totals sum, Workspace workspace) {
    int rows = block.rows();
    double[][] longFactor = factors.longFactor(block, state);
    double[][] cleaned = workspace.like(block);
    double[][] sketch = new double[factors.frame().length][rows];

    double[] cuts = new double[rows];
    boolean widened = widen && state.cuts.length > 0;
    Arrays.setAll(cuts, i -> widened && state.cuts[i] > cut ? state.cuts[i] : cut);
    BlockKernels.Cleaning cleaning = new BlockKernels.Cleaning(redescending, cuts, cut);
    for (int from = 0; from < block.width(); from += BlockKernels.STRIP) {
      int to = Math.min(block.width(), from + BlockKernels.STRIP);
      BlockKernels.mix(
          longFactor,
          Arrays.copyOfRange(loadings, from, to),
          Arrays.copyOfRange(cleaned, from, to),
          rows);
      for (int j = from; j < to; j++) {
        clean(j, block.columns[j], cleaned[j], cleaning, sum);
      }
      BlockKernels.BEST.addMix(cleaned, from, to, factors.frame(), sketch, rows);
    }

    sum.sketch.add(cleaned, sketch, cleaning.weights);
    for (int k = 0; k < longFactor.length; k++) {
      sum.movement += squaredMove(sketch[k], kept[k], longFactor[k], cleaning.weights);
    }
    for (int i = 0; i < rows; i++) {
      double energy = cleaning.rowEnergies[i] * cleaning.weights[i];
      sum.squaredRowEnergies += energy * energy;
      cuts[i] = nextCut(cuts[i], cleaning.rowLoads[i] / Math.max(1, block.observedInRow[i]));
    }
    return new BlockState(sketch, cuts, state.cleaned);
  }

  private void clean(
      int j, double[] column, double[] lowRank, BlockKernels.Cleaning cleaning, Totals sum) {
    double unit = factors.units()[j];
    if (sampled[j]) {
      sum.residuals.addDifferences(column, unit, lowRank, 1);
    }
    BlockKernels.BEST.clean(cleaning, column, unit, lowRank, column.length);
    sum.columnLoads[j] += cleaning.load;
    sum.columnEnergies[j] += cleaning.energy;
  }

  private static double squaredMove(double[] to, double kept, double[] from, double[] weights) {
    double sum = 0;
    for (int i = 0; i < to.length; i++) {
      double move = to[i] * kept - from[i];
      sum += weights[i] * move * move;
    }
    return sum;
  }

  /** An energy is a sum of squared pulls, each in units of its row's and column's cuts. */
  static final class Totals implements Blocks.Sum<Totals> {
    private static final long serialVersionUID = 1;

    final Sketch sketch;
    final Histogram residuals;
    final double[] columnLoads;
    final double[] columnEnergies;
    double squaredRowEnergies;

    /** The squared change of the long factor. */
    double movement;

    Totals(Factors factors, double cut) {
      sketch = new Sketch(factors);
      residuals = new Histogram(cut);
      columnLoads = new double[factors.units().length];
      columnEnergies = new double[factors.units().length];
    }

    double energy() {
      return Arrays.stream(columnEnergies).sum();
    }

    /**
     * The largest singular value that the pulls would have if they were independent: a typical
     * column's norm plus a typical row's, where lines count by their energy so dead ones do not.
     */
    double noiseEdge() {
      double energy = Math.max(energy(), Double.MIN_NORMAL);
      return Math.sqrt(Kernels.BEST.dot(columnEnergies, columnEnergies) / energy)
          + Math.sqrt(squaredRowEnergies / energy);
    }

    @Override
    public Totals merge(Totals other) {
      sketch.merge(other.sketch);
      residuals.merge(other.residuals);
      Kernels.BEST.axpy(1.0, other.columnLoads, columnLoads);
      Kernels.BEST.axpy(1.0, other.columnEnergies, columnEnergies);
      squaredRowEnergies += other.squaredRowEnergies;
      movement += other.movement;
      return this;
    }
  }
}
