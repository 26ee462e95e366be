package sparkrpca.datasets;

import java.util.List;
import java.util.SplittableRandom;
import sparkrpca.datasets.LetterSimulation.Sample;

/**
 * The three studies of Xiao et al., "Online Robust Principal Component Analysis with Change Point
 * Detection", section 4: 400 features, standard normal factors, outliers uniform on [-1000, 1000]
 * and no noise. A burn-in of 200 samples comes first, in which the subspace is still.
 */
public final class DriftSimulation {
  public static final int FEATURES = 400;
  public static final int BURN_IN = 200;

  /** The samples from one change point to the next. */
  public static final int PIECE = 1000;

  /** In this many samples, a standard normal matrix is added to the drifting columns. */
  private static final int PERIOD = 250;

  private static final int DRIFTING_COLUMNS = 5;
  private static final double LARGEST_OUTLIER = 1000;

  private final SplittableRandom random;
  private final List<Integer> ranks;
  private final double outlierShare;
  private final boolean drifts;
  private float[][] basis;
  private float[][] drift = {};
  private int time = -BURN_IN;

  /** With more than one rank, a new subspace of the next rank starts each piece. */
  public DriftSimulation(long seed, List<Integer> ranks, double outlierShare, boolean drifts) {
    random = new SplittableRandom(seed);
    this.ranks = ranks;
    this.outlierShare = outlierShare;
    this.drifts = drifts;
    basis = normal(ranks.get(0));
  }

  /** The next sample. */
  public Sample next() {
    if (time > 0 && time % PIECE == 0 && time / PIECE < ranks.size()) {
      basis = normal(ranks.get(time / PIECE));
    }
    if (drifts && time >= 0 && time % PERIOD == 0) {
      drift = normal(Math.min(DRIFTING_COLUMNS, basis.length));
    }
    time++;
    float[] lowRank = new float[FEATURES];
    for (float[] column : basis) {
      add((float) random.nextGaussian(), column, lowRank);
    }
    for (int j = 0; j < drift.length; j++) {
      add(1f / PERIOD, drift[j], basis[j]);
    }
    float[] sparse = new float[FEATURES];
    for (int i = 0; i < FEATURES; i++) {
      if (random.nextDouble() < outlierShare) {
        sparse[i] = (float) random.nextDouble(-LARGEST_OUTLIER, LARGEST_OUTLIER);
      }
    }
    float[] observed = lowRank.clone();
    add(1, sparse, observed);
    return new Sample(observed, lowRank, sparse, basis.length);
  }

  private float[][] normal(int columns) {
    float[][] matrix = new float[columns][FEATURES];
    for (float[] column : matrix) {
      for (int i = 0; i < FEATURES; i++) {
        column[i] = (float) random.nextGaussian();
      }
    }
    return matrix;
  }

  private static void add(float factor, float[] x, float[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }
}
