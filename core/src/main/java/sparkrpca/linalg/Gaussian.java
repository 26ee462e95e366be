package sparkrpca.linalg;

import sparkrpca.Internal;

/** Tails of the standard Gaussian. */
@Internal
public final class Gaussian {
  private Gaussian() {}

  /** The chance of a magnitude above z, for z of 1 or more, by Laplace's continued fraction. */
  public static double tails(double z) {
    double fraction = z;
    for (int k = 40; k > 0; k--) {
      fraction = z + k / fraction;
    }
    return Math.sqrt(2 / Math.PI) * Math.exp(-z * z / 2) / fraction;
  }
}
