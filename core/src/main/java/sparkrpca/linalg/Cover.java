package sparkrpca.linalg;

import sparkrpca.Internal;

/**
 * Tells a change of light from an object that lingers. Both recur, so both become components of a
 * low-rank fit; but light covers much of the picture, and an object does not.
 */
@Internal
public final class Cover {
  /** The share of the entries that a component must reach. */
  private static final float LEAST_SHARE = 0.3f;

  /** In root mean squares: Gaussian entries reach 1.04, clouds 0.6 or more, and traffic 0.4. */
  private static final double BROAD = 0.5;

  private Cover() {}

  /** The change that a component makes to the entries that it must reach. */
  public static float reach(double[] component) {
    // What it does to all entries alike is only a change of strength.
    double level = Robust.median(component);
    float[] sizes = new float[component.length];
    for (int i = 0; i < sizes.length; i++) {
      sizes[i] = (float) Math.abs(component[i] - level);
    }
    return Robust.select(sizes, sizes.length, (int) ((1 - LEAST_SHARE) * sizes.length));
  }

  /** Whether a component of length 1 is spread over its entries as light is. */
  public static boolean isBroad(double[] component) {
    return reach(component) * Math.sqrt(component.length) > BROAD;
  }
}
