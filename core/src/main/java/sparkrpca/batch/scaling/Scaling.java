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

  /** Values as a fit sees them, from and to one array for each feature. */
  double[][] apply(double[][] columns) {
    double[][] scaled = new double[columns.length][];
    Arrays.setAll(scaled, j -> apply(j, columns[j]));
    return scaled;
  }

  double[] apply(int feature, double[] values) {
    double middle = varies[feature] ? centre[feature] : Double.NaN;
    double unit = scale[feature];
    double[] scaled = new double[values.length];
    for (int i = 0; i < scaled.length; i++) {
      double value = (values[i] - middle) / unit;
      scaled[i] = Math.abs(value) > LARGEST ? Math.copySign(LARGEST, value) : value;
    }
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
      double[][] columns = scaling.apply(block.columns);
      return step.apply(new Block(block.first, columns), state, sum, workspace);
    }
  }
}
