package sparkrpca.datasets;

import java.util.Arrays;
import java.util.Random;

/**
 * Metrics as a monitoring system records them: a few shared causes with a daily cycle and a wander,
 * loadings that drift, units from thousandths to billions, noise that differs tenfold between
 * columns, gaps, and planted spikes of 8 to 30 deviations of a column's noise.
 */
public final class DriftingMetrics {
  private static final int DAY = 288;

  /** A loading moves by about its own size in 100,000 rows. */
  private static final double DRIFT = 1e-5;

  private final Random random;
  private final double spikeShare;
  private final double gapShare;
  private final double[][] loadings;
  private final double[][] drift;
  private final double[] wander;
  private final double[] unit;
  private final double[] level;
  private final double[] noise;
  private int time;

  /**
   * One row with its truth.
   *
   * @param values as recorded, NaN in a gap
   * @param clean without noise or spikes
   * @param spikes what was planted, else 0
   */
  public record Row(double[] values, double[] clean, double[] spikes) {}

  /** The shares are those of all cells that hold a spike and that are missing. */
  public DriftingMetrics(int columns, int rank, double spikeShare, double gapShare, long seed) {
    random = new Random(seed);
    this.spikeShare = spikeShare;
    this.gapShare = gapShare;
    loadings = new double[columns][rank];
    drift = new double[columns][rank];
    wander = new double[rank];
    unit = random.doubles(columns, -3, 9).map(power -> Math.pow(10, power)).toArray();
    level = random.doubles(columns, 5, 500).toArray();
    noise = random.doubles(columns, -1.7, -0.7).map(power -> Math.pow(10, power)).toArray();
    rewire();
  }

  /** Gives every column new loadings: an abrupt change of subspace. */
  public void rewire() {
    for (int i = 0; i < loadings.length; i++) {
      Arrays.setAll(loadings[i], j -> random.nextGaussian());
      double length = Math.sqrt(Arrays.stream(loadings[i]).map(x -> x * x).sum());
      loadings[i] = Arrays.stream(loadings[i]).map(x -> x / length).toArray();
      Arrays.setAll(drift[i], j -> DRIFT * random.nextGaussian());
    }
  }

  /** The deviation of a column's noise, in its units. */
  public double noise(int column) {
    return noise[column] * unit[column];
  }

  public Row next() {
    double[] causes = new double[wander.length];
    for (int j = 0; j < causes.length; j++) {
      wander[j] = 0.95 * wander[j] + 0.2 * random.nextGaussian();
      causes[j] = wander[j] + Math.sin(2 * Math.PI * (j + 1) * time / DAY + j);
    }
    time++;
    int columns = loadings.length;
    Row row = new Row(new double[columns], new double[columns], new double[columns]);
    for (int i = 0; i < columns; i++) {
      double signal = level[i];
      for (int j = 0; j < causes.length; j++) {
        loadings[i][j] += drift[i][j];
        signal += loadings[i][j] * causes[j];
      }
      row.clean[i] = signal * unit[i];
      double chance = random.nextDouble();
      if (chance < spikeShare) {
        row.spikes[i] = (random.nextBoolean() ? 1 : -1) * random.nextDouble(8, 30) * noise(i);
      }
      double value = row.clean[i] + row.spikes[i] + noise(i) * random.nextGaussian();
      row.values[i] = chance >= 1 - gapShare ? Double.NaN : value;
    }
    return row;
  }
}
