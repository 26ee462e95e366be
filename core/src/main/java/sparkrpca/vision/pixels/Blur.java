package sparkrpca.vision.pixels;

import sparkrpca.Internal;

/** Means over squares of a plane. */
@Internal
public final class Blur {
  private Blur() {}

  /** Replaces each value by the mean of those within a radius, with the border repeated. */
  public static void box(float[] plane, int width, int height, int radius) {
    float[] turned = new float[width * height];
    alongRows(plane, width, height, radius, turned);
    alongRows(turned, height, width, radius, plane);
  }

  /** Transposes too, so that twice over covers both directions. */
  private static void alongRows(float[] in, int length, int rows, int radius, float[] out) {
    double share = 1.0 / (2 * radius + 1);
    for (int y = 0; y < rows; y++) {
      int row = y * length;
      double sum = 0;
      for (int x = -radius; x < radius; x++) {
        sum += in[row + Math.max(0, Math.min(length - 1, x))];
      }
      for (int x = 0; x < length; x++) {
        sum += in[row + Math.min(length - 1, x + radius)];
        out[x * rows + y] = (float) (sum * share);
        sum -= in[row + Math.max(0, x - radius)];
      }
    }
  }
}
