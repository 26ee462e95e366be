package sparkrpca.detection;

import java.util.Arrays;
import java.util.SplittableRandom;
import sparkrpca.datasets.MetricsTable;

/** Tables with planted truth. */
final class Tables {
  private Tables() {}

  /** Hourly metrics that follow one daily load, each in its own unit, with 3% of noise. */
  static double[][] load(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] table = new double[rows][columns];
    for (int i = 0; i < rows; i++) {
      double load = 2 + Math.sin(i * Math.PI / 12);
      Arrays.setAll(table[i], j -> unit(j) * (load + 0.03 * random.nextGaussian()));
    }
    return table;
  }

  /** Metrics by the minute that follow one smooth daily cycle closely. */
  static double[][] minutes(int start, int rows, int columns) {
    double[][] table = noise(rows, columns, start);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        table[i][j] = unit(j) * (2 + Math.sin((start + i) * Math.PI / 720) + 0.03 * table[i][j]);
      }
    }
    return table;
  }

  static double unit(int column) {
    return Math.pow(7, column % 5);
  }

  static double[][] noise(int rows, int columns, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    double[][] table = new double[rows][columns];
    Arrays.stream(table).forEach(row -> Arrays.setAll(row, j -> random.nextGaussian()));
    return table;
  }

  static double[][] clean(MetricsTable.Style style, int columns, double gaps, long seed) {
    return new MetricsTable.Recipe(style, 1000, columns, 3, 0, gaps).make(seed).values();
  }

  /** Copies, near copies, constants, flags, rare counts and gaps, in a random mix and units. */
  static double[][] awkward(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int rows = new int[] {1, 2, 5, 40, 150, 400}[random.nextInt(6)];
    double[][] table = new double[rows][random.nextInt(1, 30)];
    for (int j = 0; j < table[0].length; j++) {
      int kind = random.nextInt(j == 0 ? 7 : 12);
      int source = random.nextInt(Math.max(1, j));
      double unit = Math.pow(10, random.nextInt(-9, 10));
      double slight = Math.pow(10, random.nextInt(-14, -2));
      double rate = new double[] {0.003, 0.02, 0.1, 0.5}[random.nextInt(4)];
      double gaps = random.nextInt(5) == 0 ? random.nextDouble(1.1) : 0;
      for (int i = 0; i < rows; i++) {
        boolean event = random.nextDouble() < rate;
        double value =
            switch (kind) {
              case 0 -> unit * (Math.sin(i / 7.0) + 0.1 * random.nextGaussian());
              case 1 -> unit;
              case 2 -> unit * (1 + slight * random.nextGaussian());
              case 3 -> event ? 1 : 0;
              case 4 -> event ? random.nextInt(1, 50) : 0;
              case 5 -> unit * Math.exp(3 * random.nextGaussian());
              case 6 -> i;
              case 7, 8 -> table[i][source];
              case 9 -> table[i][source] * (1 + slight * random.nextGaussian());
              case 10 -> table[i][source] * (event ? 1.5 : 1);
              default -> table[i][source] + table[i][j - 1];
            };
        table[i][j] = random.nextDouble() < gaps ? Double.NaN : value;
      }
    }
    return table;
  }
}
