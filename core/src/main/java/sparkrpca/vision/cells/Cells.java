package sparkrpca.vision.cells;

import java.util.Arrays;
import sparkrpca.Internal;

/**
 * A picture cut into squares, numbered row after row. The last of a row or column takes the rest.
 */
@Internal
public final class Cells {
  private static final int SIDE = 16;

  public final int columns;
  public final int rows;
  private final int width;
  private final int height;

  /** For each pixel, the least or the greatest of a value in its cell and the eight around it. */
  public final class Bound {
    private final float[][] bands = new float[rows][width];

    public Bound() {
      Arrays.stream(bands).forEach(band -> Arrays.fill(band, 1));
    }

    /** The bounds of a row of pixels. */
    public float[] row(int y) {
      return bands[Math.min(rows - 1, y / SIDE)];
    }

    public void setLeast(float[] values, float factor) {
      set(values, 1, factor);
    }

    public void setGreatest(float[] values, float factor) {
      set(values, -1, factor);
    }

    /** The values are positive, so their bits sort as they do, and those compare with no branch. */
    private void set(float[] values, int sign, float factor) {
      int[] least = new int[columns];
      for (int row = 0; row < rows; row++) {
        Arrays.fill(least, Integer.MAX_VALUE);
        for (int near = Math.max(0, row - 1); near < Math.min(rows, row + 2); near++) {
          for (int c = 0; c < columns; c++) {
            least[c] =
                Math.min(least[c], sign * Float.floatToRawIntBits(values[near * columns + c]));
          }
        }
        for (int c = 0; c < columns; c++) {
          int beside = Math.min(least[Math.max(0, c - 1)], least[Math.min(columns - 1, c + 1)]);
          float bound = Float.intBitsToFloat(sign * Math.min(least[c], beside)) * factor;
          if (bands[row][c * SIDE] != bound) {
            Arrays.fill(bands[row], left(c), right(c), bound);
          }
        }
      }
    }
  }

  public Cells(int width, int height) {
    this.width = width;
    this.height = height;
    columns = Math.max(1, (width + SIDE / 2) / SIDE);
    rows = Math.max(1, (height + SIDE / 2) / SIDE);
  }

  public int count() {
    return columns * rows;
  }

  public int left(int cell) {
    return cell % columns * SIDE;
  }

  /** The column after the cell's last. */
  public int right(int cell) {
    return cell % columns == columns - 1 ? width : left(cell) + SIDE;
  }

  public int top(int cell) {
    return cell / columns * SIDE;
  }

  /** The row after the cell's last. */
  public int bottom(int cell) {
    return cell / columns == rows - 1 ? height : top(cell) + SIDE;
  }
}
