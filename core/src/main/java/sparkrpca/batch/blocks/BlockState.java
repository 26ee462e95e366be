package sparkrpca.batch.blocks;

import java.io.Serializable;
import sparkrpca.Internal;

/**
 * What a block keeps between passes. A part that a solver does not use is empty. It is a class
 * because Spark may spill it with Kryo, which cannot take records.
 */
@Internal
public final class BlockState implements Serializable {
  private static final long serialVersionUID = 1;

  /** The state before the first pass. */
  public static final BlockState START =
      new BlockState(new double[0][], new double[0], new double[0][]);

  /** The cleaned block times the short-side frame; the long factor is a mix of its columns. */
  public final double[][] sketch;

  /** For each row, the size of residual beyond which an entry is an outlier. */
  public final double[] cuts;

  /** PCP's Y - S + multiplier / penalty, which stands for both S and the multiplier. */
  public final double[][] cleaned;

  public BlockState(double[][] sketch, double[] cuts, double[][] cleaned) {
    this.sketch = sketch;
    this.cuts = cuts;
    this.cleaned = cleaned;
  }
}
