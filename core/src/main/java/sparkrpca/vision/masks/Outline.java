package sparkrpca.vision.masks;

import sparkrpca.Internal;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.image.BitMask;

/**
 * Trims the halo that blur, compression and coarse chroma put around a bright or colourful object.
 * A pixel on the rim stays only if it is more like the object just inside than its own background.
 */
@Internal
public final class Outline {
  private static final int LAYERS = 2;

  /** How far inside the object's own colour is taken. */
  private static final int DEPTH = 2;

  /** Parts thinner than this have no pixel of their own pure colour, and are left alone. */
  private static final int THICK = 6;

  /** A pixel goes if its squared distance to the background is under this share of the other. */
  private static final float NEARER = 0.25f;

  private Outline() {}

  public static BitMask trim(BitMask mask, FrameEvidence frame) {
    Residuals r = frame.residuals();
    BitMask kept = mask;
    BitMask rim = mask.minus(mask.erode(1));
    for (int layer = 0; layer < LAYERS; layer++) {
      BitMask current = kept;
      BitMask halo = new BitMask(mask.width, mask.height);
      rim.forEachRun(
          (y, from, to) -> {
            for (int x = from; x < to; x++) {
              if (isHalo(current, r, x, y)) {
                halo.setBits(x, y, 1);
              }
            }
          });
      kept = kept.minus(halo);
      rim = layer + 1 < LAYERS ? halo.dilate(1).and(kept) : rim;
    }
    return kept;
  }

  private static boolean isHalo(BitMask mask, Residuals r, int x, int y) {
    if (x < THICK || y < THICK || x >= r.width - THICK || y >= r.height - THICK) {
      return false;
    }
    int dx = mask.bit(x + 1, y) - mask.bit(x - 1, y);
    int dy = mask.bit(x, y + 1) - mask.bit(x, y - 1);
    int inX = x + DEPTH * dx;
    int inY = y + DEPTH * dy;
    return mask.get(inX, inY)
        && mask.get(x + THICK * dx, y + THICK * dy)
        && distance(r, x, y, r.background, x, y) < NEARER * distance(r, x, y, r.frame, inX, inY);
  }

  /** The squared difference between a pixel of the frame and one of another sample. */
  private static float distance(Residuals r, int x, int y, float[] other, int otherX, int otherY) {
    float luma = r.frame[y * r.width + x] - other[otherY * r.width + otherX];
    float squares = luma * luma;
    int pixels = r.width * r.height;
    for (int plane = pixels; plane < other.length; plane += pixels / 4) {
      float own = r.frame[plane + y / 2 * (r.width / 2) + x / 2];
      float chroma = own - other[plane + otherY / 2 * (r.width / 2) + otherX / 2];
      squares += chroma * chroma;
    }
    return squares;
  }
}
