package sparkrpca.vision.pixels;

/** The image kernels as plain loops. The vector class leaves the ends of its ranges to them. */
class ScalarImageKernels implements ImageKernels {
  /** With 16 bits after the point; exact enough for a sum of nine bytes. */
  static final int NINTH = 7282;

  @Override
  public void widen(byte[] in, float centre, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      out[i] = (in[i] & 0xff) - centre;
    }
  }

  @Override
  public void accumulate(byte[] in, int[] sums, int from) {
    for (int x = from; x < in.length; x++) {
      sums[x] += in[x] & 0xff;
    }
  }

  @Override
  public void ninths(int[] columns, int[] means, int from) {
    for (int x = from; x < means.length; x++) {
      means[x] = ((columns[3 * x] + columns[3 * x + 1] + columns[3 * x + 2] + 4) * NINTH) >> 16;
    }
  }

  @Override
  public int excess(byte[] first, byte[] second, byte[] limits, int from, int to) {
    int total = 0;
    for (int i = from; i < to; i++) {
      int over = Math.abs((first[i] & 0xff) - (second[i] & 0xff)) - limits[i];
      if (over > 0) {
        total += over * over;
      }
    }
    return total;
  }

  @Override
  public void threshold(
      float[] values, int offset, float level, BitMask out, int y, int from, int to) {
    for (int x = from; x < to; ) {
      int word = y * out.stride + (x >> 6);
      long bits = 0;
      for (int end = Math.min(to, (x | 63) + 1); x < end; x++) {
        bits |= (long) (Float.floatToRawIntBits(level - values[offset + x]) >>> 31) << x;
      }
      out.words[word] |= bits;
    }
  }
}
