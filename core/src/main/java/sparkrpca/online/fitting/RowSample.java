package sparkrpca.online.fitting;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;

/**
 * The rows on which coefficients are fitted: all of a short sample, and one from each run of a long
 * one. A few thousand rows fix the coefficients far better than the basis itself is known.
 */
@Internal
public final class RowSample {
  private final int features;
  private final int[] rows;
  private final boolean seekObserved;
  private float[][] gathered = new float[0][];
  private float[][] basis = gathered;

  /** With {@code seekObserved}, a missing entry gives way to another of its run. */
  public RowSample(int features, int size, boolean seekObserved) {
    this.features = features;
    this.seekObserved = seekObserved;
    rows = new int[Math.min(features, size)];
    Arrays.setAll(rows, i -> i);
  }

  public int size() {
    return rows.length;
  }

  /** Draws new rows. */
  public void draw(long seed, float @Nullable [] weights) {
    SplittableRandom random = new SplittableRandom(seed);
    double runLength = (double) features / rows.length;
    for (int i = 0; i < rows.length && rows.length < features; i++) {
      int from = (int) (i * runLength);
      int length = Math.min(features, (int) ((i + 1) * runLength)) - from;
      int offset = (int) (((random.nextLong() >>> 32) * length) >>> 32);
      for (int tries = 1; seekObserved && weights != null && tries < length; tries++) {
        if (weights[from + offset] > 0) {
          break;
        }
        offset = (offset + 1) % length;
      }
      rows[i] = from + offset;
    }
  }

  /** Copies the drawn entries of a vector, or ones if there is none. */
  public void gather(float @Nullable [] values, float[] out) {
    if (values == null) {
      Arrays.fill(out, 1);
      return;
    }
    for (int i = 0; i < rows.length; i++) {
      out[i] = values[rows[i]];
    }
  }

  /** The drawn rows of columns times mix, valid until the next call. */
  public float[][] gather(float[][] columns, Matrix mix) {
    if (gathered.length < columns.length) {
      gathered = new float[columns.length][rows.length];
      basis = new float[columns.length][rows.length];
    }
    for (int j = 0; j < columns.length; j++) {
      gather(columns[j], gathered[j]);
    }
    for (int j = 0; j < columns.length; j++) {
      Kernels.BEST.combine(gathered, mix.column(j), basis[j]);
    }
    return basis;
  }
}
