package sparkrpca.vision.masks;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.ConnectedComponents;
import sparkrpca.vision.image.ImageKernels;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;

/**
 * Decides which foreground should join the background: a ghost, left in the model by something that
 * has gone, and whatever has outstayed the hold time.
 *
 * <p>A real object has its outline in the frame. A ghost has it in the model.
 */
@Internal
public class Ghosts {
  /** Ghosts are sought in one frame of so many. */
  public static final int PERIOD = 4;

  /**
   * When a patch is a ghost.
   *
   * @param frames that its pixels must have been in the mask
   * @param vote the least mean vote of its outline, from -1 for an object to 1 for a ghost
   * @param moving the most newer foreground there may be around it, as a share of its area
   * @param together patches within twice this are judged as one, as camouflage may cut an object up
   * @param doubt the vote where neither has an outline, which light leaves and no object does
   * @param veto how many times a vote for an object counts, if part of the outline is hidden. The
   *     front of a plain thing that sets off looks just like the ghost behind it, but for its
   *     sides.
   */
  private record Rule(
      int frames, double vote, double moving, int together, float doubt, int veto) {}

  /** A plain ghost goes at once. The longer a patch stays, the less doubt it is given. */
  private static final List<Rule> RULES =
      List.of(
          new Rule(6, 0.3, 0.2, 6, 0.5f, 5),
          new Rule(30, 0.1, 1, 6, 0.5f, 5),
          new Rule(120, -0.05, 0.2, 6, 0.5f, 1));

  /** For pixels that have not changed: parts a ghost from the thing that is still leaving it. */
  private static final Rule STILL = new Rule(PERIOD, 0.45, Double.MAX_VALUE, 0, 0, 12);

  /** Such a part needs this much outline that votes, and so many pixels for each of it. */
  private static final int LEAST_OUTLINE_VOTES = 40;

  private static final int THICKNESS = 3;

  /** A vote under this is for an object. */
  private static final float OBJECT = -0.4f;

  /** An outline with less than this share exposed is partly hidden. */
  private static final float WHOLE = 0.85f;

  /** A step of fewer units than this is hardly an outline. */
  private static final float FAINT = 8;

  /** The outline is compared this far to either side of the mask's edge. */
  private static final int SPAN = 2;

  /** The least share of a patch's edge that must border on background for it to be judged. */
  private static final float EXPOSED = 0.4f;

  private static final int[] DX = {-1, 1, 0, 0};
  private static final int[] DY = {0, 0, -1, 1};

  private final WorkingSize grid;

  /** Frames that each pixel has been in the mask without a break. */
  private float[] age;

  /** Their luma when ghosts were last sought. */
  private float[] shown;

  public Ghosts(WorkingSize grid) {
    this.grid = grid;
    age = new float[grid.pixels()];
    shown = new float[grid.pixels()];
  }

  /** Counts one more frame for the pixels of a mask, given the mask before it. */
  public void advance(BitMask mask, BitMask last) {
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
  public BitMask olderThan(float frames, BitMask mask) {
    BitMask old = new BitMask(grid.width(), grid.height());
    mask.forEachRun(
        (y, from, to) -> ImageKernels.BEST.threshold(age, y * old.width, frames, old, y, from, to));
    return old;
  }

  /** The ghosts in a mask. */
  public BitMask find(BitMask mask, Residuals r, Levels levels) {
    BitMask still = olderThan(STILL.frames, mask).minus(moved(mask, r, levels).majority());
    BitMask ghosts = find(mask, still, r, STILL, FAINT * levels.unit());
    BitMask old = mask;
    for (Rule rule : RULES) {
      old = olderThan(rule.frames, old);
      ghosts = ghosts.or(find(mask, old, r, rule, FAINT * levels.unit()));
    }
    return ghosts;
  }

  /** Starts the count afresh for some pixels. */
  public void forget(BitMask pixels) {
    int width = grid.width();
    pixels.forEachRun((y, from, to) -> Arrays.fill(age, y * width + from, y * width + to, 0));
  }

  public void shift(int dx, int dy) {
    age = grid.shifted(age, dx, dy);
    shown = grid.shifted(shown, dx, dy);
  }

  public SavedState save() {
    return new SavedState("ghosts").put("age", age).put("shown", shown);
  }

  public void restore(SavedState state) {
    age = state.getFloats("age", age.length).clone();
    shown = state.getFloats("shown", age.length).clone();
  }

  private BitMask find(BitMask mask, BitMask old, Residuals r, Rule rule, float faint) {
    if (old.count() == 0) {
      return old;
    }
    ConnectedComponents patches = new ConnectedComponents(old.dilate(rule.together));
    double[] edge = new double[patches.count()];
    double[] exposed = new double[edge.length];
    double[] votes = new double[edge.length];
    double[] against = new double[edge.length];
    BitMask rim = old.minus(old.erode(1));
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
              float vote = (inModel - inFrame + rule.doubt * faint) / (inModel + inFrame + faint);
              votes[patch] += vote;
              against[patch] += vote < OBJECT ? vote : 0;
            }
          }
        });
    double[] area = patches.sum(old::countRun);
    double[] all = patches.sum(mask::countRun);
    IntPredicate ghost =
        patch -> {
          double vetoes = exposed[patch] < WHOLE * edge[patch] ? rule.veto - 1 : 0;
          boolean solid =
              exposed[patch] > LEAST_OUTLINE_VOTES && area[patch] > THICKNESS * exposed[patch];
          return (solid || rule.together > 0)
              && all[patch] <= (1 + rule.moving) * area[patch]
              && exposed[patch] > EXPOSED * edge[patch]
              && votes[patch] + vetoes * against[patch] > rule.vote * exposed[patch];
        };
    return patches.select(ghost).and(old);
  }

  /** The pixels of a mask that have changed since this was last asked. */
  private BitMask moved(BitMask mask, Residuals r, Levels levels) {
    BitMask moved = new BitMask(mask.width, mask.height);
    float faint = FAINT * levels.unit();
    mask.forEachRun(
        (y, from, to) -> {
          for (int x = from, i = y * mask.width + from; x < to; x++, i++) {
            float change = r.frame[i] - shown[i];
            moved.setBits(x, y, change * change > faint * faint + 4 * r.luma.variance[i] ? 1 : 0);
            shown[i] = r.frame[i];
          }
        });
    return moved;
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
