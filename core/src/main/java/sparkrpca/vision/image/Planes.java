package sparkrpca.vision.image;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.Frame;
import sparkrpca.vision.pixels.ImageKernels;

/**
 * Reads, writes and enlarges a frame's planes. As a sample, a frame of either depth has luma from 0
 * to 255 and chroma centred on 0.
 */
@Internal
public final class Planes {
  private static final float DEEP_STEP = 1f / 256;
  private static final int CENTRE = 128;

  private Planes() {}

  public static int count(Frame frame) {
    return frame.colour() ? 3 : 1;
  }

  /** The smallest difference that such a frame can hold, in a sample's units. */
  public static float step(boolean deep) {
    return deep ? DEEP_STEP : 1;
  }

  /** Fills a sample: chroma that it has no room for is dropped, and missing chroma is grey. */
  public static void read(Frame frame, float[] sample) {
    int pixels = frame.width() * frame.height();
    int end = frame.colour() ? sample.length : pixels;
    if (frame.deep()) {
      for (int i = 0; i < end; i++) {
        sample[i] = get(frame, i) * DEEP_STEP - (i < pixels ? 0 : CENTRE);
      }
    } else {
      ImageKernels.BEST.widen(frame.data(), 0, sample, 0, pixels);
      ImageKernels.BEST.widen(frame.data(), CENTRE, sample, pixels, end);
    }
    Arrays.fill(sample, end, sample.length, 0);
  }

  public static Frame write(float[] sample, int width, int height, boolean colour, boolean deep) {
    byte[] data = new byte[Frame.byteCount(width, height, colour, deep)];
    Frame frame = new Frame(width, height, colour, deep, data);
    for (int i = 0; i < sample.length; i++) {
      putRounded(data, i, deep, (sample[i] + (i < width * height ? 0 : CENTRE)) / step(deep));
    }
    return frame;
  }

  /** Interpolates between the four nearest values. */
  static void enlarge(Frame in, Frame out, int plane, int factor) {
    int inWidth = width(in, plane);
    int outWidth = width(out, plane);
    float[] row = new float[inWidth + 1];
    for (int y = 0; y < height(out, plane); y++) {
      float atY = Math.max(0, (y + 0.5f) / factor - 0.5f);
      int above = start(in, plane) + ((int) atY) * inWidth;
      int below = (int) atY + 1 < height(in, plane) ? above + inWidth : above;
      for (int x = 0; x < inWidth; x++) {
        row[x] = between(get(in, above + x), get(in, below + x), atY);
      }
      row[inWidth] = row[inWidth - 1];
      for (int x = 0; x < outWidth; x++) {
        float atX = Math.max(0, (x + 0.5f) / factor - 0.5f);
        float value = between(row[(int) atX], row[(int) atX + 1], atX);
        put(out, start(out, plane) + y * outWidth + x, (int) (value + 0.5f));
      }
    }
  }

  /** Between two values, by the fraction of a position. */
  public static float between(float first, float second, float position) {
    return first + (position - (int) position) * (second - first);
  }

  static int width(Frame frame, int plane) {
    return plane == 0 ? frame.width() : frame.chromaWidth();
  }

  static int height(Frame frame, int plane) {
    return plane == 0 ? frame.height() : frame.chromaHeight();
  }

  static int start(Frame frame, int plane) {
    int chroma = frame.chromaWidth() * frame.chromaHeight();
    return plane == 0 ? 0 : frame.width() * frame.height() + (plane - 1) * chroma;
  }

  public static int get(Frame frame, int index) {
    return get(frame.data(), index, frame.deep());
  }

  static int get(byte[] data, int index, boolean deep) {
    return deep ? (data[2 * index] & 0xff) | (data[2 * index + 1] & 0xff) << 8 : data[index] & 0xff;
  }

  static void put(Frame frame, int index, int value) {
    put(frame.data(), index, frame.deep(), value);
  }

  private static void put(byte[] data, int index, boolean deep, int value) {
    if (deep) {
      data[2 * index] = (byte) value;
      data[2 * index + 1] = (byte) (value >> 8);
    } else {
      data[index] = (byte) value;
    }
  }

  /** Stores the nearest value that the depth can hold. */
  static void putRounded(byte[] data, int index, boolean deep, float value) {
    put(data, index, deep, Math.max(0, Math.min(deep ? 0xffff : 0xff, (int) (value + 0.5f))));
  }
}
