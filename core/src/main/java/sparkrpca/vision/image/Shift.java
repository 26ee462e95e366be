package sparkrpca.vision.image;

import sparkrpca.Internal;
import sparkrpca.vision.pixels.BitMask;

/** A move of a picture by whole pixels, right and down. */
@Internal
public record Shift(int dx, int dy) {
  public static final Shift NONE = new Shift(0, 0);

  public boolean isNone() {
    return dx == 0 && dy == 0;
  }

  public Shift reversed() {
    return new Shift(-dx, -dy);
  }

  /** The border that this move leaves empty. */
  public BitMask uncovered(WorkingSize size) {
    BitMask nothing = new BitMask(size.width(), size.height());
    return isNone() ? nothing : nothing.not().shift(dx, dy).not();
  }
}
