package sparkrpca.vision.image;

import sparkrpca.Internal;
import sparkrpca.vision.Frame;

/** A frame's planes at any size, as numbers from 0 to 255. */
@Internal
public final class Resampler {
  private static final double GREY_CHROMA = 128;

  private Resampler() {}

  /** Luma and, if asked, Cb and Cr, each row after row. A value is the mean of what it covers. */
  public static double[] planes(Frame frame, int width, int height, boolean colour) {
    double[] out = new double[width * height * (colour ? 3 : 1)];
    int start = 0;
    for (int plane = 0; plane < (colour ? 3 : 1); plane++) {
      int inWidth = plane == 0 ? frame.width() : frame.chromaWidth();
      int inHeight = plane == 0 ? frame.height() : frame.chromaHeight();
      double[] values = new double[inWidth * inHeight];
      for (int i = 0; i < values.length; i++) {
        values[i] = plane > 0 && !frame.colour() ? GREY_CHROMA : value(frame, start + i);
      }
      start += values.length;
      double[] resized = turn(turn(values, inWidth, width), inHeight, height);
      System.arraycopy(resized, 0, out, plane * resized.length, resized.length);
    }
    return out;
  }

  private static double value(Frame frame, int index) {
    return Planes.get(frame, index) * Planes.step(frame.deep());
  }

  /** Brings each row to a new length and transposes, so that twice over resizes both sides. */
  private static double[] turn(double[] values, int length, int newLength) {
    int rows = values.length / length;
    double[] out = new double[rows * newLength];
    for (int row = 0; row < rows; row++) {
      for (int x = 0; x < newLength; x++) {
        // In units of 1 / newLength of an input pixel, so that the bounds are whole numbers.
        long from = (long) x * length;
        long to = from + length;
        double sum = 0;
        for (long pixel = from / newLength; pixel * newLength < to; pixel++) {
          long covered = Math.min(to, (pixel + 1) * newLength) - Math.max(from, pixel * newLength);
          sum += covered * values[row * length + (int) pixel];
        }
        out[x * rows + row] = sum / length;
      }
    }
    return out;
  }
}
