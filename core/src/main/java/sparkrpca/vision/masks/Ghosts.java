package sparkrpca.vision.masks;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;
import sparkrpca.vision.pixels.ImageKernels;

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

  /** A vote under this is for an object. */
  private static final float OBJECT = -0.4f;

  /**
   * When a patch is a ghost.
   *
   * @param frames that its pixels must have been in the mask
   * @param vote the least mean vote of its outline, from -1 for an object to 1 for a ghost
   * @param moving the most newer foreground there may be around it, as a share of its area
   * @param veto how many times a vote for an object counts, if part of the outline is hidden. The
   *     front of a plain thing that sets off looks just like the ghost behind it, but for its
   *     sides.
   * @param hiddenVote of outline that borders on newer foreground. Where someone who sat still has
   *     stirred, that hides his true outline.
   * @param whole whether patches near each other are judged as one, with doubt counted against
   *     them; if not, each part is judged alone, and must be solid
   */
  private record Rule(
      int frames, double vote, double moving, int veto, float hiddenVote, boolean whole) {}

  /** A plain ghost goes at once. The longer a patch stays, the less doubt it is given. */
  private static final Rule PLAIN =
      new Rule(
          /* frames= */ 6,
          /* vote= */ 0.3,
          /* moving= */ 0.2,
          /* veto= */ 5,
          /* hiddenVote= */ 0,
          /* whole= */ true);

  private static final Rule LIKELY =
      new Rule(
          /* frames= */ 30,
          /* vote= */ 0.1,
          /* moving= */ 1,
          /* veto= */ 5,
          /* hiddenVote= */ OBJECT,
          /* whole= */ true);

  /** In new light, whatever is not plainly an object goes. */
  private static final Rule RELIT =
      new Rule(
          /* frames= */ 0,
          /* vote= */ 0,
          /* moving= */ 0,
          /* veto= */ 1,
          /* hiddenVote= */ 0,
          /* whole= */ true);

  /** For pixels that have not changed: parts a ghost from the thing that is still leaving it. */
  private static final Rule STILL =
      new Rule(
          PERIOD,
          /* vote= */ 0.45,
          /* moving= */ Double.MAX_VALUE,
          /* veto= */ 12,
          /* hiddenVote= */ 0,
          /* whole= */ false);

  /** Such a part needs this much outline that votes, and so many pixels for each of it. */
  private static final int LEAST_OUTLINE_VOTES = 40;

  private static final int THICKNESS = 3;

  /** Other patches within twice this are judged as one, as camouflage may cut an object up. */
  private static final int TOGETHER = 6;

  /** Their vote where neither picture has an outline, which light leaves and no object does. */
  private static final float DOUBT = 0.5f;

  /** An outline with less than this share exposed is partly hidden. */
  private static final float WHOLE = 0.85f;

  /** The least share of a patch's edge that must border on background for it to be judged. */
  private static final float EXPOSED = 0.5f;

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

  /** Ages the pixels of a mask, given the mask of so many frames before. */
  public void advance(BitMask mask, BitMask last, int elapsed) {
    int width = grid.width();
    forget(last.minus(mask));
    mask.forEachRun(
        (y, from, to) -> {
          for (int i = y * width + from; i < y * width + to; i++) {
            // What is new came halfway through that time, on average.
            age[i] += age[i] > 0 ? elapsed : (elapsed + 1) / 2f;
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
    BitMask ghosts = find(mask, still, r, STILL, levels);
    BitMask old = mask;
    for (Rule rule : List.of(PLAIN, LIKELY)) {
      old = olderThan(rule.frames, old);
      ghosts = ghosts.or(find(mask, old, r, rule, levels));
    }
    return ghosts;
  }

  /** The patches that new light has made, which have no outline of their own, however young. */
  public BitMask findLight(BitMask mask, Residuals r, Levels levels) {
    return find(mask, mask, r, RELIT, levels);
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

  private BitMask find(BitMask mask, BitMask old, Residuals r, Rule rule, Levels levels) {
    if (old.count() == 0) {
      return old;
    }
    float faint = Rim.FAINT_STEP * levels.unit();
    float doubt = rule.whole ? DOUBT * faint : 0;
    ConnectedComponents patches = new ConnectedComponents(rule.whole ? old.dilate(TOGETHER) : old);
    double[] edge = new double[patches.count()];
    double[] exposed = new double[edge.length];
    double[] votes = new double[edge.length];
    double[] against = new double[edge.length];
    Rim.forEachCrossing(
        old,
        patches,
        (patch, inX, inY, outX, outY) -> {
          edge[patch]++;
          if (!mask.get(outX, outY)) {
            exposed[patch]++;
            float inFrame = Rim.step(r.frame, grid, inX, inY, outX, outY);
            float inModel = Rim.step(r.background, grid, inX, inY, outX, outY);
            float vote = (inModel - inFrame + doubt) / (inModel + inFrame + faint);
            votes[patch] += vote;
            against[patch] += vote < OBJECT ? vote : 0;
          } else {
            votes[patch] += rule.hiddenVote;
          }
        });
    double[] area = patches.sum(old::countRun);
    double[] all = patches.sum(mask::countRun);
    IntPredicate ghost =
        patch -> {
          double vetoes = exposed[patch] < WHOLE * edge[patch] ? rule.veto - 1 : 0;
          boolean solid =
              exposed[patch] > LEAST_OUTLINE_VOTES && area[patch] > THICKNESS * exposed[patch];
          return (solid || rule.whole)
              && all[patch] <= (1 + rule.moving) * area[patch]
              && exposed[patch] > EXPOSED * edge[patch]
              && votes[patch] + vetoes * against[patch] > rule.vote * exposed[patch];
        };
    return patches.select(ghost).and(old);
  }

  /** The pixels of a mask that have changed since this was last asked. */
  private BitMask moved(BitMask mask, Residuals r, Levels levels) {
    BitMask moved = new BitMask(mask.width, mask.height);
    float faint = Rim.FAINT_STEP * levels.unit();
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
}
