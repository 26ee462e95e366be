package sparkrpca.datasets;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A table of metrics in mixed units that follow a few shared signals (a daily cycle, a trend, slow
 * wander), with planted anomalies of 8 to 20 deviations of the cell's own noise. The noise is 2 to
 * 20% of a column's range, so most anomalies lie within that range and only break a relation.
 *
 * @param values what is observed, NaN where missing
 * @param planted which cells are anomalies
 */
public record MetricsTable(double[][] values, boolean[][] planted) {
  private static final int DAY = 24;

  /** What the columns are like. */
  public enum Style {
    /** Gaussian noise. */
    PLAIN,
    /** Student's t noise with 4 degrees of freedom. */
    HEAVY_TAILS,
    /** Poisson counts with means from 3 to 3,000. */
    COUNTS,
    /** Positive values whose noise is in proportion to them. */
    PROPORTIONAL,
    /** The last column is the total of the others, which are unrelated. */
    TOTAL,
    /** The styles above in turn, among constants, flags, rare counts and unrelated columns. */
    MIXED
  }

  /** How to make a table; the shares are of all cells. */
  public record Recipe(
      Style style, int rows, int columns, int signals, double anomalies, double gaps) {
    public MetricsTable make(long seed) {
      return new Maker(this, seed).make();
    }
  }

  /** Anomalies found, against those planted. */
  public record Score(int right, int found, int planted) {
    public Score plus(Score other) {
      return new Score(right + other.right, found + other.found, planted + other.planted);
    }

    public double precision() {
      return (double) right / found;
    }

    public double recall() {
      return (double) right / planted;
    }
  }

  /** Tables from 3 to 3,000 columns, in every style. */
  public static List<Recipe> variety() {
    return List.of(
        new Recipe(Style.PLAIN, 1000, 3, 1, 0.005, 0),
        new Recipe(Style.TOTAL, 1000, 4, 3, 0.005, 0),
        new Recipe(Style.PLAIN, 1000, 6, 2, 0.01, 0),
        new Recipe(Style.PLAIN, 60, 12, 2, 0.01, 0),
        new Recipe(Style.PLAIN, 1000, 20, 3, 0.05, 0),
        new Recipe(Style.PLAIN, 1000, 20, 3, 0.005, 0.2),
        new Recipe(Style.HEAVY_TAILS, 1000, 20, 3, 0.005, 0),
        new Recipe(Style.COUNTS, 1000, 20, 2, 0.005, 0),
        new Recipe(Style.PROPORTIONAL, 1000, 20, 2, 0.005, 0),
        new Recipe(Style.MIXED, 2000, 40, 3, 0.002, 0.02),
        new Recipe(Style.MIXED, 500, 300, 5, 0.002, 0.02),
        new Recipe(Style.PLAIN, 200, 3000, 5, 0.001, 0.01));
  }

  /** Scores the non-zero cells of a sparse part. Only the very cell counts, not its row. */
  public Score score(double[][] sparse) {
    Score score = new Score(0, 0, 0);
    for (int i = 0; i < sparse.length; i++) {
      for (int j = 0; j < sparse[i].length; j++) {
        int found = sparse[i][j] != 0 ? 1 : 0;
        score = score.plus(planted[i][j] ? new Score(found, found, 1) : new Score(0, found, 0));
      }
    }
    return score;
  }

  private static final class Maker {
    private final Recipe recipe;
    private final SplittableRandom random;
    private final double[][] signals;
    private final MetricsTable table;

    Maker(Recipe recipe, long seed) {
      this.recipe = recipe;
      random = new SplittableRandom(seed);
      signals = new double[recipe.signals][];
      Arrays.setAll(signals, this::signal);
      table =
          new MetricsTable(
              new double[recipe.rows][recipe.columns], new boolean[recipe.rows][recipe.columns]);
    }

    MetricsTable make() {
      for (int j = 0; j < recipe.columns; j++) {
        fill(j);
      }
      for (int i = 0; i < recipe.rows; i++) {
        for (int j = 0; j < recipe.columns; j++) {
          if (!table.planted[i][j] && random.nextDouble() < recipe.gaps) {
            table.values[i][j] = Double.NaN;
          }
        }
      }
      return table;
    }

    /** Of about unit variance. */
    private double[] signal(int k) {
      double[] signal = new double[recipe.rows];
      double wander = random.nextGaussian();
      for (int i = 0; i < signal.length; i++) {
        wander = 0.8 * wander + 0.6 * random.nextGaussian();
        double cycle = 1.3 * Math.sin(2 * Math.PI * i / DAY);
        double trend = 3.2 * ((double) i / signal.length - 0.5);
        signal[i] = k == 0 ? cycle + 0.4 * wander : k == 1 ? trend + 0.4 * wander : wander;
      }
      return signal;
    }

    private void fill(int j) {
      int kind =
          switch (recipe.style) {
            case PLAIN, TOTAL -> 0;
            case HEAVY_TAILS -> 1;
            case COUNTS -> 2;
            case PROPORTIONAL -> 3;
            case MIXED -> j % 10;
          };
      if (recipe.style == Style.TOTAL) {
        fillPartOrTotal(j);
        return;
      }
      double[] mix = random.doubles(signals.length, -1, 1).toArray();
      double norm = Math.sqrt(Arrays.stream(mix).map(m -> m * m).sum());
      double unit = between(1e-3, 1e6);
      double level = random.nextDouble(5, 50);
      double noise = between(0.02, 0.2);
      double rate = between(3, 3000);
      for (int i = 0; i < recipe.rows; i++) {
        double shared = 0;
        for (int k = 0; k < signals.length; k++) {
          shared += mix[k] / norm * signals[k][i];
        }
        double load = Math.max(0.1, 1 + 0.3 * shared);
        switch (kind) {
          case 1 ->
              put(
                  i,
                  j,
                  unit * (level + shared + noise * student()),
                  unit * noise * Math.sqrt(2),
                  true);
          case 2 -> put(i, j, poisson(rate * load), Math.sqrt(rate * load), false);
          case 3 ->
              put(
                  i,
                  j,
                  unit * load * Math.exp(0.3 * noise * random.nextGaussian()),
                  unit * load * 0.3 * noise,
                  false);
          case 6 -> put(i, j, unit * (level + random.nextGaussian()), unit, true);
          case 7 -> put(i, j, Math.rint(level), 1, true);
          case 8 -> table.values[i][j] = i % DAY < 8 ? 1 : 0;
          case 9 -> put(i, j, poisson(0.2), 1, false);
          default ->
              put(
                  i,
                  j,
                  unit * (level + shared + noise * random.nextGaussian()),
                  unit * noise,
                  true);
        }
      }
    }

    /** An anomaly in a single relation can be pinned on a cell only if it is also out of range. */
    private void fillPartOrTotal(int j) {
      for (int i = 0; i < recipe.rows; i++) {
        double value = 0;
        for (int k = 0; k < signals.length; k++) {
          value += j == k || j == signals.length ? Math.rint(1000 + 100 * signals[k][i]) : 0;
        }
        put(i, j, value, 50, true);
      }
    }

    private void put(int i, int j, double value, double deviation, boolean eitherWay) {
      table.planted[i][j] = random.nextDouble() < recipe.anomalies;
      double size =
          random.nextDouble(8, 20) * deviation * (eitherWay && random.nextBoolean() ? -1 : 1);
      table.values[i][j] = table.planted[i][j] ? value + size : value;
    }

    private double between(double least, double most) {
      return least * Math.pow(most / least, random.nextDouble());
    }

    private double student() {
      return random.nextGaussian()
          / Math.sqrt((random.nextExponential() + random.nextExponential()) / 2);
    }

    private double poisson(double mean) {
      if (mean > 50) {
        return Math.rint(mean + Math.sqrt(mean) * random.nextGaussian());
      }
      int count = 0;
      for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
        count++;
      }
      return count;
    }
  }
}
