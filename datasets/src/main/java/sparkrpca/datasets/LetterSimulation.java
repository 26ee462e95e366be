package sparkrpca.datasets;

import java.util.SplittableRandom;

/**
 * The simulation of Rontogiannis, Giampouras and Koutroumbas, "Online reweighted least squares
 * robust PCA" (2020), section IV-A: 800 features, 2,000 samples of rank 10 and then rank 8, with
 * factors uniform on [0, 1], 5% outliers uniform on [0, 20] and noise of deviation 0.1. The second
 * part goes on for as long as samples are drawn.
 */
public final class LetterSimulation {
  public static final int FEATURES = 800;

  /** The length of the letter's run. */
  public static final int SAMPLES = 5000;

  /** The first sample of the second part. */
  public static final int CHANGE = 2000;

  /** The letter's bound on the rank. */
  public static final int MAX_RANK = 20;

  private final SplittableRandom random;
  private final double scale;
  private double[][] basis = new double[0][];
  private long drawn;

  /** One sample with its planted parts. */
  public record Sample(float[] observed, float[] lowRank, float[] sparse, int rank) {
    /** The squared error of an estimate of the low-rank part, over that part's squared norm. */
    public double lowRankError(float[] estimate) {
      return normalisedError(lowRank, estimate);
    }

    /** The same for the sparse part. */
    public double sparseError(float[] estimate) {
      return normalisedError(sparse, estimate);
    }

    private static double normalisedError(float[] truth, float[] estimate) {
      double error = 0;
      double norm = 0;
      for (int i = 0; i < truth.length; i++) {
        double difference = (double) estimate[i] - truth[i];
        error += difference * difference;
        norm += (double) truth[i] * truth[i];
      }
      return error / norm;
    }
  }

  /** One realisation, with every value multiplied by {@code scale}. */
  public LetterSimulation(long seed, double scale) {
    random = new SplittableRandom(seed);
    this.scale = scale;
  }

  /** The next sample. */
  public Sample next() {
    if (drawn == 0 || drawn == CHANGE) {
      basis = new double[drawn == 0 ? 10 : 8][];
      for (int j = 0; j < basis.length; j++) {
        basis[j] = random.doubles(FEATURES).toArray();
      }
    }
    drawn++;
    Sample sample =
        new Sample(new float[FEATURES], new float[FEATURES], new float[FEATURES], basis.length);
    for (double[] column : basis) {
      double coefficient = scale * random.nextDouble();
      for (int i = 0; i < FEATURES; i++) {
        sample.lowRank[i] += (float) (coefficient * column[i]);
      }
    }
    for (int i = 0; i < FEATURES; i++) {
      sample.sparse[i] = random.nextDouble() < 0.05 ? (float) (scale * random.nextDouble(20)) : 0;
      float noise = (float) (scale * 0.1 * random.nextGaussian());
      sample.observed[i] = sample.lowRank[i] + sample.sparse[i] + noise;
    }
    return sample;
  }
}
