package sparkrpca.batch.solvers;

import java.util.Arrays;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;

/**
 * One iteration of {@link PursuitSolver} on a block. With the multiplier M and the penalty p, the
 * matrix to threshold next is Z = Y - S + M / p = L + pull(Y - L + M / p). The multiplier's own
 * step makes M / p a multiple of the last Z less the new L, so Z is all that a block keeps.
 *
 * @param factors the current low-rank part
 * @param loadings of the factors
 * @param carry the last penalty over this one; 0 on the first pass
 * @param penalty on the entries of S
 * @param cut of its step at the weight lambda / p, in the factors' units
 * @param sampled the columns whose residuals are counted
 */
record PursuitPass(
    Factors factors,
    double[][] loadings,
    double carry,
    Penalty penalty,
    double cut,
    boolean[] sampled)
    implements Blocks.Step<PursuitPass.Totals> {

  @Override
  public Totals zero() {
    return new Totals(factors);
  }

  @Override
  public BlockState apply(Block block, BlockState state, Totals sum, Workspace workspace) {
    double[][] cleaned = new double[block.width()][block.rows()];
    BlockKernels.mix(factors.longFactor(block, state), loadings, cleaned, block.rows());
    for (int j = 0; j < block.width(); j++) {
      double unit = factors.units()[j];
      if (sampled[j]) {
        sum.residuals.addDifferences(block.columns[j], unit, cleaned[j], 1);
      }
      double[] last = carry == 0 ? cleaned[j] : state.cleaned[j];
      sum.squaredGap += clean(block.columns[j], 1 / unit, last, cleaned[j]);
    }
    return new BlockState(sum.add(cleaned, factors), state.cuts, cleaned);
  }

  /** Turns a column of L into one of Z, and returns its squared Y - L - S. */
  private double clean(double[] y, double inverseUnit, double[] last, double[] lowRank) {
    double squaredGap = 0;
    for (int i = 0; i < y.length; i++) {
      if (!Double.isNaN(y[i])) {
        double multiplier = carry * (last[i] - lowRank[i]);
        double pull = penalty.pull(y[i] * inverseUnit - lowRank[i] + multiplier, cut);
        squaredGap += (pull - multiplier) * (pull - multiplier);
        lowRank[i] += pull;
      }
    }
    return squaredGap;
  }

  /** A further step of subspace iteration on the same Z. */
  record Refinement(Factors factors) implements Blocks.Step<Totals> {
    @Override
    public Totals zero() {
      return new Totals(factors);
    }

    @Override
    public BlockState apply(Block block, BlockState state, Totals sum, Workspace workspace) {
      return new BlockState(sum.add(state.cleaned, factors), state.cuts, state.cleaned);
    }
  }

  static final class Totals implements Blocks.Sum<Totals> {
    private static final long serialVersionUID = 1;

    final Sketch sketch;
    final Histogram residuals;
    double squaredGap;

    Totals(Factors factors) {
      sketch = new Sketch(factors);
      residuals = new Histogram(factors.units()[0]);
    }

    private double[][] add(double[][] cleaned, Factors factors) {
      double[] ones = new double[cleaned[0].length];
      Arrays.fill(ones, 1);
      double[][] rows = new double[factors.frame().length][ones.length];
      BlockKernels.mix(cleaned, factors.frame(), rows, ones.length);
      sketch.add(cleaned, rows, ones);
      return rows;
    }

    @Override
    public Totals merge(Totals other) {
      sketch.merge(other.sketch);
      residuals.merge(other.residuals);
      squaredGap += other.squaredGap;
      return this;
    }
  }
}
