package sparkrpca.batch;

import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;

/** Samples in memory, of either precision, and the checks that every sample passes. */
@Internal
public final class Samples {
  /** Copies a stretch of one sample. */
  private interface Reader {
    void read(int sample, int from, double[] out);
  }

  final int count;
  final int features;
  private final Reader reader;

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

  static Samples of(double[][] samples) {
    return new Samples(
        samples.length,
        s -> samples[s].length,
        (s, from, out) -> System.arraycopy(samples[s], from, out, 0, out.length));
  }

  static Samples of(float[][] samples) {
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

  /** Refuses a sample of another length than the rest. */
  public static void checkLength(String name, int length, int features) {
    if (length != features) {
      throw new InputException(
          "%s has %d values where %d are expected; give a missing value as NaN"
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

  /** A copy of a stretch of one sample. */
  double[] read(int sample, int from, int length) {
    double[] values = new double[length];
    reader.read(sample, from, values);
    checkFinite(i -> "feature " + (from + i) + " of sample " + sample, values);
    return values;
  }

  /** A copy of the samples, cut along whichever side is longer. */
  Blocks blocks(Workers workers) {
    return blocks(count >= features, workers);
  }

  /** A copy of the samples in blocks whose rows they are, whichever side is longer. */
  Blocks rowBlocks(Workers workers) {
    return blocks(true, workers);
  }

  private Blocks blocks(boolean tall, Workers workers) {
    int length = tall ? count : features;
    int size = Block.rowsFor(tall ? features : count);
    IntFunction<Block> maker =
        b -> {
          int first = b * size;
          int rows = Math.min(size, length - first);
          double[][] lines = new double[tall ? rows : count][];
          for (int k = 0; k < lines.length; k++) {
            lines[k] = tall ? read(first + k, 0, features) : read(k, first, rows);
          }
          return tall ? Block.ofRows(first, lines, rows) : new Block(first, lines);
        };
    return new LocalBlocks(tall, (length + size - 1) / size, maker, workers);
  }
}
