package sparkrpca.detection.measures;

import java.util.Arrays;
import sparkrpca.Internal;

/** Arithmetic on one column's values, among which NaN is missing. */
@Internal
public final class Series {
  private Series() {}

  public static double[] column(double[][] rows, int column) {
    double[] values = new double[rows.length];
    Arrays.setAll(values, i -> rows[i][column]);
    return values;
  }

  public static boolean hasValues(double[] values) {
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return true;
      }
    }
    return false;
  }

  /** The mean; 0 of no values. */
  public static double mean(double[] values) {
    double sum = 0;
    int count = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  /** The standard deviation, outliers and all. */
  public static double deviation(double[] values) {
    double mean = mean(values);
    double[] squares = new double[values.length];
    Arrays.setAll(squares, i -> (values[i] - mean) * (values[i] - mean));
    return Math.sqrt(mean(squares));
  }

  /** A copy less its least-squares line. */
  public static double[] detrended(double[] values) {
    double[] out = new double[values.length];
    Arrays.setAll(out, i -> Double.isNaN(values[i]) ? Double.NaN : i);
    double middle = mean(out);
    double mean = mean(values);
    double products = 0;
    double squares = 0;
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        products += (i - middle) * (values[i] - mean);
        squares += (i - middle) * (i - middle);
      }
    }
    double slope = squares > 0 ? products / squares : 0;
    Arrays.setAll(out, i -> values[i] - mean - slope * (i - middle));
    return out;
  }
}
