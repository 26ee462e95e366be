package sparkrpca.vision;

import sparkrpca.linalg.Robust;

/**
 * The range that a picture uses. Every threshold is a multiple of its unit, so that dim, deep and
 * thermal footage is judged as 8-bit daylight is.
 *
 * @param black the value that no light would give; above 0 when the picture sits on a pedestal
 * @param unit what one level of a well-exposed 8-bit picture amounts to in this one
 * @param contrast the spread of its values, the extremes aside
 */
record Levels(float black, float unit, float contrast) {
  private static final int SAMPLES = 251;

  /** The values left out at each end. */
  private static final int EXTREMES = 5;

  /** Where daylight puts its highlights. */
  private static final float DAYLIGHT = 220;

  /** The least unit, in steps of the data, so that rounding is never taken for an object. */
  private static final float LEAST_UNIT = 0.25f;

  /**
   * Black is taken to lie at most this many contrasts under the highlights. In fog, snow or thermal
   * footage it lies far above 0, and if it were put there, every object would pass for a shadow.
   */
  private static final float SPAN = 1.3f;

  static Levels of(float[] sample, int pixels, boolean deep) {
    float[] values = sample(sample, pixels);
    float dark = Robust.select(values, SAMPLES, EXTREMES);
    float bright = Robust.select(values, SAMPLES, SAMPLES - 1 - EXTREMES);
    float span = Math.min(bright, SPAN * (bright - dark));
    float unit = Math.max(LEAST_UNIT * Planes.step(deep), span / DAYLIGHT);
    return new Levels(Math.max(0, bright - unit * DAYLIGHT), unit, bright - dark);
  }

  /** A quantile of the first values of a plane, from a sample of them. */
  static float quantile(float[] plane, int count, float share) {
    return Robust.select(sample(plane, count), SAMPLES, (int) (share * SAMPLES));
  }

  private static float[] sample(float[] plane, int count) {
    float[] values = new float[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      values[i] = plane[scatter(i, count)];
    }
    return values;
  }

  /** The i-th of a sequence of places that spreads evenly and falls in step with no pattern. */
  static int scatter(int i, int places) {
    return (int) ((Integer.toUnsignedLong(i * 0x9E3779B9) * places) >>> 32);
  }

  /** What is subtracted before ratios are taken; a little under black, so that they stay tame. */
  float origin() {
    return black - 8 * unit;
  }
}
