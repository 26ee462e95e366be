package sparkrpca.vision.cells;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;

/**
 * Light that the model has not learned yet, as a gain for each cell of the picture.
 *
 * <p>A cell is relit when it shows the background's own texture, brighter or darker. A plain cell
 * cannot show that, so it is believed only if its gain continues a neighbour's. The others, which
 * are mostly covered by something, take their neighbours' gain.
 */
@Internal
public class Lighting {
  /** Below this share of the light, a pixel is too dark to keep its colour and texture. */
  public static final float DARKEST = 0.4f;

  /** A textured cell may leave this share of its texture unexplained. */
  private static final double UNEXPLAINED = 0.15;

  /** The most that light changes from one plain cell to the next. */
  private static final double GRADUAL = 0.06;

  /** Texture fainter than this many units proves nothing. */
  private static final double FAINT = 2;

  /** The share of the cells that must agree on a very low gain. */
  private static final double DARK_COMPANY = 0.1;

  /** How far a gain may be off. */
  private static final float ERROR = 0.01f;

  final Cells cells;

  /**
   * The bounds on each pixel's gain: the edge of a patch of light may run anywhere between cells.
   */
  public final Cells.Bound least;

  public final Cells.Bound greatest;

  private final int width;
  private final float[] gains;
  private final float[] offsets;
  private final boolean[] plausible;
  private final boolean[] known;
  private final boolean[] explained;
  private final int[] queue;
  private int queued;

  public Lighting(WorkingSize grid) {
    width = grid.width();
    cells = new Cells(width, grid.height());
    least = cells.new Bound();
    greatest = cells.new Bound();
    gains = new float[cells.count()];
    offsets = new float[gains.length];
    plausible = new boolean[gains.length];
    known = new boolean[gains.length];
    explained = new boolean[gains.length];
    queue = new int[gains.length];
  }

  /** Finds every cell's gain. */
  public void estimate(float[] frame, float[] background, float[] variance, Levels levels) {
    queued = 0;
    Arrays.fill(known, false);
    for (int cell = 0; cell < gains.length; cell++) {
      measure(cell, frame, background, variance, levels);
    }
    doubtLoneDarkness();
    if (queued == 0) {
      Arrays.fill(gains, 1);
    }
    spread(true);
    System.arraycopy(known, 0, explained, 0, known.length);
    spread(false);
    least.setLeast(gains, 1 - ERROR);
    greatest.setGreatest(gains, 1 + ERROR);
  }

  /** How much brighter a cell is than its background. */
  float offset(int cell) {
    return offsets[cell];
  }

  /** Whether that is taken to be the light's doing. */
  boolean explains(int cell) {
    return explained[cell];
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
    int left = cells.left(cell);
    int right = cells.right(cell);
    for (int y = cells.top(cell), bottom = cells.bottom(cell); y < bottom; y += 4) {
      for (int i = y * width + left; i < y * width + right; i += 2) {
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
    offsets[cell] = (sumF - sumB) / n;
    // Any plain dark thing looks like the background in a tenth of its light.
    plausible[cell] = gain > DARKEST && misfit < 3 * (noise / n + faint) + UNEXPLAINED * texture;
    boolean relit = texture > faint && misfit < UNEXPLAINED * texture;
    if (relit || (plausible[cell] && Math.abs(gain - 1) < GRADUAL)) {
      known[cell] = true;
      queue[queued++] = cell;
    }
  }

  /** A few very dark cells match by chance, as part of a dark thing. A lamp darkens many. */
  private void doubtLoneDarkness() {
    int lit = 0;
    for (int k = 0; k < queued; k++) {
      lit += gains[queue[k]] > DARKEST ? 1 : 0;
    }
    if (lit < queued && queued - lit < DARK_COMPANY * gains.length) {
      int kept = 0;
      for (int k = 0; k < queued; k++) {
        known[queue[k]] = gains[queue[k]] > DARKEST;
        queue[kept] = queue[k];
        kept += known[queue[k]] ? 1 : 0;
      }
      queued = kept;
    }
  }

  /** Grows the known cells outwards: first into those that continue them, then into all. */
  private void spread(boolean continuing) {
    int columns = cells.columns;
    for (int next = 0; next < queued; next++) {
      int cell = queue[next];
      for (int side = 0; side < 4; side++) {
        int column = cell % columns + (side == 0 ? -1 : side == 1 ? 1 : 0);
        int row = cell / columns + (side == 2 ? -1 : side == 3 ? 1 : 0);
        int other = row * columns + column;
        if (column < 0 || column >= columns || row < 0 || row >= cells.rows || known[other]) {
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
