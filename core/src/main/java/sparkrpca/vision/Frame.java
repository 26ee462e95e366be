package sparkrpca.vision;

import sparkrpca.Limits;

/**
 * A decoded picture in full-range planes, as JPEG has them: luma, then, in colour, Cb and Cr at
 * half the width and height (rounded up) and centred on the middle of the range.
 *
 * @param width in pixels
 * @param height in pixels
 * @param colour whether the chroma planes follow the luma
 * @param deep whether a value takes 16 bits, low byte first, instead of 8
 * @param data the planes, row after row with no padding; values are unsigned
 */
public record Frame(int width, int height, boolean colour, boolean deep, byte[] data) {
  public Frame {
    int expected = byteCount(width, height, colour, deep);
    if (data.length != expected) {
      throw new IllegalArgumentException(
          "a %sx%s frame takes %s bytes, not %s".formatted(width, height, expected, data.length));
    }
  }

  /** The length of such a frame's data. Refuses a size past the limit. */
  public static int byteCount(int width, int height, boolean colour, boolean deep) {
    Limits.checkFrame("a frame", width, height);
    int chroma = colour ? 2 * ((width + 1) / 2) * ((height + 1) / 2) : 0;
    return (width * height + chroma) * (deep ? 2 : 1);
  }

  /** The width of a chroma plane. */
  public int chromaWidth() {
    return (width + 1) / 2;
  }

  /** The height of a chroma plane. */
  public int chromaHeight() {
    return (height + 1) / 2;
  }
}
