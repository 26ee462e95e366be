package sparkrpca.codec;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;

/**
 * How a video codes its colours, and the way from there to JPEG's full range and BT.601 matrix.
 * swscale changes a matrix by way of RGB, which costs three times the decoding and gives wrong luma
 * above 8 bits; between luma and chroma it is one small linear map.
 *
 * @param limited whether luma runs from 16 to 235 and chroma from 16 to 240
 * @param red the weight of red in luma
 * @param blue the weight of blue in luma
 */
record VideoColours(boolean limited, double red, double blue) {
  private static final VideoColours JPEG = new VideoColours(false, 0.299, 0.114);

  /** Bits after the point; with 16-bit values the products still fit an int. */
  private static final int FRACTION = 13;

  /** Untagged video is taken as limited and BT.601, as FFmpeg takes it. */
  static VideoColours of(AVFrame frame) {
    boolean limited = frame.color_range() != avutil.AVCOL_RANGE_JPEG;
    return switch (frame.colorspace()) {
      case avutil.AVCOL_SPC_BT709 -> new VideoColours(limited, 0.2126, 0.0722);
      case avutil.AVCOL_SPC_BT2020_NCL -> new VideoColours(limited, 0.2627, 0.0593);
      case avutil.AVCOL_SPC_SMPTE240M -> new VideoColours(limited, 0.212, 0.087);
      default -> new VideoColours(limited, JPEG.red, JPEG.blue);
    };
  }

  /** Converts a planar image in place. */
  void toJpeg(Image image) {
    if (equals(JPEG)) {
      return;
    }
    int unit = image.deep() ? 256 : 1;
    int top = 256 * unit - 1;
    int centre = 128 * unit;
    int gain = fixed(limited ? top / (219.0 * unit) : 1);
    int offset = fixed(0.5) - (limited ? 16 * unit * gain : 0);
    double chromaGain = limited ? top / (224.0 * unit) : 1;
    int[] ofCb = jpegOf(chromaGain, 0);
    int[] ofCr = jpegOf(0, chromaGain);
    int middle = fixed(centre + 0.5);

    int width = image.width();
    if (!image.deep() && red == JPEG.red && blue == JPEG.blue) {
      int pixels = width * image.height();
      stretch(image.data(), 0, pixels, gain, offset);
      stretch(image.data(), pixels, image.data().length, ofCb[1], middle - centre * ofCb[1]);
      return;
    }
    int cells = (width + 1) / 2;
    int rows = (image.height() + 1) / 2;
    int[] cb = new int[cells];
    int[] cr = new int[cells];
    int[] shift = new int[2 * cells];
    int[] luma = new int[width];
    for (int row = 0; row < rows; row++) {
      int cbAt = width * image.height() + row * cells;
      load(image, cbAt, cb);
      load(image, cbAt + rows * cells, cr);
      for (int x = 0; x < cells; x++) {
        int u = cb[x] - centre;
        int v = cr[x] - centre;
        shift[2 * x] = offset + ofCb[0] * u + ofCr[0] * v;
        shift[2 * x + 1] = shift[2 * x];
        cb[x] = middle + ofCb[1] * u + ofCr[1] * v;
        cr[x] = middle + ofCb[2] * u + ofCr[2] * v;
      }
      store(cb, image, cbAt);
      store(cr, image, cbAt + rows * cells);
      for (int y = 2 * row; y < Math.min(2 * row + 2, image.height()); y++) {
        load(image, y * width, luma);
        for (int x = 0; x < width; x++) {
          luma[x] = gain * luma[x] + shift[x];
        }
        store(luma, image, y * width);
      }
    }
  }

  /** Where the matrix is JPEG's already, each byte changes by itself. */
  private static void stretch(byte[] data, int from, int to, int gain, int offset) {
    byte[] table = new byte[256];
    for (int value = 0; value < table.length; value++) {
      table[value] = clamp(gain * value + offset);
    }
    for (int i = from; i < to; i++) {
      data[i] = table[data[i] & 0xff];
    }
  }

  /** Values out of range are rare, so a branch costs less than a minimum and a maximum. */
  private static byte clamp(int fixed) {
    int value = fixed >> FRACTION;
    return (byte) ((value & ~0xff) == 0 ? value : ~value >> 31);
  }

  /** JPEG's luma, Cb and Cr of the colour that has this chroma and no luma here. */
  private int[] jpegOf(double cb, double cr) {
    double b = 2 * (1 - blue) * cb;
    double r = 2 * (1 - red) * cr;
    double g = -(blue * b + red * r) / (1 - blue - red);
    double y = JPEG.red * r + (1 - JPEG.red - JPEG.blue) * g + JPEG.blue * b;
    return new int[] {
      fixed(y), fixed((b - y) / (2 * (1 - JPEG.blue))), fixed((r - y) / (2 * (1 - JPEG.red)))
    };
  }

  private static int fixed(double value) {
    return (int) Math.round(value * (1 << FRACTION));
  }

  private static void load(Image image, int at, int[] row) {
    byte[] data = image.data();
    if (image.deep()) {
      for (int x = 0; x < row.length; x++) {
        row[x] = (data[2 * (at + x)] & 0xff) | (data[2 * (at + x) + 1] & 0xff) << 8;
      }
    } else {
      for (int x = 0; x < row.length; x++) {
        row[x] = data[at + x] & 0xff;
      }
    }
  }

  private static void store(int[] row, Image image, int at) {
    byte[] data = image.data();
    if (image.deep()) {
      for (int x = 0; x < row.length; x++) {
        int value = Math.max(0, Math.min(0xffff, row[x] >> FRACTION));
        data[2 * (at + x)] = (byte) value;
        data[2 * (at + x) + 1] = (byte) (value >> 8);
      }
    } else {
      for (int x = 0; x < row.length; x++) {
        data[at + x] = clamp(row[x]);
      }
    }
  }
}
