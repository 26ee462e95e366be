package sparkrpca.vision.masks;

import sparkrpca.Internal;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.pixels.BitMask;

/**
 * Removes the shadow at the foot of an object, which is too dark to be told by colour or texture.
 * Walking up from the ground, such a shadow deepens gradually, as the object hides first the sun
 * and then more and more of the sky, and is darkest where the object begins. A dark object is
 * entered in one step.
 */
@Internal
public final class GroundShadow {
  /** The least fall in the share of the light that counts as deepening. */
  private static final float DEEPER = 0.005f;

  /** The rows without such a fall that end the walk. */
  private static final int PATIENCE = 3;

  /** The most of the whole fall that one row may take. */
  private static final float SOFT = 0.4f;

  /** A chroma residual of this many units is an object's own colour. */
  private static final float COLOURED = 10;

  /** The walk starts this far below the mask, in full light. */
  private static final int RUN_UP = 2;

  private GroundShadow() {}

  public static BitMask remove(BitMask mask, FrameEvidence frame) {
    Residuals r = frame.residuals();
    Levels levels = frame.levels();
    BitMask shadow = new BitMask(mask.width, mask.height);
    mask.minus(mask.shift(0, -1))
        .forEachRun(
            (y, from, to) -> {
              for (int x = from; x < to && y + RUN_UP < mask.height; x++) {
                for (int row = darkest(mask, r, levels, x, y) + 1; row <= y; row++) {
                  shadow.setBits(x, row, 1);
                }
              }
            });
    return mask.minus(shadow.majority());
  }

  /** The row at which the shadow in a column ends; its foot if there is none. */
  private static int darkest(BitMask mask, Residuals r, Levels levels, int x, int foot) {
    float lit = light(r, x, foot + RUN_UP);
    float least = lit;
    float steepest = 0;
    int darkest = foot + RUN_UP;
    for (int y = darkest - 1;
        y >= Math.max(0, darkest - PATIENCE - (darkest > foot ? RUN_UP : 0));
        y--) {
      float light = light(r, x, y);
      if (y <= foot && (!mask.get(x, y) || coloured(r, x, y, light, levels))) {
        break;
      }
      if (light < least - DEEPER) {
        steepest = Math.max(steepest, least - light);
        least = light;
        darkest = y;
      }
    }
    return steepest < SOFT * (lit - least) ? darkest : foot;
  }

  /** The share of its light that a pixel has kept. */
  static float light(Residuals r, int x, int y) {
    int i = y * r.width + x;
    return (r.frame[i] - r.origin) / Math.max(Levels.TINY, r.background[i] - r.origin);
  }

  /** Whether it has another colour than the background would in that light. */
  static boolean coloured(Residuals r, int x, int y, float light, Levels levels) {
    float limit = COLOURED * levels.unit();
    int pixels = r.width * r.height;
    for (int i = pixels + y / 2 * (r.width / 2) + x / 2; i < r.frame.length; i += pixels / 4) {
      if (Math.abs(r.frame[i] - light * r.background[i]) > limit) {
        return true;
      }
    }
    return false;
  }
}
