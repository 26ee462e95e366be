package sparkrpca.batch.scaling;

import java.util.Arrays;

/**
 * Sorts by radix, which for a column of values in no order is several times faster than comparing.
 */
final class Ranking {
  private static final int DIGITS = 1 << Byte.SIZE;

  private Ranking() {}

  /** The places of values, ascending to single precision. Equal ones keep their order. */
  static int[] order(double[] values) {
    int[] keys = new int[values.length];
    int[] order = new int[values.length];
    int[][] starts = new int[Integer.BYTES][DIGITS + 1];
    for (int i = 0; i < keys.length; i++) {
      // A float's bits sort as its value does, once its sign is flipped, and if negative the rest.
      int bits = Float.floatToRawIntBits((float) values[i]);
      keys[i] = bits ^ ((bits >> (Integer.SIZE - 1)) | Integer.MIN_VALUE);
      order[i] = i;
      for (int place = 0; place < Integer.BYTES; place++) {
        starts[place][digit(keys[i], place) + 1]++;
      }
    }
    int[] spare = new int[values.length];
    for (int place = 0; place < Integer.BYTES; place++) {
      int[] next = starts[place];
      for (int digit = 1; digit < DIGITS; digit++) {
        next[digit] += next[digit - 1];
      }
      int[] sorted = spare;
      for (int i : order) {
        sorted[next[digit(keys[i], place)]++] = i;
      }
      spare = order;
      order = sorted;
    }
    return order;
  }

  /** An ascending copy of values that are not NaN. */
  static double[] sorted(double[] values) {
    int[] order = order(values);
    double[] sorted = new double[values.length];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = values[order[i]];
    }
    // This settles the digits past single precision, in one pass where there is nothing to do.
    Arrays.sort(sorted);
    return sorted;
  }

  private static int digit(int key, int place) {
    return (key >>> (Byte.SIZE * place)) & (DIGITS - 1);
  }
}
