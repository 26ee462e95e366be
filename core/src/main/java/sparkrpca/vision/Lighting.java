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
  private final float[][] least;
  private final float[][] greatest;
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
    least = new float[rows][grid.width()];
    greatest = new float[rows][grid.width()];
    Arrays.fill(gains, 1);
    bound();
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
    }
    spread(true);
    spread(false);
    bound();
  }

  /** For each pixel of a row, the least gain that it may have. */
  float[] least(int y) {
    return least[Math.min(rows - 1, y / CELL)];
  }

  /** And the greatest. */
  float[] greatest(int y) {
    return greatest[Math.min(rows - 1, y / CELL)];
  }

  /** The edge of a patch of light may run anywhere between a cell and those around it. */
  private void bound() {
    // Gains are positive, so their bits sort as they do, and whole numbers compare with no branch.
    int[] lows = new int[columns];
    int[] highs = new int[columns];
    for (int row = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++) {
        int above = Float.floatToRawIntBits(gains[Math.max(0, row - 1) * columns + column]);
        int own = Float.floatToRawIntBits(gains[row * columns + column]);
        int below = Float.floatToRawIntBits(gains[Math.min(rows - 1, row + 1) * columns + column]);
        lows[column] = Math.min(own, Math.min(above, below));
        highs[column] = Math.max(own, Math.max(above, below));
      }
      for (int column = 0; column < columns; column++) {
        int left = Math.max(0, column - 1);
        int right = Math.min(columns - 1, column + 1);
        int low = Math.min(lows[column], Math.min(lows[left], lows[right]));
        int high = Math.max(highs[column], Math.max(highs[left], highs[right]));
        int end = end(column, columns, grid.width());
        Arrays.fill(least[row], column * CELL, end, Float.intBitsToFloat(low) * (1 - ERROR));
        Arrays.fill(greatest[row], column * CELL, end, Float.intBitsToFloat(high) * (1 + ERROR));
      }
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
    for (int y = cell / columns * CELL; y < bottom; y += 4) {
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
