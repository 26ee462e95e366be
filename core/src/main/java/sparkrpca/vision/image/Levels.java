package sparkrpca.vision.image;

import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;

/**
 * The range that a picture uses. Every threshold is a multiple of its unit, so that dim, deep and
 * thermal footage is judged as 8-bit daylight is.
 *
 * @param black the value that no light would give; above 0 when the picture sits on a pedestal
 * @param unit what one level of a well-exposed 8-bit picture amounts to in this one
 * @param contrast the spread of its values, the extremes aside
 * @param depth how many contrasts under the highlights black may lie
 */
@Internal
public record Levels(float black, float unit, float contrast, float depth) {
  /** Keeps divisors from zero, and running means from the slow subnormal numbers. */
  public static final float TINY = 1e-9f;

  /** Before the first frame. */
  public static final Levels UNKNOWN = new Levels(0, 1, 0, 0);

  private static final int SAMPLES = 251;

  /** The values left out at each end. */
  private static final int EXTREMES = 5;

  /** As shares of the whole range: how much padding may vary, and how far off the picture is. */
  private static final float FLAT = 0.02f;

  private static final float GAP = 0.3f;

  /** Where daylight puts its highlights. */
  private static final float DAYLIGHT = 220;

  /** The least unit, in steps of the data, so that rounding is never taken for an object. */
  private static final float LEAST_UNIT = 0.25f;

  /**
   * The bounds on the depth. In fog, snow or thermal footage black lies far above 0, and if it were
   * put there, every object would pass for a shadow. So it goes only as deep as things have shown.
   */
  private static final float SHALLOWEST = 1.3f;

  private static final float DEEPEST = 3;

  /** Black is this much further down than the darkest thing. */
  private static final float UNDER = 1.1f;

  /** What is left of the depth after a frame with nothing so dark. */
  private static final float MEMORY = 0.999f;

  public static Levels of(float[] sample, int pixels, boolean deep) {
    return UNKNOWN.next(sample, sample, pixels, deep);
  }

  /** The levels of the next background, whose frame may show darker things. */
  public Levels next(float[] background, float[] frame, int pixels, boolean deep) {
    float[] values = sample(background, pixels);
    float[] seen = sample(frame, pixels);
    int count = withoutPadding(values, seen, withoutPadding(values, seen, SAMPLES, 1), -1);
    float dark = Robust.select(values, count, EXTREMES);
    float bright = Robust.select(values, count, count - 1 - EXTREMES);
    float spread = bright - dark;
    float shown = (bright - Robust.select(seen, count, 1)) / (spread + TINY);
    float deepest =
        Math.max(SHALLOWEST, Math.min(DEEPEST, Math.max(MEMORY * depth, shown * UNDER)));
    float span = Math.min(bright, deepest * spread);
    float step = Math.max(LEAST_UNIT * Planes.step(deep), span / DAYLIGHT);
    return new Levels(Math.max(0, bright - step * DAYLIGHT), step, spread, deepest);
  }

  /**
   * Drops the places of a border or an overlay: one value, far below (sign 1) or above (-1) all the
   * others. Returns how many places are left at the front of both arrays.
   */
  private static int withoutPadding(float[] values, float[] seen, int count, int sign) {
    float low = Float.MAX_VALUE;
    float high = -Float.MAX_VALUE;
    for (int i = 0; i < count; i++) {
      low = Math.min(low, sign * values[i]);
      high = Math.max(high, sign * values[i]);
    }
    if (!Float.isFinite(high - low)) {
      throw new InputException(
          "the background model has overflowed: the state or the model that it started from is"
              + " damaged, or its method's options are out of range; start it afresh");
    }
    float flat = low + FLAT * (high - low);
    int padding = 0;
    int near = 0;
    for (int i = 0; i < count; i++) {
      padding += sign * values[i] <= flat ? 1 : 0;
      near += sign * values[i] <= low + GAP * (high - low) ? 1 : 0;
    }
    if (2 * padding > count || near - padding > EXTREMES / 2) {
      return count;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      if (sign * values[i] > flat) {
        values[kept] = values[i];
        seen[kept++] = seen[i];
      }
    }
    return kept;
  }

  /** A quantile of the first values of a plane, from a sample of them. */
  public static float quantile(float[] plane, int count, float share) {
    return Robust.select(sample(plane, count), SAMPLES, (int) (share * SAMPLES));
  }

  /** Their mean, likewise. */
  public static float mean(float[] plane, int count) {
    float total = 0;
    for (float value : sample(plane, count)) {
      total += value;
    }
    return total / SAMPLES;
  }

  private static float[] sample(float[] plane, int count) {
    float[] values = new float[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      values[i] = plane[scatter(i, count)];
    }
    return values;
  }

  /** The i-th of a sequence of places that spreads evenly and falls in step with no pattern. */
  public static int scatter(int i, int places) {
    return (int) ((Integer.toUnsignedLong(i * 0x9E3779B9) * places) >>> 32);
  }

  /** The value of the picture's brighter parts. */
  public float highlights() {
    return black + DAYLIGHT * unit;
  }

  /** What is subtracted before ratios are taken; a little under black, so that they stay tame. */
  public float origin() {
    return black - 8 * unit;
  }
}
