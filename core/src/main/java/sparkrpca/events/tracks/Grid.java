package sparkrpca.events.tracks;

import java.util.function.IntConsumer;
import sparkrpca.Internal;

/** The cells into which maps of a picture divide it, whatever its size, row after row. */
@Internal
public final class Grid {
  public static final int COLUMNS = 48;
  public static final int ROWS = 32;
  public static final int CELLS = COLUMNS * ROWS;

  private Grid() {}

  /** Visits the cells that a box touches. */
  public static void cover(Picture picture, Box box, IntConsumer cell) {
    int left = index(box.x(), picture.width(), COLUMNS);
    int right = index(box.right() - 1, picture.width(), COLUMNS);
    int bottom = index(box.bottom() - 1, picture.height(), ROWS);
    for (int row = index(box.y(), picture.height(), ROWS); row <= bottom; row++) {
      for (int column = left; column <= right; column++) {
        cell.accept(row * COLUMNS + column);
      }
    }
  }

  private static int index(long pixel, int pixels, int cells) {
    return (int) Math.max(0, Math.min(cells - 1, pixel * cells / pixels));
  }
}
