package sparkrpca.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import sparkrpca.batch.Split;
import sparkrpca.detection.measures.Level;
import sparkrpca.linalg.Gaussian;
import sparkrpca.linalg.Robust;

/**
 * The cells whose scores stand clear of their column's others. They flag a row whose one wrong
 * value is too slight to move its distance.
 *
 * <p>Where a column's noise is as the cells' model has it, the model's threshold is the limit. A
 * real metric's scores often thin out with no gap, and then the limit rises until there is one. A
 * long tail raises it too, as the threshold lets the end of such a tail through.
 */
final class Spikes {
  static final Spikes NONE = new Spikes();

  /** With this share of wild columns, the others are not trusted either. */
  private static final double WILD_SHARE = 0.25;

  /** In a wild column, a spike is this many times as high as the next peak below it. */
  private static final double CLEAR = 2;

  /**
   * The limit rises by this power of a tail's reach, which leaves a table about one false spike.
   */
  private static final double TAIL_POWER = 0.75;

  /** A score is rare in a column if under this share of the rows reach it. */
  private static final double RARE_SHARE = 0.01;

  /** A cell's score, or its score over its limit; and whether it is over what was expected. */
  private record Cell(int row, int column, double size, boolean above) {}

  private final Map<Integer, List<Cell>> byRow = new HashMap<>();

  private final Map<Integer, Double> rarities = new HashMap<>();

  private Spikes() {}

  static Spikes of(Cells cells, int rows, int columns, boolean ordered) {
    double threshold = cells.model().threshold();
    List<List<Cell>> high = new ArrayList<>();
    IntStream.range(0, columns).forEach(j -> high.add(new ArrayList<>()));
    for (int i = 0; i < rows; i++) {
      Split split = cells.split(i);
      double[] scores = split.scores();
      for (int j = 0; j < columns; j++) {
        if (scores[j] > Level.NEAR * threshold) {
          high.get(j).add(new Cell(i, j, scores[j], split.sparse()[j] > 0));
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
    double[] lower = tailFactors(cells, columns, false);
    double[] upper = tailFactors(cells, columns, true);
    Spikes spikes = new Spikes();
    for (int j = 0; j < columns; j++) {
      double clear = Math.max(common, misses[j] > allowed ? limit(peaks[j]) : threshold);
      double rare = Math.max(threshold, highest(high.get(j), (int) (RARE_SHARE * rows)));
      for (Cell cell : high.get(j)) {
        if (cell.size > rare) {
          spikes.rarities.merge(cell.row, cell.size / rare, Math::max);
        }
        double limit = Math.max(clear, threshold * (cell.above ? upper[j] : lower[j]));
        if (cell.size > limit) {
          spikes
              .byRow
              .computeIfAbsent(cell.row, row -> new ArrayList<>())
              .add(new Cell(cell.row, j, cell.size / limit, cell.above));
        }
      }
    }
    return spikes;
  }

  /** A row's highest score over its limit, or 0 if it has no spike. */
  double ratio(int row) {
    return byRow.getOrDefault(row, List.of()).stream().mapToDouble(Cell::size).max().orElse(0);
  }

  /** The most times that one of a row's scores is over what is rare in its column; at least 1. */
  double rarity(int row) {
    return rarities.getOrDefault(row, 1.0);
  }

  /** For each column, the sum of its spikes' ratios over a run of rows. */
  double[] sums(int first, int last, int columns) {
    double[] sums = new double[columns];
    for (int i = first; i <= last; i++) {
      byRow.getOrDefault(i, List.of()).forEach(cell -> sums[cell.column] += cell.size);
    }
    return sums;
  }

  /**
   * For each column, what its tail on one side puts on the threshold. A long tail may not show in
   * one column's few values, so none counts as shorter than the middle column's.
   */
  private static double[] tailFactors(Cells cells, int columns, boolean above) {
    double[] tails = IntStream.range(0, columns).mapToDouble(j -> cells.tail(j, above)).toArray();
    double middle = Robust.select(tails.clone(), columns, (columns - 1) / 2);
    return Arrays.stream(tails).map(tail -> Math.pow(Math.max(tail, middle), TAIL_POWER)).toArray();
  }

  /** The highest score once some are passed over, or 0 if there are no more. */
  private static double highest(List<Cell> cells, int passed) {
    double[] sizes = cells.stream().mapToDouble(Cell::size).sorted().toArray();
    return passed < sizes.length ? sizes[sizes.length - 1 - passed] : 0;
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
