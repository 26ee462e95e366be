package sparkrpca.detection;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.batch.Band;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.Seasonal;
import sparkrpca.batch.Split;

/** What is expected of each value of a table, and how far off it is. Rows count from 0. */
@Internal
public interface Cells extends Serializable {
  /** A low-rank value is NaN in a column of which nothing is known. */
  Split split(int row);

  /** The range in which each of a row's values is no anomaly. */
  Band band(int row);

  /** For its rank and convergence; of several, the one of the highest rank. */
  BatchModel model();

  /** A period that was given folds each column on its own; one that was found, a lone column. */
  static Cells of(double[][] reference, double[][] rows, Detector detector, Timing timing) {
    int columns = reference[0].length;
    if (detector.period() > 0) {
      return new BySeason(
          IntStream.range(0, columns)
              .mapToObj(j -> Arrays.stream(rows).mapToDouble(row -> row[j]).toArray())
              .map(series -> Seasonal.of(series, timing.period(), detector.solver()))
              .toList());
    }
    return new ByModel(BatchModel.fit(reference, detector.solver(), true), rows);
  }

  /** Each value is judged by the others of its row. */
  record ByModel(BatchModel model, double[][] rows) implements Cells {
    @Override
    public Split split(int row) {
      Split split = model.split(rows[row]);
      for (int j : model.absentFeatures()) {
        split.lowRank()[j] = Double.NaN;
      }
      return split;
    }

    @Override
    public Band band(int row) {
      return model.band(rows[row]);
    }
  }

  /** Each value is judged by the other seasons of its column. */
  record BySeason(List<Seasonal> series) implements Cells {
    @Override
    public Split split(int row) {
      return new Split(
          series.stream().mapToDouble(one -> one.lowRank()[row]).toArray(),
          series.stream().mapToDouble(one -> one.sparse()[row]).toArray(),
          new double[0],
          series.stream().mapToDouble(one -> one.scores()[row]).toArray());
    }

    @Override
    public Band band(int row) {
      double[] lower = new double[series.size()];
      double[] upper = new double[series.size()];
      for (int j = 0; j < lower.length; j++) {
        Seasonal one = series.get(j);
        double reach = one.model().threshold() * one.model().subspace().noise();
        lower[j] = one.lowRank()[row] - reach;
        upper[j] = one.lowRank()[row] + reach;
      }
      return new Band(lower, upper);
    }

    @Override
    public BatchModel model() {
      return series.stream()
          .map(Seasonal::model)
          .max(Comparator.comparingInt(model -> model.subspace().rank()))
          .orElseThrow();
    }
  }
}
