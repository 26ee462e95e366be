package sparkrpca.batch;

import java.io.Serializable;
import sparkrpca.Internal;

/**
 * What a block keeps between passes. A part that a solver does not use is empty.
 *
 * @param sketch the cleaned block times the short-side frame; the long factor is a mix of it
 * @param cuts for each row, the size of residual beyond which an entry is an outlier
 * @param cleaned PCP's Y - S + multiplier / penalty, which stands for both S and the multiplier
 */
@Internal
public record BlockState(double[][] sketch, double[] cuts, double[][] cleaned)
    implements Serializable {

  /** The state before the first pass. */
  public static final BlockState START =
      new BlockState(new double[0][], new double[0], new double[0][]);
}
