package sparkrpca.vision;

import java.util.Arrays;
import sparkrpca.state.SavedState;

/**
 * Decides which foreground should join the background: a ghost, left in the model by something that
 * has gone, and whatever has outstayed the hold time.
 *
 * <p>A real object has its outline in the frame. A ghost has it in the model.
 */
final class Ghosts {
  /** Frames in the mask before a pixel is judged. */
  private static final float SETTLED = 6;

  /** The mean vote, from -1 to 1, that makes a ghost: at first, and after a long stay. */
  private static final float PLAIN = 0.3f;

  private static final float LIKELY = 0.1f;

  /** A step of fewer units than this is hardly an outline. */
  private static final float FAINT = 8;

  private static final float LONG_STAY = 30;

  /** The outline is compared this far to either side of the mask's edge. */
  private static final int SPAN = 2;

  /** The least share of a patch's edge that must border on background for it to be judged. */
  private static final float EXPOSED = 0.4f;

  /** Patches within twice this are judged together: camouflage may cut one object in pieces. */
  private static final int TOGETHER = 6;

  /** The vote where neither has an outline, which no object leaves but a change of light does. */
  private static final float DOUBT = 0.5f;

  private static final int[] DX = {-1, 1, 0, 0};
  private static final int[] DY = {0, 0, -1, 1};

  private final Grid grid;

  /** Frames that each pixel has been in the mask without a break. */
  private float[] age;

  Ghosts(Grid grid) {
    this.grid = grid;
    age = new float[grid.pixels()];
  }

  /** Counts one more frame for the pixels of a mask, given the mask before it. */
  void advance(Bits mask, Bits last) {
    int width = grid.width();
    forget(last.minus(mask));
    mask.forEachRun(
        (y, from, to) -> {
          for (int i = y * width + from; i < y * width + to; i++) {
            age[i]++;
          }
        });
  }

  /** The pixels that have been in the mask for more than so many frames. */
  Bits olderThan(float frames, Bits mask) {
    Bits old = new Bits(grid.width(), grid.height());
    mask.forEachRun(
        (y, from, to) -> MaskKernels.BEST.threshold(age, y * old.width, frames, old, y, from, to));
    return old;
  }

  /** The ghosts in a mask. */
  Bits find(Bits mask, Residuals r, Levels levels) {
    float faint = FAINT * levels.unit();
    return find(mask, r, SETTLED, PLAIN, faint).or(find(mask, r, LONG_STAY, LIKELY, faint));
  }

  /** Starts the count afresh for some pixels. */
  void forget(Bits pixels) {
    int width = grid.width();
    pixels.forEachRun((y, from, to) -> Arrays.fill(age, y * width + from, y * width + to, 0));
  }

  void shift(int dx, int dy) {
    age = grid.shifted(age, dx, dy);
  }

  SavedState save() {
    return new SavedState("ghosts").put("age", age);
  }

  void restore(SavedState state) {
    age = state.getFloats("age", age.length).clone();
  }

  private Bits find(Bits mask, Residuals r, float frames, float sharper, float faint) {
    Bits old = olderThan(frames, mask);
    if (old.count() == 0) {
      return old;
    }
    Patches patches = new Patches(old.dilate(TOGETHER));
    double[] edge = new double[patches.count()];
    double[] exposed = new double[edge.length];
    double[] votes = new double[edge.length];
    Bits rim = old.minus(old.erode(1));
    patches.forEachPixel(
        rim,
        (patch, x, y) -> {
          for (int side = 0; side < 4; side++) {
            int outX = x + SPAN * DX[side];
            int outY = y + SPAN * DY[side];
            int inX = x - (SPAN - 1) * DX[side];
            int inY = y - (SPAN - 1) * DY[side];
            if (!inside(outX, outY) || !inside(inX, inY) || old.get(x + DX[side], y + DY[side])) {
              continue;
            }
            edge[patch]++;
            if (!mask.get(outX, outY)) {
              exposed[patch]++;
              float inFrame = step(r.frame, inX, inY, outX, outY);
              float inModel = step(r.background, inX, inY, outX, outY);
              votes[patch] += (inModel - inFrame + DOUBT * faint) / (inModel + inFrame + faint);
            }
          }
        });
    return patches
        .select(
            patch ->
                exposed[patch] > EXPOSED * edge[patch] && votes[patch] > sharper * exposed[patch])
        .and(old);
  }

  private boolean inside(int x, int y) {
    return x >= 0 && y >= 0 && x < grid.width() && y < grid.height();
  }

  /** The difference in luma and chroma between two pixels of a sample. */
  private float step(float[] sample, int x0, int y0, int x1, int y1) {
    int width = grid.width();
    float step = Math.abs(sample[y0 * width + x0] - sample[y1 * width + x1]);
    for (int plane = grid.pixels(); plane < sample.length; plane += grid.pixels() / 4) {
      float first = sample[plane + y0 / 2 * (width / 2) + x0 / 2];
      step += Math.abs(first - sample[plane + y1 / 2 * (width / 2) + x1 / 2]);
    }
    return step;
  }
}
