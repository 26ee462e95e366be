package sparkrpca.batch.blocks;

import java.io.Serializable;
import java.util.Arrays;
import sparkrpca.Internal;

/** A run of a matrix's long side, as one array for each column. NaN is a missing entry. */
@Internal
public final class Block implements Serializable {
  private static final long serialVersionUID = 1;

  public final long first;
  public final double[][] columns;
  public final int[] observedInRow;
  public final int[] observedInColumn;
  public final double largest;

  /** Takes over the columns of the rows from {@code first} on. None may hold an infinity. */
  public Block(long first, double[][] columns) {
    this.first = first;
    this.columns = columns;
    int rows = columns[0].length;
    observedInRow = new int[rows];
    observedInColumn = new int[columns.length];
    Arrays.fill(observedInRow, columns.length);
    Arrays.fill(observedInColumn, rows);
    double most = 0;
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      for (int i = 0; i < rows; i++) {
        double size = Math.abs(column[i]);
        if (size <= most) {
          continue;
        }
        if (Double.isNaN(size)) {
          observedInRow[i]--;
          observedInColumn[j]--;
        } else {
          most = size;
        }
      }
    }
    largest = most;
  }

  /** Takes the first {@code count} of some rows of equal length. */
  public static Block ofRows(long first, double[][] rows, int count) {
    double[][] columns = new double[rows[0].length][count];
    for (int j = 0; j < columns.length; j++) {
      double[] column = columns[j];
      for (int i = 0; i < count; i++) {
        column[i] = rows[i][j];
      }
    }
    return new Block(first, columns);
  }

  /** Rows for a block of this width: enough for long vector loops, few enough to stay in cache. */
  public static int rowsFor(int width) {
    int cached = Math.max(256, Math.min(2048, (1 << 16) / width));
    return Math.max(16, Math.min(cached, (1 << 21) / width)) / 16 * 16;
  }

  /** Tells this block from one of other rows, or of the same rows in another order. */
  public int fingerprint() {
    return 31 * Arrays.hashCode(columns[0]) + Arrays.hashCode(columns[width() - 1]);
  }

  public int rows() {
    return observedInRow.length;
  }

  public int width() {
    return columns.length;
  }
}
