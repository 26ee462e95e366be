package sparkrpca.vision;

import java.util.Arrays;

/** The tracker's weights for a frame: 0 under a mask and 1 elsewhere. Only changes are written. */
final class Weights {
  private final Grid grid;
  private final float[] values;
  private Bits hidden;

  Weights(Grid grid) {
    this.grid = grid;
    values = new float[grid.features()];
    Arrays.fill(values, 1);
    hidden = new Bits(grid.width(), grid.height());
  }

  /** The weights outside a mask, valid until the next call. */
  float[] outside(Bits mask) {
    grid.forEachStretch(hidden.minus(mask), (from, to) -> Arrays.fill(values, from, to, 1));
    grid.forEachStretch(mask.minus(hidden), (from, to) -> Arrays.fill(values, from, to, 0));
    hidden = mask;
    return values;
  }
}
