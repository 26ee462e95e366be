package sparkrpca.vision.scene;

import java.util.Arrays;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;

/** The tracker's weights for a frame: 0 under a mask and 1 elsewhere. Only changes are written. */
final class FitWeights {
  private final WorkingSize grid;
  private final float[] values;
  private BitMask hidden;

  FitWeights(WorkingSize grid) {
    this.grid = grid;
    values = new float[grid.features()];
    Arrays.fill(values, 1);
    hidden = new BitMask(grid.width(), grid.height());
  }

  /** The weights outside a mask, valid until the next call. */
  float[] outside(BitMask mask) {
    grid.forEachEntryRange(hidden.minus(mask), (from, to) -> Arrays.fill(values, from, to, 1));
    grid.forEachEntryRange(mask.minus(hidden), (from, to) -> Arrays.fill(values, from, to, 0));
    hidden = mask;
    return values;
  }
}
