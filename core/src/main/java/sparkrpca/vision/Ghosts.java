package sparkrpca.vision;

import java.util.Arrays;
import java.util.List;
import sparkrpca.state.SavedState;

/**
 * Decides which foreground should join the background: a ghost, left in the model by something that
 * has gone, and whatever has outstayed the hold time.
 *
 * <p>A real object has its outline in the frame. A ghost has it in the model.
 */
final class Ghosts {
  /**
   * When a patch is a ghost.
   *
   * @param frames that its pixels must have been in the mask
   * @param vote the least mean vote of its outline, from -1 for an object to 1 for a ghost
   * @param moving the most newer foreground there may be around it, as a share of its area
   */
  private record Rule(int frames, double vote, double moving) {}

  /** A plain ghost goes at once. The longer a patch stays, the less doubt it is given. */
  private static final List<Rule> RULES =
      List.of(new Rule(6, 0.3, 0.2), new Rule(30, 0.1, 1), new Rule(120, -0.05, 0.2));

  /** A step of fewer units than this is hardly an outline. */
  private static final float FAINT = 8;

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
    Bits ghosts = new Bits(mask.width, mask.height);
    Bits old = mask;
    for (Rule rule : RULES) {
      old = olderThan(rule.frames, old);
      if (old.count() > 0) {
        ghosts = ghosts.or(find(mask, old, r, rule, FAINT * levels.unit()));
      }
    }
    return ghosts;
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

  private Bits find(Bits mask, Bits old, Residuals r, Rule rule, float faint) {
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
    double[] area = patches.sum(old::countRun);
    double[] all = patches.sum(mask::countRun);
    return patches
        .select(
            patch ->
                all[patch] <= (1 + rule.moving) * area[patch]
                    && exposed[patch] > EXPOSED * edge[patch]
                    && votes[patch] > rule.vote * exposed[patch])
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
