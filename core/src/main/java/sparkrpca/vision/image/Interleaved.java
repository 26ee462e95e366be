package sparkrpca.vision.image;

import sparkrpca.Internal;
import sparkrpca.vision.Frame;

/**
 * Converts between {@link Frame} and pixels laid out as OpenCV and Spark's image struct have them:
 * grey, BGR or BGRA, with JPEG's (BT.601) coefficients. Alpha is ignored.
 */
@Internal
public final class Interleaved {
  private static final float RED = 0.299f;
  private static final float BLUE = 0.114f;
  private static final float GREEN = 1 - RED - BLUE;
  private static final float BLUE_SPAN = 2 * (1 - BLUE);
  private static final float RED_SPAN = 2 * (1 - RED);

  private Interleaved() {}

  /** A frame from pixels of 1, 3 or 4 channels; deep ones take two bytes a value. */
  public static Frame toFrame(int width, int height, int channels, boolean deep, byte[] pixels) {
    if (channels == 1) {
      return new Frame(width, height, false, deep, pixels);
    }
    byte[] data = new byte[Frame.byteCount(width, height, true, deep)];
    Frame frame = new Frame(width, height, true, deep, data);
    int chromaWidth = frame.chromaWidth();
    int plane = chromaWidth * frame.chromaHeight();
    for (int cell = 0; cell < plane; cell++) {
      int left = 2 * (cell % chromaWidth);
      int top = 2 * (cell / chromaWidth);
      float cb = 0;
      float cr = 0;
      int count = 0;
      for (int y = top; y < Math.min(top + 2, height); y++) {
        for (int x = left; x < Math.min(left + 2, width); x++) {
          int at = (y * width + x) * channels;
          int blue = Planes.get(pixels, at, deep);
          int red = Planes.get(pixels, at + 2, deep);
          float luma = BLUE * blue + GREEN * Planes.get(pixels, at + 1, deep) + RED * red;
          Planes.putRounded(data, y * width + x, deep, luma);
          cb += blue - luma;
          cr += red - luma;
          count++;
        }
      }
      Planes.putRounded(data, width * height + cell, deep, centre(deep) + cb / (count * BLUE_SPAN));
      Planes.putRounded(
          data, width * height + plane + cell, deep, centre(deep) + cr / (count * RED_SPAN));
    }
    return frame;
  }

  /** A frame's pixels at its own depth: BGR if it has colour, else grey. */
  public static byte[] toPixels(Frame frame) {
    if (!frame.colour()) {
      return frame.data();
    }
    int width = frame.width();
    int area = width * frame.height();
    int plane = frame.chromaWidth() * frame.chromaHeight();
    boolean deep = frame.deep();
    byte[] data = frame.data();
    byte[] pixels = new byte[area * (deep ? 6 : 3)];
    for (int y = 0; y < frame.height(); y++) {
      int chromaRow = area + y / 2 * frame.chromaWidth();
      for (int x = 0; x < width; x++) {
        int at = y * width + x;
        int luma = Planes.get(data, at, deep);
        float blue = BLUE_SPAN * (Planes.get(data, chromaRow + x / 2, deep) - centre(deep));
        float red = RED_SPAN * (Planes.get(data, chromaRow + plane + x / 2, deep) - centre(deep));
        Planes.putRounded(pixels, 3 * at, deep, luma + blue);
        Planes.putRounded(pixels, 3 * at + 1, deep, luma - (BLUE * blue + RED * red) / GREEN);
        Planes.putRounded(pixels, 3 * at + 2, deep, luma + red);
      }
    }
    return pixels;
  }

  private static int centre(boolean deep) {
    return deep ? 1 << 15 : 1 << 7;
  }
}
