package sparkrpca.batch.blocks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;

/** Samples in memory, of either precision, and the checks that every sample passes. */
@Internal
public final class Samples {
  /** Copies a run of one sample. */
  private interface Reader {
    void read(int sample, int from, double[] out);
  }

  public final int count;
  public final int features;
  private final Reader reader;
  private int[] shortOrder = {};

  private Samples(int count, IntUnaryOperator lengths, Reader reader) {
    if (count == 0) {
      throw new InputException("there are no samples to fit");
    }
    this.count = count;
    this.reader = reader;
    features = lengths.applyAsInt(0);
    Limits.checkFeatures(features);
    for (int s = 0; s < count; s++) {
      checkLength("sample " + s, lengths.applyAsInt(s), features);
    }
    Limits.checkHeap("a matrix of " + count + " x " + features, 12L * count * features);
  }

  public static Samples of(double[][] samples) {
    return new Samples(
        samples.length,
        s -> samples[s].length,
        (s, from, out) -> System.arraycopy(samples[s], from, out, 0, out.length));
  }

  public static Samples of(float[][] samples) {
    return new Samples(
        samples.length,
        s -> samples[s].length,
        (s, from, out) -> {
          float[] sample = samples[s];
          for (int i = 0; i < out.length; i++) {
            out[i] = sample[from + i];
          }
        });
  }

  /** Refuses a sample of another length than the rest, or with an infinite value. */
  public static void check(String name, double[] sample, int features) {
    checkLength(name, sample.length, features);
    checkFinite(j -> "feature " + j + " of " + name, sample);
  }

  private static void checkLength(String name, int length, int features) {
    if (length != features) {
      throw new InputException(
          "%s has %s values where %s are expected; give a missing value as NaN"
              .formatted(name, length, features));
    }
  }

  /** Refuses an infinity, under the name of its cell. */
  public static void checkFinite(IntFunction<String> cell, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (Math.abs(values[i]) == Double.POSITIVE_INFINITY) {
        throw new InputException(
            "%s is %s; replace it with a number, or with NaN if it is missing"
                .formatted(cell.apply(i), values[i]));
      }
    }
  }

  /**
   * Where samples are the short side, they are sorted by this, so that their order does not change
   * the random start. Scaling the data keeps the order.
   */
  public static double sortKey(double[] sample) {
    double key = 0;
    for (int j = 0; j < sample.length; j++) {
      key += Double.isNaN(sample[j]) ? 0 : sample[j] * (((j + 1) * 0x9E3779B9) >>> 8);
    }
    return key;
  }

  /** The samples as the short side has them. */
  public int[] shortOrder() {
    if (shortOrder.length == 0) {
      double[] keys = new double[count];
      Arrays.setAll(keys, s -> sortKey(read(s, 0, features)));
      shortOrder =
          IntStream.range(0, count)
              .boxed()
              .sorted(Comparator.comparingDouble(s -> keys[s]))
              .mapToInt(s -> s)
              .toArray();
    }
    return shortOrder;
  }

  /** A copy of a run of one sample. */
  public double[] read(int sample, int from, int length) {
    double[] values = new double[length];
    reader.read(sample, from, values);
    checkFinite(i -> "feature " + (from + i) + " of sample " + sample, values);
    return values;
  }

  /** A copy of the samples, cut along whichever side is longer. */
  public Blocks blocks(Workers workers) {
    return blocks(count >= features, workers);
  }

  /** A copy of the samples in blocks whose rows they are, whichever side is longer. */
  public Blocks rowBlocks(Workers workers) {
    return blocks(true, workers);
  }

  /** A copy of samples that are given as one array for each feature, none of them infinite. */
  public static Blocks rowBlocksOfColumns(double[][] columns, Workers workers) {
    int length = columns[0].length;
    int size = Block.rowsFor(columns.length);
    IntFunction<Block> maker =
        b -> {
          int first = b * size;
          double[][] runs = new double[columns.length][];
          Arrays.setAll(
              runs, j -> Arrays.copyOfRange(columns[j], first, Math.min(length, first + size)));
          return new Block(first, runs);
        };
    return new LocalBlocks(true, (length + size - 1) / size, maker, workers);
  }

  private Blocks blocks(boolean tall, Workers workers) {
    int length = tall ? count : features;
    int[] order = tall ? new int[0] : shortOrder();
    int size = Block.rowsFor(tall ? features : count);
    IntFunction<Block> maker =
        b -> {
          int first = b * size;
          int rows = Math.min(size, length - first);
          double[][] lines = new double[tall ? rows : count][];
          for (int k = 0; k < lines.length; k++) {
            lines[k] = tall ? read(first + k, 0, features) : read(order[k], first, rows);
          }
          return tall ? Block.ofRows(first, lines, rows) : new Block(first, lines);
        };
    return new LocalBlocks(tall, (length + size - 1) / size, maker, workers);
  }
}
