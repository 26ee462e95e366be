package sparkrpca.detection.measures;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.state.SavedState;

/** The weighted mean and covariance of whole rows, gathered one at a time. */
@Internal
public final class Moments {
  private static final String KIND = "moments";

  private final double[] mean;

  /** The lower triangle of the weighted sum of the centred rows' outer products. */
  private final double[][] products;

  private double weight;

  public Moments(int columns) {
    mean = new double[columns];
    products = new double[columns][];
    Arrays.setAll(products, j -> new double[j + 1]);
  }

  /** Welford's update, which loses no digits to a large mean. */
  public void add(double[] row, double rowWeight) {
    double share = rowWeight / (weight + rowWeight);
    double[] off = new double[row.length];
    Arrays.setAll(off, j -> row[j] - mean[j]);
    for (int j = 0; j < off.length; j++) {
      double factor = weight * share * off[j];
      double[] line = products[j];
      for (int k = 0; k < line.length; k++) {
        line[k] += factor * off[k];
      }
    }
    Kernels.BEST.axpy(share, off, mean);
    weight += rowWeight;
  }

  /** Multiplies the weight of all rows so far. */
  public void fade(double factor) {
    weight *= factor;
    for (double[] line : products) {
      Arrays.setAll(line, k -> factor * line[k]);
    }
  }

  public double[] mean() {
    return mean.clone();
  }

  public double covariance(int j, int k) {
    return weight > 0 ? products[Math.max(j, k)][Math.min(j, k)] / weight : 0;
  }

  public SavedState save() {
    return new SavedState(KIND)
        .put("mean", mean)
        .put("products", Triangle.pack(products))
        .put("weight", weight);
  }

  public static Moments restore(SavedState state, int columns) {
    Moments moments = new Moments(columns);
    System.arraycopy(state.expect(KIND).getDoubles("mean", columns), 0, moments.mean, 0, columns);
    Triangle.unpack(state, "products", moments.products);
    moments.weight = state.getDouble("weight");
    if (moments.weight < 0) {
      throw state.damaged("its weight is negative");
    }
    return moments;
  }
}
