package sparkrpca.vision.evidence;

import sparkrpca.Internal;
import sparkrpca.vision.image.Levels;

/**
 * What residuals are measured against in one frame, beside each pixel's learned noise.
 *
 * @param shadowCap the most distance that dimming alone can give. Grey footage has no cap, as there
 *     a shadow cannot be told from a dark object, and to miss the object is worse.
 */
@Internal
public record Tolerance(Limit luma, Limit chroma, Limit texture, float shadowCap) {
  /**
   * The tolerance of one channel.
   *
   * @param floor added to every variance
   * @param grain the part of every variance that does not count
   * @param slack times the squared gradient is added too, for errors of alignment and focus
   * @param cut the multiple of their sum at which foreground begins
   */
  public record Limit(float floor, float grain, float slack, float cut) {}

  /** Sensor noise is independent from pixel to pixel and pools away, so only this share counts. */
  static final float GRAIN = 0.35f;

  /** The quantile of the variances that is taken for sensor noise. */
  public static final float SENSOR_NOISE_QUANTILE = 0.3f;

  /** A shadow leaves at least this share of the light. */
  static final float SHADOW = 0.55f;

  /** How much a pixel that is always cluttered widens its tolerance. */
  static final float CLUTTER = 8;

  /** The most evidence that texture alone gives. */
  static final float TEXTURE = 0.5f;

  /**
   * In units: the bounds on the deviation that compression and flicker give even a quiet pixel.
   * Between them it is that of the picture's rougher parts, so clean video shows fainter things.
   */
  private static final float LEAST_LUMA_FLOOR = 1.5f;

  private static final float MOST_LUMA_FLOOR = 3.5f;
  private static final float ROUGH_QUANTILE = 0.9f;

  /** That floor for gradients, as a multiple, and for chroma, in units. */
  private static final float TEXTURE_FLOOR = 1.5f;

  private static final float CHROMA_FLOOR = 2;

  // The deviations at which each kind of residual is foreground.
  private static final float LUMA_CUT = 4.5f;
  private static final float CHROMA_CUT = 4.5f;
  private static final float TEXTURE_CUT = 4;

  // Slacks: of a still camera, and what a frame's squared mismatch adds.
  private static final float EDGE_ERROR = 0.03f;
  private static final float LUMA_SHAKE = 0.3f;
  private static final float TEXTURE_SHAKE = 1;

  /** Just short of foreground: a dimmed pixel follows its neighbours. */
  private static final float SHADOW_CAP = 0.42f;

  /** For a frame whose landmarks miss by this share, from 0 to 1, as in shake or blur. */
  public static Tolerance of(
      Levels levels, Residuals r, double mismatch, double sensitivity, boolean colour) {
    float rough =
        (float) Math.sqrt(Levels.quantile(r.luma.variance, r.luma.variance.length, ROUGH_QUANTILE));
    float floor =
        Math.max(
            LEAST_LUMA_FLOOR * levels.unit(), Math.min(MOST_LUMA_FLOOR * levels.unit(), rough));
    float shake = (float) (mismatch * mismatch);
    float scale = (float) (1 / sensitivity);
    return new Tolerance(
        new Limit(square(floor), grain(r.luma), LUMA_SHAKE * shake, square(scale * LUMA_CUT)),
        new Limit(square(CHROMA_FLOOR * levels.unit()), 0, 0, square(scale * CHROMA_CUT)),
        new Limit(
            square(TEXTURE_FLOOR * floor),
            0,
            EDGE_ERROR + TEXTURE_SHAKE * shake,
            square(scale * TEXTURE_CUT)),
        colour ? SHADOW_CAP : Float.MAX_VALUE);
  }

  /** The factor by which the sensitivity widens squared tolerances. */
  public float leniency() {
    return luma.cut / square(LUMA_CUT);
  }

  /** Sensor noise is what even the quieter pixels have. */
  private static float grain(Channel channel) {
    return (1 - GRAIN)
        * Levels.quantile(channel.variance, channel.variance.length, SENSOR_NOISE_QUANTILE);
  }

  private static float square(float value) {
    return value * value;
  }
}
