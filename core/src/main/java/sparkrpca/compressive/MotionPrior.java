package sparkrpca.compressive;

import sparkrpca.online.SampleShape;

/**
 * Predicts the next foreground by carrying the last one forward along its motion. Block matching
 * stands in for the paper's optical flow, since a foreground is a few textured patches on zero.
 */
final class MotionPrior {
  private static final int BLOCK_PIXELS = 8;

  /** Things move up to one part in this many of the width between the two foregrounds compared. */
  private static final int WIDTH_PER_REACH = 40;

  private final int width;
  private final int height;

  /** How many pixels share a chroma value in each direction; 0 if there is no known chroma. */
  private final int chromaStep;

  MotionPrior(SampleShape shape) {
    width = shape.width();
    height = shape.height();
    int chroma = shape.features() - width * height;
    chromaStep = chroma == 2 * planeSize(2) ? 2 : chroma == 2 * planeSize(1) ? 1 : 0;
  }

  /** The last foreground, moved on by one frame of its motion since one {@code frames} earlier. */
  float[] extrapolate(float[] earlier, float[] last, int frames) {
    float[] next = new float[last.length];
    for (int top = 0; top < height; top += BLOCK_PIXELS) {
      for (int left = 0; left < width; left += BLOCK_PIXELS) {
        if (occupied(last, left, top)) {
          int[] motion = match(earlier, last, left, top);
          int dx = Math.round((float) motion[0] / frames);
          int dy = Math.round((float) motion[1] / frames);
          carry(last, next, /* start= */ 0, /* step= */ 1, left, top, dx, dy);
          for (int plane = 0; plane < 2 && chromaStep > 0; plane++) {
            int start = width * height + plane * planeSize(chromaStep);
            carry(last, next, start, chromaStep, left, top, dx, dy);
          }
        }
      }
    }
    return next;
  }

  private int planeSize(int step) {
    return ((width + step - 1) / step) * ((height + step - 1) / step);
  }

  private boolean occupied(float[] picture, int left, int top) {
    for (int y = top; y < Math.min(height, top + BLOCK_PIXELS); y++) {
      for (int x = left; x < Math.min(width, left + BLOCK_PIXELS); x++) {
        if (picture[y * width + x] != 0) {
          return true;
        }
      }
    }
    return false;
  }

  /** How far a block has moved, by a search whose stride halves. */
  private int[] match(float[] earlier, float[] last, int left, int top) {
    int[] best = {0, 0};
    double least = mismatch(earlier, last, left, top, /* dx= */ 0, /* dy= */ 0);
    int reach = Math.max(2, Integer.highestOneBit(width / WIDTH_PER_REACH));
    for (int stride = reach; stride > 0; stride /= 2) {
      int[] centre = best;
      for (int dy = centre[1] - stride; dy <= centre[1] + stride; dy += stride) {
        for (int dx = centre[0] - stride; dx <= centre[0] + stride; dx += stride) {
          double cost = mismatch(earlier, last, left, top, dx, dy);
          if (cost < least) {
            least = cost;
            best = new int[] {dx, dy};
          }
        }
      }
    }
    return best;
  }

  private double mismatch(float[] earlier, float[] last, int left, int top, int dx, int dy) {
    float sum = 0;
    for (int y = top; y < Math.min(height, top + BLOCK_PIXELS); y++) {
      for (int x = left; x < Math.min(width, left + BLOCK_PIXELS); x++) {
        boolean inside = x - dx >= 0 && x - dx < width && y - dy >= 0 && y - dy < height;
        sum += Math.abs(last[y * width + x] - (inside ? earlier[(y - dy) * width + x - dx] : 0));
      }
    }
    return sum;
  }

  /** Copies the non-zeros of a block of one plane to where they are headed. */
  private void carry(
      float[] from, float[] to, int start, int step, int left, int top, int dx, int dy) {
    int columns = (width + step - 1) / step;
    int rows = (height + step - 1) / step;
    for (int y = top / step; y < Math.min(rows, (top + BLOCK_PIXELS) / step); y++) {
      for (int x = left / step; x < Math.min(columns, (left + BLOCK_PIXELS) / step); x++) {
        float value = from[start + y * columns + x];
        int toX = x + dx / step;
        int toY = y + dy / step;
        if (value != 0 && toX >= 0 && toX < columns && toY >= 0 && toY < rows) {
          to[start + toY * columns + toX] = value;
        }
      }
    }
  }
}
