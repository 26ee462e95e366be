package sparkrpca.vision.motion;

import sparkrpca.Internal;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;

/** A frame near the present one in time, and where the present one's pixels lie in it. */
@Internal
public final class Neighbour {
  /** The outer pixels of a picture are often dark or cut off, and belong to no scene. */
  private static final int MARGIN = 2;

  private final Frame frame;
  private final Homography places;

  Neighbour(Frame frame, Homography places) {
    this.frame = frame;
    this.places = places;
  }

  /** Of its own pixel, unwarped. */
  public float luma(int pixel) {
    return Planes.get(frame, pixel) * Planes.step(frame.deep());
  }

  /** Fills a sample with this frame as the camera would see it now; NaN where it did not see. */
  public void warp(WorkingSize size, float[] scratch, float[] out) {
    Planes.read(frame, scratch);
    warp(scratch, 0, size.width(), size.height(), 1, out);
    for (int plane = size.pixels(); plane < out.length; plane += size.pixels() / 4) {
      warp(scratch, plane, size.width() / 2, size.height() / 2, 2, out);
    }
  }

  private void warp(float[] in, int start, int width, int height, int scale, float[] out) {
    float[] m = new float[9];
    for (int k = 0; k < m.length; k++) {
      m[k] =
          (float) (places.m()[k] * (k == 2 || k == 5 ? 1.0 / scale : k == 6 || k == 7 ? scale : 1));
    }
    float[] xs = new float[width];
    float[] ys = new float[width];
    float[] columns = new float[width];
    for (int x = 0; x < width; x++) {
      columns[x] = x;
    }
    for (int y = 0; y < height; y++) {
      project(columns, m[0], m[1] * y + m[2], m[6], m[7] * y + m[8], xs);
      project(columns, m[3], m[4] * y + m[5], m[6], m[7] * y + m[8], ys);
      interpolate(in, start, height, xs, ys, out, start + y * width);
    }
  }

  /** A loop of its own, so that the compiler vectorises it. */
  private static void project(
      float[] x, float slope, float offset, float depthSlope, float depth, float[] out) {
    for (int i = 0; i < x.length; i++) {
      out[i] = (slope * x[i] + offset) / (depthSlope * x[i] + depth);
    }
  }

  private static void interpolate(
      float[] in, int start, int height, float[] xs, float[] ys, float[] out, int row) {
    int width = xs.length;
    for (int x = 0; x < width; x++) {
      int left = (int) xs[x];
      int top = (int) ys[x];
      if (left >= MARGIN
          && top >= MARGIN
          && left < width - 1 - MARGIN
          && top < height - 1 - MARGIN) {
        int at = start + top * width + left;
        float right = xs[x] - left;
        float above = in[at] + right * (in[at + 1] - in[at]);
        float below = in[at + width] + right * (in[at + width + 1] - in[at + width]);
        out[row + x] = above + (ys[x] - top) * (below - above);
      } else {
        out[row + x] = Float.NaN;
      }
    }
  }
}
