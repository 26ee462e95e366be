package sparkrpca.vision.cells;

import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.pixels.BitMask;

/**
 * Finds the cells whose mean brightness is off by far more than it ever is. Ripples, rain and grain
 * vary from pixel to pixel but cancel over a cell, and an object does not; so around such a cell
 * the pixels' noise counts for less.
 */
@Internal
public final class CellMeans {
  /** The deviations at which a cell is off. */
  private static final float CUT = 3;

  /** In units: the deviation that even a quiet cell is taken to have. */
  private static final float FLOOR = 4;

  /** The share of a pixel's variance that still counts near a cell that is off. */
  private static final float SHARE = 0.12f;

  /** The lessons before the variances are trusted. */
  private static final int YOUNG = 16;

  /** After those, one lesson counts as at most this multiple of the variance. */
  private static final float CAP = 9;

  private static final float RATE = 0.01f;

  /** The share of each pixel's variance that counts. */
  public final Cells.Bound shares;

  private final Lighting lighting;
  private final Cells cells;
  private final float[] variances;
  private final float[] cellShares;
  private long lessons;

  public CellMeans(Lighting lighting) {
    this.lighting = lighting;
    cells = lighting.cells;
    variances = new float[cells.count()];
    cellShares = new float[cells.count()];
    shares = cells.new Bound();
  }

  /** Judges the frame whose light was just estimated. */
  public void raise(Levels levels) {
    for (int cell = 0; cell < variances.length; cell++) {
      boolean off = lessons > YOUNG && squaredOffset(cell) > CUT * CUT * usual(cell, levels);
      cellShares[cell] = off && !lighting.explains(cell) ? SHARE : 1;
    }
    shares.setLeast(cellShares, 1);
  }

  /** Learns from the cells whose middle row is outside a mask. */
  public void learn(BitMask hidden, Levels levels) {
    float rate = Math.max(RATE, 1f / (lessons + 1));
    for (int cell = 0; cell < variances.length; cell++) {
      int middle = (cells.top(cell) + cells.bottom(cell)) / 2;
      if (hidden.countRun(middle, cells.left(cell), cells.right(cell)) == 0) {
        float cap = lessons > YOUNG ? CAP * usual(cell, levels) : Float.MAX_VALUE;
        float lesson = Math.min(squaredOffset(cell), cap) + Levels.TINY;
        variances[cell] += rate * (lesson - variances[cell]);
      }
    }
    lessons++;
  }

  public SavedState save() {
    return new SavedState("alarms").put("variances", variances).put("lessons", lessons);
  }

  public void restore(SavedState state) {
    System.arraycopy(state.getFloats("variances", cells.count()), 0, variances, 0, cells.count());
    lessons = state.getLong("lessons");
  }

  private float squaredOffset(int cell) {
    return lighting.offset(cell) * lighting.offset(cell);
  }

  private float usual(int cell, Levels levels) {
    return variances[cell] + FLOOR * FLOOR * levels.unit() * levels.unit();
  }
}
