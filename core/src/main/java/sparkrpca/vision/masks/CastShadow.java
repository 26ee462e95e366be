package sparkrpca.vision.masks;

import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.vision.Blob;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;

/**
 * Removes the sharp shadow that the sun casts beside an object, which is too dark to keep the
 * ground's texture. Its shape gives it away: it is long and low, evenly dark, without a colour of
 * its own, and nothing of the object stands above it.
 */
@Internal
public final class CastShadow {
  /** A column of it is lower than this share of the object that it belongs to. */
  private static final float LOW = 0.4f;

  /** The bounds on the share of the light that it leaves. */
  private static final float DARKEST = 0.2f;

  private static final float LIGHTEST = 0.9f;

  /** That share varies by less than this over most of a column. */
  private static final float EVEN = 0.15f;

  private static final float MOST = 0.6f;

  /** It is at least so many pixels long, and that many times as long as it is thick. */
  private static final int LEAST_LENGTH = 10;

  private static final int SLENDER = 2;

  private CastShadow() {}

  public static BitMask remove(BitMask mask, FrameEvidence frame) {
    if (mask.count() == 0) {
      return mask;
    }
    ConnectedComponents objects = new ConnectedComponents(mask);
    Blob[] boxes = objects.boxes();
    BitMask columns = new BitMask(mask.width, mask.height);
    objects.forEachPixel(
        mask.minus(mask.shift(0, -1)),
        (object, x, foot) -> {
          int highest = Math.max(0, foot - (int) (LOW * boxes[object].height()));
          if (mask.get(x, highest) && mask.get(x, (highest + foot) / 2)) {
            return;
          }
          int top = foot;
          while (top > highest && mask.get(x, top - 1)) {
            top--;
          }
          if (top > highest && isEvenlyDark(frame, x, top, foot)) {
            IntStream.rangeClosed(top, foot).forEach(y -> columns.setBits(x, y, 1));
          }
        });
    if (columns.count() < LEAST_LENGTH) {
      return mask;
    }
    ConnectedComponents parts = new ConnectedComponents(columns.dilate(2).and(mask));
    Blob[] found = parts.boxes();
    return mask.minus(
        parts.select(
            part -> {
              int length = found[part].width();
              return length >= LEAST_LENGTH && length * length > SLENDER * found[part].area();
            }));
  }

  /** Judged between the two ends, which are half in the light. */
  private static boolean isEvenlyDark(FrameEvidence frame, int x, int top, int foot) {
    Residuals r = frame.residuals();
    float usual = GroundShadow.light(r, x, (top + foot) / 2);
    int dark = 0;
    for (int y = top + 1; y < foot && usual > DARKEST && usual < LIGHTEST; y++) {
      float light = GroundShadow.light(r, x, y);
      dark +=
          Math.abs(light - usual) < EVEN && !GroundShadow.coloured(r, x, y, light, frame.levels())
              ? 1
              : 0;
    }
    return dark > MOST * (foot - top - 2);
  }
}
