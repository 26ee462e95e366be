package sparkrpca.vision;

import java.util.Set;

/**
 * What a residual is measured against in one frame, beside each pixel's learned noise. Floors and
 * slacks are variances; a weight is one over the squared number of deviations that is foreground.
 *
 * @param relative times the squared light: the error of a gain
 * @param lumaSlack times the squared gradient: the error of alignment and focus
 * @param shadowCap the most distance that dimming alone can give
 */
record Tolerance(
    float lumaFloor,
    float chromaFloor,
    float textureFloor,
    float relative,
    float lumaSlack,
    float textureSlack,
    float lumaWeight,
    float chromaWeight,
    float textureWeight,
    float shadowCap) {

  /** A shadow leaves at least this share of the light. */
  static final float SHADOW = 0.55f;

  /** How much a pixel that is always cluttered widens its tolerance. */
  static final float CLUTTER = 8;

  /** The most evidence that texture alone gives. */
  static final float TEXTURE = 0.5f;

  // In units: the deviations that compression and flicker give even a quiet pixel.
  private static final float LUMA_FLOOR = 4;
  private static final float CHROMA_FLOOR = 2;
  private static final float TEXTURE_FLOOR = 6;

  // The deviations at which each kind of residual is foreground.
  private static final float LUMA_CUT = 4.5f;
  private static final float CHROMA_CUT = 4.5f;
  private static final float TEXTURE_CUT = 4;

  private static final float GAIN_ERROR = 0.02f;
  private static final float EDGE_ERROR = 0.03f;
  private static final float LUMA_SHAKE = 0.3f;
  private static final float TEXTURE_SHAKE = 1;
  private static final float SHADOW_CAP = 0.45f;

  /** For a frame whose landmarks miss by this share, from 0 to 1, as in shake or blur. */
  static Tolerance of(Levels levels, double mismatch, double sensitivity, Set<Stage> omitted) {
    float shake = (float) (mismatch * mismatch);
    float gain = (float) (sensitivity * sensitivity);
    return new Tolerance(
        square(LUMA_FLOOR * levels.unit()),
        square(CHROMA_FLOOR * levels.unit()),
        square(TEXTURE_FLOOR * levels.unit()),
        square(GAIN_ERROR),
        LUMA_SHAKE * shake,
        EDGE_ERROR + TEXTURE_SHAKE * shake,
        gain / square(LUMA_CUT),
        omitted.contains(Stage.COLOUR) ? 0 : gain / square(CHROMA_CUT),
        omitted.contains(Stage.TEXTURE) ? 0 : gain / square(TEXTURE_CUT),
        omitted.contains(Stage.SHADOWS) ? Float.MAX_VALUE : SHADOW_CAP);
  }

  private static float square(float value) {
    return value * value;
  }
}
