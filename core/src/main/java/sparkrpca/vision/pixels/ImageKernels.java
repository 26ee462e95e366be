package sparkrpca.vision.pixels;

import sparkrpca.Internal;
import sparkrpca.linalg.Simd;

/**
 * Loops over the pixels of a plane. Ranges run from {@code from} up to but not including {@code
 * to}.
 */
@Internal
public interface ImageKernels {
  ImageKernels SCALAR = new ScalarImageKernels();
  ImageKernels BEST = Simd.choose(ImageKernels.class, SCALAR);

  /** Converts unsigned bytes, less a centre. */
  void widen(byte[] in, float centre, float[] out, int from, int to);

  /** Adds unsigned bytes to their sums, from one place on. */
  void accumulate(byte[] in, int[] sums, int from);

  /** The rounded means of squares of nine bytes, from the sums of their three columns. */
  void ninths(int[] columns, int[] means, int from);

  /**
   * The summed squares of how far two arrays of unsigned bytes differ beyond limits from 0 to 127.
   * It is quickest if they seldom do. The range holds at most 32,768 values.
   */
  int excess(byte[] first, byte[] second, byte[] limits, int from, int to);

  /** Sets the bit of each column x of row y for which values[offset + x] is above the level. */
  void threshold(float[] values, int offset, float level, BitMask out, int y, int from, int to);
}
