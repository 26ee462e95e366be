package sparkrpca.detection.measures;

import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import sparkrpca.Internal;

/** How much a table's rows resemble those at each lag, as a mean over its columns. */
@Internal
public final class Autocorrelation {
  /** Rows enough for six weeks of minutes, and columns enough for a mean. */
  private static final int MOST_ROWS = 1 << 16;

  private static final int MOST_COLUMNS = 64;

  /** Values are held within this many deviations, so that outliers make no pattern. */
  private static final double CLIP = 3;

  /** What is left of a straight line, in its range. */
  private static final double ROUNDING = 1e-9;

  /** The least correlation between seasons. */
  private static final double LEAST_CORRELATION = 0.2;

  /** A correlation counts from this many of its own standard errors. */
  private static final double ERRORS = 4;

  /** One column among many shows an order alone if its correlation is higher by this. */
  private static final double ONE_COLUMN = 0.4;

  /** A wandering series repeats by chance, by up to this over the root of the seasons seen. */
  private static final double CHANCE_REPEAT = 1.2;

  /** Between seasons the correlation falls by at least this. */
  private static final double LEAST_DIP = 0.25;

  /** A longer season replaces a shorter one if it explains this much more, as a week may a day. */
  private static final double BETTER = 0.1;

  private static final int LEAST_SEASONS = 3;

  /** A peak's lag may be off by this share, which its multiples then put right. */
  private static final double PEAK_ERROR = 0.04;

  private final int rows;
  private final double[] atLag;
  private final double neighbours;

  public Autocorrelation(double[][] table) {
    rows = Math.min(table.length, MOST_ROWS);
    double[][] last = Arrays.copyOfRange(table, table.length - rows, table.length);
    int columns = table[0].length;
    int drawn = Math.min(columns, MOST_COLUMNS);
    double[] power = new double[4 * Integer.highestOneBit(Math.max(1, rows - 1))];
    double[] present = new double[rows];
    int varying = 0;
    double ofValues = 0;
    double ofSizes = 0;
    double strongest = 0;
    for (int d = 0; d < drawn; d++) {
      double[] column = Series.column(last, (int) ((long) d * columns / drawn));
      double[] values = Range.of(column).apply(column);
      double[] level = standardized(values);
      double[] detrended = standardized(Series.detrended(values));
      varying += Series.deviation(values) > ROUNDING ? 1 : 0;
      for (int i = 0; i < rows; i++) {
        present[i] = Double.isNaN(column[i]) ? present[i] : 1;
      }
      addPower(detrended, power);
      strongest = Math.max(strongest, nextRowCorrelation(detrended));
      ofValues += nextRowCorrelation(level);
      ofSizes += nextRowCorrelation(standardized(Arrays.stream(values).map(Math::abs).toArray()));
    }
    double mean = Math.max(Math.abs(ofValues), ofSizes) / Math.max(1, varying);
    neighbours = Math.max(mean, strongest - ONE_COLUMN);
    double[] sums = lagged(power);
    Arrays.fill(power, 0);
    addPower(present, power);
    double[] pairs = lagged(power);
    atLag = new double[rows];
    for (int lag = 0; lag < rows && sums[0] > 0; lag++) {
      atLag[lag] = pairs[lag] < 1 ? 0 : sums[lag] / pairs[lag] / (sums[0] / pairs[0]);
    }
  }

  /** In their values, or in how far out they lie. */
  public boolean neighboursResemble() {
    return neighbours > ERRORS / Math.sqrt(rows);
  }

  /** The rows in a season, or 0 if the rows do not repeat. */
  public int period() {
    int best = 0;
    double lowest = 1;
    for (int lag = 1; lag <= rows / LEAST_SEASONS; lag++) {
      lowest = Math.min(lowest, atLag[lag]);
      double needed = Math.max(leastCorrelation(), CHANCE_REPEAT / Math.sqrt((double) rows / lag));
      if (lag > 1
          && atLag[lag] > Math.max(lowest + LEAST_DIP, best == 0 ? 0 : atLag[best] + BETTER)
          && Math.min(atLag[lag], atLag[2 * lag]) > needed
          && isPeak(lag)) {
        best = lag;
      }
    }
    return best == 0 ? 0 : refined(best);
  }

  private double leastCorrelation() {
    return Math.max(LEAST_CORRELATION, ERRORS / Math.sqrt(rows));
  }

  private boolean isPeak(int lag) {
    for (int step = 1; step <= Math.max(1, lag / 4); step++) {
      if (atLag[lag - step] > atLag[lag] || atLag[lag + step] > atLag[lag]) {
        return false;
      }
    }
    return true;
  }

  /** The lag near a peak whose multiples correlate best. */
  private int refined(int peak) {
    int reach = (int) Math.round(PEAK_ERROR * peak);
    int multiples = Math.max(1, 3 * rows / 4 / (peak + reach));
    int best = peak;
    double highest = Double.NEGATIVE_INFINITY;
    for (int lag = peak - reach; lag <= Math.min(peak + reach, rows / LEAST_SEASONS); lag++) {
      double sum = 0;
      for (int k = 1; k <= multiples; k++) {
        sum += atLag[k * lag];
      }
      if (sum > highest) {
        highest = sum;
        best = lag;
      }
    }
    return best;
  }

  private static double nextRowCorrelation(double[] standardized) {
    double sum = 0;
    for (int i = 1; i < standardized.length; i++) {
      sum += standardized[i] * standardized[i - 1];
    }
    return sum / standardized.length;
  }

  /** With 0 for what is missing. */
  private static double[] standardized(double[] values) {
    double[] held = values;
    for (int round = 0; round < 3; round++) {
      double mean = Series.mean(held);
      double deviation = Series.deviation(held);
      double gain = deviation > ROUNDING ? 1 / deviation : 0;
      held =
          Arrays.stream(held)
              .map(value -> Math.max(-CLIP, Math.min(CLIP, (value - mean) * gain)))
              .toArray();
    }
    return Arrays.stream(held).map(value -> Double.isNaN(value) ? 0 : value).toArray();
  }

  private static void addPower(double[] values, double[] power) {
    double[][] parts = transformed(Arrays.copyOf(values, power.length), TransformType.FORWARD);
    Arrays.setAll(power, f -> power[f] + parts[0][f] * parts[0][f] + parts[1][f] * parts[1][f]);
  }

  /** The sums of lagged products, from their power spectrum. */
  private static double[] lagged(double[] power) {
    return transformed(power.clone(), TransformType.INVERSE)[0];
  }

  private static double[][] transformed(double[] real, TransformType type) {
    double[][] parts = {real, new double[real.length]};
    FastFourierTransformer.transformInPlace(parts, DftNormalization.STANDARD, type);
    return parts;
  }
}
