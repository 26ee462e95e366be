package sparkrpca.vision;

import java.util.Arrays;

/**
 * Light that the model has not learned yet, as a gain for each cell of the picture.
 *
 * <p>A cell is relit when it shows the background's own texture, brighter or darker. A plain cell
 * cannot show that, so it is believed only if its gain continues a neighbour's. The others, which
 * are mostly covered by something, take their neighbours' gain.
 */
final class Lighting {
  private static final int CELL = 16;

  /** A textured cell may leave this share of its texture unexplained. */
  private static final double UNEXPLAINED = 0.15;

  /** The most that light changes from one plain cell to the next. */
  private static final double GRADUAL = 0.06;

  /** Texture fainter than this many units proves nothing. */
  private static final double FAINT = 2;

  /** How far a gain may be off. */
  private static final float ERROR = 0.01f;

  private final Grid grid;
  private final int columns;
  private final int rows;
  private final float[] gains;
  private final boolean[] plausible;
  private final boolean[] known;
  private final int[] queue;
  private int queued;

  Lighting(Grid grid) {
    this.grid = grid;
    columns = Math.max(1, (grid.width() + CELL / 2) / CELL);
    rows = Math.max(1, (grid.height() + CELL / 2) / CELL);
    gains = new float[columns * rows];
    plausible = new boolean[gains.length];
    known = new boolean[gains.length];
    queue = new int[gains.length];
    Arrays.fill(gains, 1);
  }

  /** Finds every cell's gain. */
  void estimate(float[] frame, float[] background, float[] variance, Levels levels) {
    queued = 0;
    Arrays.fill(known, false);
    for (int cell = 0; cell < gains.length; cell++) {
      measure(cell, frame, background, variance, levels);
    }
    if (queued == 0) {
      Arrays.fill(gains, 1);
      return;
    }
    spread(true);
    spread(false);
  }

  /** The row of cells that holds a row of pixels. */
  int band(int y) {
    return Math.min(rows - 1, y / CELL);
  }

  /**
   * Writes, for each column of a band, the least and the greatest gain of the cells around it: the
   * edge of a patch of light may run anywhere between them.
   */
  void bounds(int row, float[] least, float[] greatest) {
    for (int column = 0; column < columns; column++) {
      float low = Float.MAX_VALUE;
      float high = 0;
      for (int r = Math.max(0, row - 1); r < Math.min(rows, row + 2); r++) {
        for (int c = Math.max(0, column - 1); c < Math.min(columns, column + 2); c++) {
          float gain = gains[r * columns + c];
          low = gain < low ? gain : low;
          high = gain > high ? gain : high;
        }
      }
      Arrays.fill(least, column * CELL, end(column, columns, grid.width()), low * (1 - ERROR));
      Arrays.fill(greatest, column * CELL, end(column, columns, grid.width()), high * (1 + ERROR));
    }
  }

  private static int end(int index, int count, int side) {
    return index == count - 1 ? side : (index + 1) * CELL;
  }

  private void measure(
      int cell, float[] frame, float[] background, float[] variance, Levels levels) {
    float origin = levels.origin();
    float sumF = 0;
    float sumB = 0;
    float ff = 0;
    float bb = 0;
    float fb = 0;
    float noise = 0;
    int n = 0;
    int left = cell % columns * CELL;
    int right = end(cell % columns, columns, grid.width());
    int bottom = end(cell / columns, rows, grid.height());
    for (int y = cell / columns * CELL; y < bottom; y += 3) {
      for (int i = y * grid.width() + left; i < y * grid.width() + right; i += 2) {
        float f = frame[i] - origin;
        float b = background[i] - origin;
        sumF += f;
        sumB += b;
        ff += f * f;
        bb += b * b;
        fb += f * b;
        noise += variance[i];
        n++;
      }
    }
    double gain = sumF > 0 && sumB > 0 ? sumF / sumB : 1;
    double misfit = (ff - 2 * gain * fb + gain * gain * bb) / n;
    double texture = gain * gain * (bb - (double) sumB * sumB / n) / n;
    double faint = FAINT * FAINT * levels.unit() * levels.unit();
    gains[cell] = (float) gain;
    plausible[cell] = misfit < 3 * (noise / n + faint) + UNEXPLAINED * texture;
    boolean relit = texture > faint && misfit < UNEXPLAINED * texture;
    if (relit || (plausible[cell] && Math.abs(gain - 1) < GRADUAL)) {
      known[cell] = true;
      queue[queued++] = cell;
    }
  }

  /** Grows the known cells outwards: first into those that continue them, then into all. */
  private void spread(boolean continuing) {
    for (int next = 0; next < queued; next++) {
      int cell = queue[next];
      for (int side = 0; side < 4; side++) {
        int column = cell % columns + (side == 0 ? -1 : side == 1 ? 1 : 0);
        int row = cell / columns + (side == 2 ? -1 : side == 3 ? 1 : 0);
        int other = row * columns + column;
        if (column < 0 || column >= columns || row < 0 || row >= rows || known[other]) {
          continue;
        }
        if (!continuing) {
          gains[other] = gains[cell];
        } else if (!plausible[other] || Math.abs(gains[other] / gains[cell] - 1) > GRADUAL) {
          continue;
        }
        known[other] = true;
        queue[queued++] = other;
      }
    }
  }
}
