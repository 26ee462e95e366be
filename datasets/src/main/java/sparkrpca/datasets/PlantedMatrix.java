package sparkrpca.datasets;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * A product of two standard Gaussian factors, plus outliers at random places, plus Gaussian noise.
 * Any row can be made on its own, so the matrix may be larger than memory.
 */
public final class PlantedMatrix implements Serializable {
  private static final long serialVersionUID = 1;

  private final int rows;
  private final int columns;
  private final double outlierShare;
  private final double outlierSize;
  private final double noise;
  private final long seed;
  private final double[][] loadings;

  /** Outliers are uniform within plus or minus {@code outlierSize}; noise is a deviation. */
  public PlantedMatrix(
      int rows,
      int columns,
      int rank,
      double outlierShare,
      double outlierSize,
      double noise,
      long seed) {
    this.rows = rows;
    this.columns = columns;
    this.outlierShare = outlierShare;
    this.outlierSize = outlierSize;
    this.noise = noise;
    SplittableRandom random = new SplittableRandom(seed);
    this.seed = random.nextLong();
    loadings = new double[rank][columns];
    for (double[] loading : loadings) {
      Arrays.setAll(loading, j -> random.nextGaussian());
    }
  }

  /** The RAIRLS paper's experiment. It does not give the share of outliers; this takes 20%. */
  public static PlantedMatrix rairlsExperiment(int size, long seed) {
    return new PlantedMatrix(size, size, 10, 0.2, 5, 0.5, seed);
  }

  /** The usual test of exact recovery: no noise, rank 5% of the size, and 5% gross errors. */
  public static PlantedMatrix noiseless(int size, long seed) {
    return new PlantedMatrix(size, size, size / 20, 0.05, 50, 0, seed);
  }

  /** One row as observed, and its planted parts. */
  public record Row(double[] observed, double[] lowRank, double[] sparse) {}

  public int rows() {
    return rows;
  }

  public int rank() {
    return loadings.length;
  }

  /** The planted directions in the space of rows; they are not orthonormal. */
  public double[][] loadings() {
    return loadings;
  }

  public Row row(long index) {
    SplittableRandom random = new SplittableRandom(new SplittableRandom(seed + index).nextLong());
    Row row = new Row(new double[columns], new double[columns], new double[columns]);
    for (double[] loading : loadings) {
      double coefficient = random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        row.lowRank[j] += coefficient * loading[j];
      }
    }
    for (int j = 0; j < columns; j++) {
      row.sparse[j] =
          random.nextDouble() < outlierShare ? outlierSize * random.nextDouble(-1, 1) : 0;
      row.observed[j] = row.lowRank[j] + row.sparse[j] + noise * random.nextGaussian();
    }
    return row;
  }

  /** All the rows as observed. */
  public double[][] observed() {
    double[][] observed = new double[rows][];
    Arrays.setAll(observed, i -> row(i).observed);
    return observed;
  }

  /** The Frobenius norm of an estimate's error over that of the planted low-rank part. */
  public double relativeError(double[][] lowRank) {
    double error = 0;
    double norm = 0;
    for (int i = 0; i < rows; i++) {
      double[] truth = row(i).lowRank;
      for (int j = 0; j < columns; j++) {
        error += (lowRank[i][j] - truth[j]) * (lowRank[i][j] - truth[j]);
        norm += truth[j] * truth[j];
      }
    }
    return Math.sqrt(error / norm);
  }

  /** The F-measure of an estimate's non-zero entries against the planted outliers. */
  public double supportF(double[][] sparse) {
    long both = 0;
    long either = 0;
    for (int i = 0; i < rows; i++) {
      double[] truth = row(i).sparse;
      for (int j = 0; j < columns; j++) {
        both += sparse[i][j] != 0 && truth[j] != 0 ? 1 : 0;
        either += sparse[i][j] != 0 || truth[j] != 0 ? 1 : 0;
      }
    }
    return 2.0 * both / (both + either);
  }
}
