package sparkrpca.batch.scaling;

import java.io.Serializable;
import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;

/**
 * A centre and a scale for each feature.
 *
 * @param varies which features take part in a fit; the others count as missing there
 */
@Internal
public record Scaling(double[] centre, double[] scale, boolean[] varies) implements Serializable {
  /** Far past any outlier's pull, and still safe to square. */
  private static final double LARGEST = 1e100;

  /** A value as a fit sees it. */
  double apply(int feature, double value) {
    double scaled = varies[feature] ? (value - centre[feature]) / scale[feature] : Double.NaN;
    return scaled > LARGEST ? LARGEST : scaled < -LARGEST ? -LARGEST : scaled;
  }

  double[] apply(double[] row) {
    double[] scaled = new double[row.length];
    Arrays.setAll(scaled, j -> apply(j, row[j]));
    return scaled;
  }

  /** A view of blocks whose columns are the features, scaled as each pass reads them. */
  public Blocks view(Blocks blocks) {
    return new Blocks() {
      @Override
      public boolean tall() {
        return true;
      }

      @Override
      public <S extends Sum<S>> S advance(Step<S> step) {
        return blocks.advance(new Scaled<>(Scaling.this, step));
      }

      @Override
      public <S extends Sum<S>> S read(Step<S> step) {
        return blocks.read(new Scaled<>(Scaling.this, step));
      }

      @Override
      public void close() {}
    };
  }

  private record Scaled<S>(Scaling scaling, Blocks.Step<S> step) implements Blocks.Step<S> {
    @Override
    public S zero() {
      return step.zero();
    }

    @Override
    public BlockState apply(Block block, BlockState state, S sum, Workspace workspace) {
      double[][] columns = new double[block.width()][block.rows()];
      for (int j = 0; j < columns.length; j++) {
        for (int i = 0; i < block.rows(); i++) {
          columns[j][i] = scaling.apply(j, block.columns[j][i]);
        }
      }
      return step.apply(new Block(block.first, columns), state, sum, workspace);
    }
  }
}
