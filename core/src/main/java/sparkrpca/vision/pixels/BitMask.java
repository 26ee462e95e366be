package sparkrpca.vision.pixels;

import java.util.Arrays;
import sparkrpca.Internal;

/** A mask with one bit a pixel, so that morphology handles 64 pixels at a time. */
@Internal
public final class BitMask {
  public final int width;
  public final int height;

  /** Words in a row. Bits past the width are always clear. */
  public final int stride;

  public final long[] words;

  /** Takes the pixels of row y from {@code from} up to but not including {@code to}. */
  public interface RunAction {
    void accept(int y, int from, int to);
  }

  public BitMask(int width, int height) {
    this.width = width;
    this.height = height;
    stride = (width + 63) >> 6;
    words = new long[stride * height];
  }

  /** The pixels of a plane whose values are above a level. */
  public static BitMask above(float[] plane, float level, int width, int height) {
    BitMask out = new BitMask(width, height);
    for (int y = 0; y < height; y++) {
      ImageKernels.BEST.threshold(plane, y * width, level, out, y, 0, width);
    }
    return out;
  }

  /** A mask of this size with other words. */
  public BitMask with(long[] values) {
    BitMask out = new BitMask(width, height);
    System.arraycopy(values, 0, out.words, 0, words.length);
    return out.trim();
  }

  public boolean get(int x, int y) {
    return bit(x, y) != 0;
  }

  public int bit(int x, int y) {
    return (int) (words[y * stride + (x >> 6)] >>> x) & 1;
  }

  /** Sets the pixels from x on whose bits are set, the lowest first. */
  public void setBits(int x, int y, int bits) {
    long wide = Integer.toUnsignedLong(bits);
    words[y * stride + (x >> 6)] |= wide << x;
    long carried = wide >>> 1 >>> ~x;
    if (carried != 0) {
      words[y * stride + (x >> 6) + 1] |= carried;
    }
  }

  public void setRun(int y, int from, int to) {
    for (int x = from; x < to; x = (x | 63) + 1) {
      words[y * stride + (x >> 6)] |= span(x, to);
    }
  }

  /** The first pixel of a run that is set; {@code to} if none is. */
  public int nextInRun(int y, int from, int to) {
    for (int x = from; x < to; x = (x | 63) + 1) {
      long set = words[y * stride + (x >> 6)] & span(x, to);
      if (set != 0) {
        return (x & ~63) + Long.numberOfTrailingZeros(set);
      }
    }
    return to;
  }

  public int countRun(int y, int from, int to) {
    int count = 0;
    for (int x = from; x < to; x = (x | 63) + 1) {
      count += Long.bitCount(words[y * stride + (x >> 6)] & span(x, to));
    }
    return count;
  }

  public int count() {
    int count = 0;
    for (long word : words) {
      count += Long.bitCount(word);
    }
    return count;
  }

  public double share() {
    return (double) count() / (width * height);
  }

  public void forEachRun(RunAction action) {
    for (int y = firstRow(), end = endRow(); y < end; y++) {
      forEachRun(y, action);
    }
  }

  public void forEachRun(int y, RunAction action) {
    int start = -1;
    long carry = 0;
    for (int k = 0; k < stride; k++) {
      long word = words[y * stride + k];
      for (long edges = word ^ (word << 1 | carry); edges != 0; edges &= edges - 1) {
        int x = 64 * k + Long.numberOfTrailingZeros(edges);
        if (start >= 0) {
          action.accept(y, start, x);
        }
        start = start >= 0 ? -1 : x;
      }
      carry = word >>> 63;
    }
    if (start >= 0) {
      action.accept(y, start, width);
    }
  }

  public BitMask not() {
    BitMask out = new BitMask(width, height);
    for (int i = 0; i < words.length; i++) {
      out.words[i] = ~words[i];
    }
    return out.trim();
  }

  public BitMask or(BitMask other) {
    BitMask out = new BitMask(width, height);
    for (int i = 0; i < words.length; i++) {
      out.words[i] = words[i] | other.words[i];
    }
    return out;
  }

  public BitMask and(BitMask other) {
    BitMask out = new BitMask(width, height);
    for (int i = 0; i < words.length; i++) {
      out.words[i] = words[i] & other.words[i];
    }
    return out;
  }

  public BitMask minus(BitMask other) {
    BitMask out = new BitMask(width, height);
    for (int i = 0; i < words.length; i++) {
      out.words[i] = words[i] & ~other.words[i];
    }
    return out;
  }

  /** Grown by an octagon, the nearest that steps of one pixel come to a disc. */
  public BitMask dilate(int radius) {
    return with(words).grow(radius, firstRow() - radius, endRow() + radius);
  }

  /** Shrunk by an octagon, except from the picture's border. */
  public BitMask erode(int radius) {
    return not().grow(radius, firstRow() - 1, endRow() + 1).not();
  }

  /** Each pixel as most of the 3 x 3 around it are, with the border repeated. */
  public BitMask majority() {
    BitMask out = new BitMask(width, height);
    long[] ones = new long[stride];
    long[] twos = new long[stride];
    int end = endRow() * stride;
    for (int row = firstRow() * stride; row < end; row += stride) {
      int up = Math.max(0, row - stride);
      int down = Math.min(words.length - stride, row + stride);
      long any = 0;
      for (int k = 0; k < stride; k++) {
        ones[k] = words[up + k] ^ words[row + k] ^ words[down + k];
        twos[k] = carry(words[up + k], words[row + k], words[down + k]);
        any |= twos[k];
      }
      for (int k = 0; any != 0 && k < stride; k++) {
        long leftOnes = fromLeft(ones, k);
        long rightOnes = fromRight(ones, k);
        long leftTwos = fromLeft(twos, k);
        long rightTwos = fromRight(twos, k);
        long one = leftOnes ^ ones[k] ^ rightOnes;
        long two = carry(leftOnes, ones[k], rightOnes);
        long otherTwo = leftTwos ^ twos[k] ^ rightTwos;
        long four = carry(leftTwos, twos[k], rightTwos);
        out.words[row + k] = (four & (one | two | otherTwo)) | (one & two & otherTwo);
      }
    }
    return out.trim();
  }

  /** A word of a row with each pixel's left neighbour in its place, or itself at the border. */
  private static long fromLeft(long[] row, int k) {
    return row[k] << 1 | (k > 0 ? row[k - 1] >>> 63 : row[k] & 1);
  }

  private long fromRight(long[] row, int k) {
    return row[k] >>> 1 | (k < stride - 1 ? row[k + 1] << 63 : row[k] & 1L << (width - 1));
  }

  /** The first row that has a pixel; the height if none has. */
  private int firstRow() {
    int i = 0;
    while (i < words.length && words[i] == 0) {
      i++;
    }
    return i / stride;
  }

  /** The row after the last that has a pixel. */
  private int endRow() {
    int i = words.length;
    while (i > 0 && words[i - 1] == 0) {
      i--;
    }
    return (i + stride - 1) / stride;
  }

  /** Moved right and down; what leaves the picture is lost. */
  public BitMask shift(int dx, int dy) {
    if (dx == 0 && dy == 0) {
      return this;
    }
    BitMask out = new BitMask(width, height);
    forEachRun(
        (y, from, to) -> {
          if (y + dy >= 0 && y + dy < height) {
            out.setRun(y + dy, Math.max(0, from + dx), Math.min(width, to + dx));
          }
        });
    return out;
  }

  /** A byte a pixel: 0, or 255 where set. */
  public byte[] toBytes() {
    byte[] bytes = new byte[width * height];
    forEachRun((y, from, to) -> Arrays.fill(bytes, y * width + from, y * width + to, (byte) 255));
    return bytes;
  }

  /**
   * Dilates in place, a column of words at a time, by a cross and a square in turn. Only the rows
   * from {@code top} up to {@code bottom} are looked at.
   */
  private BitMask grow(int radius, int top, int bottom) {
    int start = Math.max(0, top) * stride;
    long[] old = new long[Math.max(0, Math.min(height, bottom) * stride - start)];
    for (int step = 0; step < radius && old.length > 0; step++) {
      System.arraycopy(words, start, old, 0, old.length);
      long corners = -(step % 2);
      for (int k = 0; k < stride; k++) {
        int left = k > 0 ? 1 : 0;
        int right = k < stride - 1 ? 1 : 0;
        long above = 0;
        long own = 0;
        for (int i = k; i < old.length; i += stride) {
          long word = old[i];
          long wide = word | word << 1 | word >>> 1;
          wide |= (old[i - left] >>> 63 & left) | (old[i + right] & right) << 63;
          long tall = word | (wide & corners);
          words[start + Math.max(k, i - stride)] = own | tall;
          own = wide | above;
          above = tall;
        }
        words[start + old.length - stride + k] = own;
      }
      trim();
    }
    return this;
  }

  private BitMask trim() {
    for (int i = stride - 1; width % 64 != 0 && i < words.length; i += stride) {
      words[i] &= -1L >>> -width;
    }
    return this;
  }

  /** The bits of a run that lie in the word of its first pixel. */
  private static long span(int from, int to) {
    return -1L >>> (64 - (Math.min(to, (from | 63) + 1) - from)) << from;
  }

  private static long carry(long a, long b, long c) {
    return (a & b) | (c & (a ^ b));
  }
}
