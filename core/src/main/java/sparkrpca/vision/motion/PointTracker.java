package sparkrpca.vision.motion;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.linalg.Kernels;
import sparkrpca.vision.image.Levels;

/**
 * Follows a grid of points from one picture to the next, from coarse to fine (Lucas and Kanade,
 * 1981). Each window's mean is taken out, so a change of exposure moves no point.
 */
final class PointTracker {
  static final int COLUMNS = 14;
  static final int ROWS = 10;

  private static final int RADIUS = 5;
  private static final int SIDE = 2 * RADIUS + 1;
  private static final int MOST_STEPS = 8;

  /** A squared step under this, in pixels, ends the search. */
  private static final float SETTLED = 0.001f;

  /** A point is found if no more than this share of its window's variance is left unexplained. */
  private static final float UNEXPLAINED = 0.5f;

  /** The share of a window's gradient energy that damps a step, so none runs off along an edge. */
  private static final float DAMPING = 0.01f;

  private final float[] framed = new float[(SIDE + 2) * (SIDE + 2)];
  private final float[] template = new float[SIDE * SIDE];
  private final float[] across = new float[SIDE * SIDE];
  private final float[] down = new float[SIDE * SIDE];
  private final float[] window = new float[SIDE * SIDE];
  private float dx;
  private float dy;

  /** The points that were found again, starting from where a guess puts them. */
  List<Homography.Match> track(Pyramid from, Pyramid to, Homography guess) {
    List<Homography.Match> matches = new ArrayList<>();
    for (int point = 0; point < COLUMNS * ROWS; point++) {
      int x = (2 * (point % COLUMNS) + 1) * from.width() / (2 * COLUMNS);
      int y = (2 * (point / COLUMNS) + 1) * from.height() / (2 * ROWS);
      dx = (float) guess.x(x, y) - x;
      dy = (float) guess.y(x, y) - y;
      if (follow(from, to, x, y)) {
        matches.add(new Homography.Match(x, y, x + dx, y + dy));
      }
    }
    return matches;
  }

  private boolean follow(Pyramid from, Pyramid to, float x, float y) {
    Pyramid coarseFrom = from.coarser();
    Pyramid coarseTo = to.coarser();
    if (coarseFrom != null && coarseTo != null) {
      float guessX = dx;
      float guessY = dy;
      dx /= 2;
      dy /= 2;
      boolean found = follow(coarseFrom, coarseTo, (x - 0.5f) / 2, (y - 0.5f) / 2);
      dx = found ? 2 * dx : guessX;
      dy = found ? 2 * dy : guessY;
    }
    from.window(x, y, RADIUS + 1, framed);
    for (int row = 0, k = 0; row < SIDE; row++) {
      for (int i = (row + 1) * (SIDE + 2) + 1, end = i + SIDE; i < end; i++, k++) {
        template[k] = framed[i];
        across[k] = (framed[i + 1] - framed[i - 1]) / 2;
        down[k] = (framed[i + SIDE + 2] - framed[i - SIDE - 2]) / 2;
      }
    }
    centre(template);
    centre(across);
    centre(down);
    return descend(to, x, y);
  }

  /** Takes Gauss-Newton steps towards the template. */
  private boolean descend(Pyramid to, float x, float y) {
    Kernels kernels = Kernels.BEST;
    double xx = kernels.dot(across, across);
    double yy = kernels.dot(down, down);
    double xy = kernels.dot(across, down);
    double damping = DAMPING * (xx + yy) + Levels.TINY;
    double determinant = (xx + damping) * (yy + damping) - xy * xy;
    for (int step = 0; step < MOST_STEPS; step++) {
      if (!(x + dx >= 0 && y + dy >= 0 && x + dx < to.width() && y + dy < to.height())) {
        return false;
      }
      to.window(x + dx, y + dy, RADIUS, window);
      kernels.subtract(template, window, window);
      double alongX = kernels.dot(across, window);
      double alongY = kernels.dot(down, window);
      float stepX = (float) (((yy + damping) * alongX - xy * alongY) / determinant);
      float stepY = (float) (((xx + damping) * alongY - xy * alongX) / determinant);
      dx += stepX;
      dy += stepY;
      if (stepX * stepX + stepY * stepY < SETTLED) {
        break;
      }
    }
    centre(window);
    return kernels.dot(window, window) < UNEXPLAINED * kernels.dot(template, template);
  }

  private static void centre(float[] values) {
    float total = 0;
    for (float value : values) {
      total += value;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] -= total / values.length;
    }
  }
}
