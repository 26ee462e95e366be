package sparkrpca.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkrpca.detection.measures.Level;
import sparkrpca.linalg.Gaussian;

/**
 * The cells whose scores stand clear of their column's others. They flag a row whose one wrong
 * value is too slight to move its distance.
 *
 * <p>Where a column's noise is as the cells' model has it, the model's threshold is the limit. A
 * real metric's scores often thin out with no gap, and then the limit rises until there is one.
 */
final class Spikes {
  static final Spikes NONE = new Spikes();

  /** With this share of wild columns, the others are not trusted either. */
  private static final double WILD_SHARE = 0.25;

  /** In a wild column, a spike is this many times as high as the next peak below it. */
  private static final double CLEAR = 2;

  /** A cell's score, or its score over its limit. */
  private record Cell(int row, int column, double size) {}

  private final Map<Integer, List<Cell>> byRow = new HashMap<>();

  private Spikes() {}

  static Spikes of(Cells cells, int rows, int columns, boolean ordered) {
    double threshold = cells.model().threshold();
    List<List<Cell>> high = new ArrayList<>();
    IntStream.range(0, columns).forEach(j -> high.add(new ArrayList<>()));
    for (int i = 0; i < rows; i++) {
      double[] scores = cells.split(i).scores();
      for (int j = 0; j < columns; j++) {
        if (scores[j] > Level.NEAR * threshold) {
          high.get(j).add(new Cell(i, j, scores[j]));
        }
      }
    }
    double allowed = Level.CHANCE_MISSES + 2 * rows * Gaussian.tails(Level.NEAR * threshold);
    double[][] peaks = new double[columns][];
    Arrays.setAll(peaks, j -> peaks(high.get(j), ordered ? Level.GAP_ROWS : 0));
    double[] misses = new double[columns];
    Arrays.setAll(misses, j -> high.get(j).stream().filter(c -> c.size <= threshold).count());
    double common =
        Arrays.stream(misses).filter(m -> m > allowed).count() > WILD_SHARE * columns
            ? limit(Arrays.stream(peaks).flatMapToDouble(Arrays::stream).sorted().toArray())
            : threshold;
    Spikes spikes = new Spikes();
    for (int j = 0; j < columns; j++) {
      double limit = Math.max(common, misses[j] > allowed ? limit(peaks[j]) : threshold);
      for (Cell cell : high.get(j)) {
        if (cell.size > limit) {
          spikes
              .byRow
              .computeIfAbsent(cell.row, row -> new ArrayList<>())
              .add(new Cell(cell.row, j, cell.size / limit));
        }
      }
    }
    return spikes;
  }

  /** A row's highest score over its limit, or 0 if it has no spike. */
  double ratio(int row) {
    return byRow.getOrDefault(row, List.of()).stream().mapToDouble(Cell::size).max().orElse(0);
  }

  /** For each column, the sum of its spikes' ratios over a run of rows. */
  double[] sums(int first, int last, int columns) {
    double[] sums = new double[columns];
    for (int i = first; i <= last; i++) {
      byRow.getOrDefault(i, List.of()).forEach(cell -> sums[cell.column] += cell.size);
    }
    return sums;
  }

  /** The highest score of each run of a column's cells, ascending. */
  private static double[] peaks(List<Cell> cells, int gap) {
    double[] peaks = new double[cells.size()];
    int count = 0;
    for (int c = 0; c < peaks.length; c++) {
      count += c == 0 || cells.get(c).row - cells.get(c - 1).row > gap ? 1 : 0;
      peaks[count - 1] = Math.max(peaks[count - 1], cells.get(c).size);
    }
    return Arrays.stream(peaks, 0, count).sorted().toArray();
  }

  /** The middle of the first clear gap among ascending peaks, or infinity. */
  private static double limit(double[] peaks) {
    for (int p = 1; p < peaks.length; p++) {
      if (peaks[p] > CLEAR * peaks[p - 1]) {
        return Math.sqrt(peaks[p] * peaks[p - 1]);
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
