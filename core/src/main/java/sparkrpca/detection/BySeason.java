package sparkrpca.detection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Seasonal;
import sparkrpca.batch.Split;
import sparkrpca.detection.measures.Range;
import sparkrpca.detection.measures.Series;

/**
 * Judges each value by the other seasons of its column.
 *
 * @param first where the judged rows begin in each series, which may open with a reference
 */
record BySeason(List<Seasonal> series, List<Band> bands, int first) implements Cells {
  /** The columns that tell where in the season the judged rows begin. */
  private static final int ALIGNING_COLUMNS = 8;

  static BySeason of(double[][] reference, double[][] rows, int period, BatchSettings solver) {
    int first =
        reference == rows
            ? 0
            : reference.length
                + Math.floorMod(phase(reference, rows, period) - reference.length, period);
    List<Seasonal.Banded> fits =
        IntStream.range(0, reference[0].length)
            .mapToObj(
                j -> {
                  double[] joined = Arrays.copyOf(Series.column(reference, j), first + rows.length);
                  Arrays.fill(joined, Math.min(first, reference.length), first, Double.NaN);
                  System.arraycopy(Series.column(rows, j), 0, joined, first, rows.length);
                  return Seasonal.banded(joined, period, solver);
                })
            .toList();
    return new BySeason(
        fits.stream().map(Seasonal.Banded::parts).toList(),
        fits.stream().map(Seasonal.Banded::band).toList(),
        first);
  }

  @Override
  public Split split(int row) {
    return new Split(
        across(series, Seasonal::lowRank, row),
        across(series, Seasonal::sparse, row),
        new double[0],
        across(series, Seasonal::scores, row));
  }

  @Override
  public Band band(int row) {
    return new Band(across(bands, Band::lower, row), across(bands, Band::upper, row));
  }

  @Override
  public BatchModel model() {
    return series.stream()
        .map(Seasonal::model)
        .max(Comparator.comparingInt(model -> model.subspace().rank()))
        .orElseThrow();
  }

  private <T> double[] across(List<T> columns, Function<T, double[]> part, int row) {
    return columns.stream().mapToDouble(column -> part.apply(column)[first + row]).toArray();
  }

  /** The point of the reference's season at which the rows fit best; on a tie, where it ends. */
  private static int phase(double[][] reference, double[][] rows, int period) {
    if (period > reference.length) {
      return reference.length;
    }
    double[] misfit = new double[period];
    for (int j = 0; j < Math.min(reference[0].length, ALIGNING_COLUMNS); j++) {
      Range range = Range.of(Series.column(reference, j));
      double[] usual = folded(range.apply(Series.column(reference, j)), period);
      double[] seen = folded(range.apply(Series.column(rows, j)), period);
      for (int shift = 0; shift < period; shift++) {
        for (int i = 0; i < period; i++) {
          double off = Math.abs(seen[i] - usual[(i + shift) % period]);
          misfit[shift] += Double.isNaN(off) ? 0 : off;
        }
      }
    }
    return IntStream.range(0, period)
        .mapToObj(step -> (reference.length + step) % period)
        .min(Comparator.comparingDouble(shift -> misfit[shift]))
        .orElseThrow();
  }

  /** The mean at each point of the season; NaN where there is no value. */
  private static double[] folded(double[] values, int period) {
    double[] sums = new double[period];
    int[] counts = new int[period];
    for (int i = 0; i < values.length; i++) {
      if (!Double.isNaN(values[i])) {
        sums[i % period] += values[i];
        counts[i % period]++;
      }
    }
    Arrays.setAll(sums, i -> sums[i] / counts[i]);
    return sums;
  }
}
