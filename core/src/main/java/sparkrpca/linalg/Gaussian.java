package sparkrpca.linalg;

import org.apache.commons.math3.special.Erf;
import sparkrpca.Internal;

/** Tails of the standard Gaussian. */
@Internal
public final class Gaussian {
  private Gaussian() {}

  /** The chance of a magnitude above z, which is not negative. */
  public static double tails(double z) {
    return Erf.erfc(z / Math.sqrt(2));
  }
}
