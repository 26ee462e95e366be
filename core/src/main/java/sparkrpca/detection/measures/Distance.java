package sparkrpca.detection.measures;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;

/**
 * How far a row of a few columns lies from the ordinary ones: its squared Mahalanobis distance
 * under a covariance of low rank plus a floor of noise. Along a component that counts in the
 * component's own deviations, and off the subspace in the floor's, so no rank has to be chosen, and
 * duplicate or resting columns do no harm.
 */
@Internal
public final class Distance implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String KIND = "distance";

  /** No direction's noise is under this share of the columns' own deviations. */
  private static final double FLOOR = 0.25;

  /** A column whose deviation is under this, in its range, is constant but for rounding. */
  private static final double LEAST_DEVIATION = 1e-9;

  /** The share of the rows, the nearest, that a fit keeps. */
  private static final double KEPT = 0.75;

  private static final int ROUNDS = 3;

  private final double[] centre;

  /** One over each column's deviation; 0 for a constant, which has no say. */
  private final double[] gain;

  private final double[][] precision;

  /** What a missing value adds: an ordinary value's share of an ordinary distance. */
  private final double share;

  private Distance(double[] centre, double[] gain, double[][] precision, double share) {
    this.centre = centre;
    this.gain = gain;
    this.precision = precision;
    this.share = share;
    for (int j = 0; j < gain.length; j++) {
      for (int k = 0; k < j; k++) {
        precision[k][j] = precision[j][k];
      }
    }
  }

  /**
   * From the moments of the ordinary rows.
   *
   * @param deviations of each column over all rows, outliers too
   * @param doubt a variance to add to the floor's, where the moments rest on few rows
   * @param usual the distance of an ordinary row
   */
  public static Distance of(Moments moments, double[] deviations, double doubt, double usual) {
    int size = deviations.length;
    double[] gain = Arrays.stream(deviations).map(d -> d > LEAST_DEVIATION ? 1 / d : 0).toArray();
    Matrix covariance = new Matrix(size, size);
    for (int j = 0; j < size; j++) {
      for (int k = 0; k < size; k++) {
        double floor = j == k ? FLOOR * FLOOR + doubt : 0;
        covariance.set(j, k, moments.covariance(j, k) * gain[j] * gain[k] + floor);
      }
    }
    double[][] precision = new double[size][];
    Arrays.setAll(precision, covariance.solveSymmetric(Matrix.identity(size))::column);
    long live = Arrays.stream(gain).filter(g -> g > 0).count();
    return new Distance(moments.mean(), gain, precision, usual / Math.max(1, live));
  }

  /** Fits the nearest rows and measures again, in turn. Each round also fills the gaps better. */
  public static Distance fit(double[][] rows, double[] deviations) {
    double[] means = new double[deviations.length];
    Arrays.setAll(means, j -> Series.mean(Series.column(rows, j)));
    Moments moments = new Moments(means.length);
    moments.add(means, 1);
    Distance fit = of(moments, deviations, 1, 0);
    double[] distances = new double[rows.length];
    double[] scaled = new double[means.length];
    double limit = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS && rows.length > 0; round++) {
      moments = new Moments(means.length);
      for (int i = 0; i < rows.length; i++) {
        if (distances[i] <= limit) {
          moments.add(fit.filled(rows[i]), 1);
        }
      }
      fit = of(moments, deviations, 0, Robust.median(distances));
      for (int i = 0; round + 1 < ROUNDS && i < rows.length; i++) {
        distances[i] = fit.measure(rows[i], scaled);
      }
      limit = Robust.select(distances.clone(), rows.length, (int) (KEPT * rows.length));
    }
    return fit;
  }

  /**
   * The squared distance of a row.
   *
   * @param scaled receives each value in deviations from its centre, or if it is missing, what the
   *     others predict
   */
  public double measure(double[] row, double[] scaled) {
    double sum = share * scale(row, scaled);
    for (int j = 0; j < scaled.length; j++) {
      sum += scaled[j] * Kernels.BEST.dot(precision[j], scaled);
    }
    return sum;
  }

  /** What an ordinary value of a column adds to a distance. */
  public double share(int column) {
    return gain[column] > 0 ? share : 0;
  }

  /** The row itself, or a copy with what its values predict in the place of missing ones. */
  public double[] filled(double[] row) {
    boolean whole = true;
    for (double value : row) {
      whole &= !Double.isNaN(value);
    }
    if (whole) {
      return row;
    }
    double[] filled = new double[row.length];
    scale(row, filled);
    for (int j = 0; j < row.length; j++) {
      double predicted = centre[j] + (gain[j] > 0 ? filled[j] / gain[j] : 0);
      filled[j] = Double.isNaN(row[j]) ? predicted : row[j];
    }
    return filled;
  }

  /** Gives the number of values that had to be predicted. */
  private int scale(double[] row, double[] scaled) {
    int missing = 0;
    for (int j = 0; j < row.length; j++) {
      boolean absent = Double.isNaN(row[j]);
      scaled[j] = absent ? 0 : (row[j] - centre[j]) * gain[j];
      missing += absent && gain[j] > 0 ? 1 : 0;
    }
    if (missing > 0 && missing < row.length) {
      int[] gaps =
          IntStream.range(0, row.length).filter(j -> Double.isNaN(row[j]) && gain[j] > 0).toArray();
      Matrix among = new Matrix(missing, missing);
      double[] pull = new double[missing];
      for (int a = 0; a < missing; a++) {
        pull[a] = -Kernels.BEST.dot(precision[gaps[a]], scaled);
        for (int b = 0; b < missing; b++) {
          among.set(a, b, precision[gaps[a]][gaps[b]]);
        }
      }
      double[] predicted = among.solveSymmetric(pull);
      for (int a = 0; a < missing; a++) {
        scaled[gaps[a]] = predicted[a];
      }
    }
    return missing;
  }

  public SavedState save() {
    return new SavedState(KIND)
        .put("centre", centre)
        .put("gain", gain)
        .put("precision", Triangle.pack(precision))
        .put("share", share);
  }

  public static Distance restore(SavedState state, int columns) {
    double[][] precision = new double[columns][columns];
    Triangle.unpack(state.expect(KIND), "precision", precision);
    return new Distance(
        state.getDoubles("centre", columns),
        state.getDoubles("gain", columns),
        precision,
        state.getDouble("share"));
  }
}
