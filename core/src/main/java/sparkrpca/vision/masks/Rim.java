package sparkrpca.vision.masks;

import sparkrpca.Internal;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;

/**
 * Asks whose outline a patch has. Where two pictures differ in a patch, the one that has an edge
 * all around it shows an object there, and the other shows what lies behind.
 */
@Internal
public final class Rim {
  /** A step of fewer units than this is hardly an outline. */
  public static final float FAINT_STEP = 8;

  /** The outline is compared this far to either side of the patch's edge. */
  private static final int SPAN = 2;

  private static final int[] DX = {-1, 1, 0, 0};
  private static final int[] DY = {0, 0, -1, 1};

  /** Takes one way out of a patch, from a pixel inside to one outside. */
  public interface Crossing {
    void accept(int patch, int inX, int inY, int outX, int outY);
  }

  private Rim() {}

  /** Visits the ways out of a region, each with the patch that holds it. */
  public static void forEachCrossing(BitMask region, ConnectedComponents patches, Crossing action) {
    patches.forEachPixel(
        region.minus(region.erode(1)),
        (patch, x, y) -> {
          for (int side = 0; side < DX.length; side++) {
            int outX = x + SPAN * DX[side];
            int outY = y + SPAN * DY[side];
            int inX = x - (SPAN - 1) * DX[side];
            int inY = y - (SPAN - 1) * DY[side];
            if (inside(region, outX, outY)
                && inside(region, inX, inY)
                && !region.get(x + DX[side], y + DY[side])) {
              action.accept(patch, inX, inY, outX, outY);
            }
          }
        });
  }

  /** The difference in luma and chroma between two pixels of a sample. */
  public static float step(float[] sample, WorkingSize size, int x0, int y0, int x1, int y1) {
    int width = size.width();
    float step = Math.abs(sample[y0 * width + x0] - sample[y1 * width + x1]);
    for (int plane = size.pixels(); plane < sample.length; plane += size.pixels() / 4) {
      float first = sample[plane + y0 / 2 * (width / 2) + x0 / 2];
      step += Math.abs(first - sample[plane + y1 / 2 * (width / 2) + x1 / 2]);
    }
    return step;
  }

  private static boolean inside(BitMask mask, int x, int y) {
    return x >= 0 && y >= 0 && x < mask.width && y < mask.height;
  }
}
