package sparkrpca.detection.measures;

import java.io.Serializable;
import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;

/**
 * Where a column's values lie. It takes away their unit, and draws in those that are so far out
 * that one of them would hide all else in the column.
 *
 * @param width of the bulk of the values, or of all if the bulk is one value; 0 for a constant
 */
@Internal
public record Range(double centre, double width) implements Serializable {
  /** Two values at either end, or this share, are not of the bulk. A burst of more is. */
  private static final double TAIL = 1e-4;

  /** Past this many widths, values grow as their logarithm. */
  private static final double REACH = 5;

  public static Range of(double[] values) {
    double[] present = Robust.present(values);
    int count = present.length;
    if (count == 0) {
      return new Range(0, 0);
    }
    int tail = Math.min((count - 1) / 4, Math.max(2, (int) (TAIL * count)));
    double width = widthWithout(tail, present);
    return new Range(
        Robust.select(present, count, count / 2), width > 0 ? width : widthWithout(0, present));
  }

  public double apply(double value) {
    if (width == 0) {
      return Double.isNaN(value) ? value : 0;
    }
    double scaled = (value - centre) / width;
    double size = Math.min(Math.abs(scaled), Double.MAX_VALUE);
    return size > REACH ? Math.copySign(REACH + Math.log1p(size - REACH), scaled) : scaled;
  }

  public double[] apply(double[] values) {
    double[] scaled = new double[values.length];
    Arrays.setAll(scaled, i -> apply(values[i]));
    return scaled;
  }

  private static double widthWithout(int tail, double[] values) {
    double highest = Robust.select(values, values.length, values.length - 1 - tail);
    return Math.min(highest - Robust.select(values, values.length, tail), Double.MAX_VALUE);
  }
}
