package sparkrpca.vision.motion;

import org.jspecify.annotations.Nullable;

/** A picture's luma, and through {@code coarser} the same at half the size, and so on. */
record Pyramid(int width, int height, float[] values, @Nullable Pyramid coarser) {
  private static final int LEAST_SIDE = 16;

  /** Of the luma at the start of a sample. */
  static Pyramid of(float[] sample, int width, int height) {
    int halfWidth = width / 2;
    int halfHeight = height / 2;
    if (Math.min(halfWidth, halfHeight) < LEAST_SIDE) {
      return new Pyramid(width, height, sample, null);
    }
    float[] half = new float[halfWidth * halfHeight];
    for (int y = 0; y < halfHeight; y++) {
      for (int x = 0, i = 2 * y * width; x < halfWidth; x++, i += 2) {
        half[y * halfWidth + x] =
            (sample[i] + sample[i + 1] + sample[i + width] + sample[i + width + 1]) / 4;
      }
    }
    return new Pyramid(width, height, sample, of(half, halfWidth, halfHeight));
  }

  /** Interpolates the square of pixels around a point, with the border repeated. */
  void window(float centreX, float centreY, int radius, float[] out) {
    int left = (int) Math.floor(centreX) - radius;
    int top = (int) Math.floor(centreY) - radius;
    float right = centreX - radius - left;
    float down = centreY - radius - top;
    int at = 0;
    for (int y = top; y <= top + 2 * radius; y++) {
      int above = width * Math.max(0, Math.min(height - 1, y));
      int below = width * Math.max(0, Math.min(height - 1, y + 1));
      float before = column(above, below, left, down);
      for (int x = left + 1; x <= left + 2 * radius + 1; x++) {
        float after = column(above, below, x, down);
        out[at++] = before + right * (after - before);
        before = after;
      }
    }
  }

  private float column(int above, int below, int x, float down) {
    int inside = Math.max(0, Math.min(width - 1, x));
    return values[above + inside] + down * (values[below + inside] - values[above + inside]);
  }
}
