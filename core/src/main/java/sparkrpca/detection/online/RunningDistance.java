package sparkrpca.detection.online;

import java.util.Arrays;
import sparkrpca.detection.measures.Distance;
import sparkrpca.detection.measures.Moments;
import sparkrpca.detection.measures.Series;
import sparkrpca.state.SavedState;

/** The {@link Distance} of one view of a group of columns, learnt from rows as they come. */
final class RunningDistance {
  private static final String KIND = "running-distance";

  /** Rows up to this many times the usual distance count in full; the rest, less and less. */
  private static final double ORDINARY = 1.3;

  /** The variance that is added to the floor, times the rows over the columns. */
  private static final double DOUBT = 1;

  private final Moments ordinary;

  /** For each column, the number, mean and variance of all its values. */
  private final double[] counts;

  private final double[] means;
  private final double[] variances;
  private Distance distance;

  /** The mean logarithm of the distances of the rows learnt. */
  private double usual;

  private double learnt;

  RunningDistance(int columns) {
    ordinary = new Moments(columns);
    counts = new double[columns];
    means = new double[columns];
    variances = new double[columns];
    distance = Distance.of(ordinary, variances, 0, 0);
  }

  private RunningDistance(SavedState state, int columns) {
    ordinary = Moments.restore(state.expect(KIND).getChild("ordinary"), columns);
    counts = state.getDoubles("counts", columns).clone();
    means = state.getDoubles("means", columns).clone();
    variances = state.getDoubles("variances", columns).clone();
    distance = Distance.restore(state.getChild("distance"), columns);
    usual = state.getDouble("usual");
    learnt = state.getDouble("learnt");
  }

  double measure(double[] row) {
    return distance.measure(row, new double[row.length]);
  }

  /** Takes a row, ordinary or not, into each column's deviation. */
  void observe(double[] row) {
    for (int j = 0; j < row.length; j++) {
      if (!Double.isNaN(row[j])) {
        counts[j] = Math.min(counts[j] + 1, RunningLevel.MEMORY);
        double off = row[j] - means[j];
        means[j] += off / counts[j];
        variances[j] += (off * (row[j] - means[j]) - variances[j]) / counts[j];
      }
    }
  }

  /** Takes a row into the model of ordinary ones, as far as its distance says that it is one. */
  void learn(double[] row, double measured) {
    if (!Series.hasValues(row)) {
      return;
    }
    if (measured > 0) {
      learnt++;
      usual += (Math.log1p(measured) - usual) / RunningLevel.memory(learnt);
    }
    double share = Math.min(1, ORDINARY * Math.exp(usual) / (1 + measured));
    ordinary.add(distance.filled(row), Math.max(share * share, Double.MIN_NORMAL));
  }

  /** Puts to use what was learnt from this many rows since the last time. */
  void refresh(int rows) {
    ordinary.fade(Math.pow(1 - 1 / RunningLevel.MEMORY, rows));
    double seen = Math.max(1, Arrays.stream(counts).max().orElse(0));
    double[] deviations = Arrays.stream(variances).map(v -> Math.sqrt(Math.max(0, v))).toArray();
    distance = Distance.of(ordinary, deviations, DOUBT * counts.length / seen, Math.expm1(usual));
  }

  SavedState save() {
    return new SavedState(KIND)
        .put("ordinary", ordinary.save())
        .put("counts", counts)
        .put("means", means)
        .put("variances", variances)
        .put("distance", distance.save())
        .put("usual", usual)
        .put("learnt", learnt);
  }

  static RunningDistance restore(SavedState state, int columns) {
    return new RunningDistance(state, columns);
  }
}
