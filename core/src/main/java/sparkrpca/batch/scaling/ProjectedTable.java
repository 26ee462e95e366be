package sparkrpca.batch.scaling;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkrpca.batch.blocks.Workers;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Leverages;
import sparkrpca.linalg.Subspace;

/**
 * The {@link Projection.Result} of each row of a table, as one array for each component or feature.
 *
 * <p>Most rows keep all their values, and those are solved together in loops down the columns. Only
 * a row with a gap or a surprise takes the {@link Projection}'s search.
 */
final class ProjectedTable {
  /** A feature of less leverage, such as a constant, moves no fit by more than rounding. */
  private static final double IDLE_LEVERAGE = 1e-24;

  final double[][] coefficients;
  final double[][] lowRank;
  final double[][] predicted;
  final double[][] surprises;
  final boolean[] explained;

  /** Of columns as a {@link Scaling} gives them. */
  ProjectedTable(
      double[][] columns,
      Subspace subspace,
      Projection.Deviations deviations,
      double cut,
      Workers workers) {
    int count = columns[0].length;
    double[][] basis = subspace.basis();
    Leverages leverages = Leverages.of(subspace);
    coefficients = new double[basis.length][count];
    lowRank = new double[columns.length][count];
    predicted = new double[columns.length][count];
    surprises = new double[columns.length][count];
    explained = new boolean[count];
    Arrays.fill(explained, true);
    workers.forEach(
        basis.length,
        (worker, k) -> {
          for (int j = 0; j < columns.length; j++) {
            if (leverages.values()[j] > IDLE_LEVERAGE) {
              Kernels.BEST.axpy(
                  leverages.shrinkage()[k] * basis[k][j], columns[j], coefficients[k]);
            }
          }
        });
    workers.forEach(
        columns.length,
        (worker, j) -> {
          for (int k = 0; k < basis.length; k++) {
            Kernels.BEST.axpy(basis[k][j], coefficients[k], lowRank[j]);
          }
          keepAll(j, columns[j], leverages.values()[j], subspace.noise());
          doubt(j, deviations, cut);
        });
    int[] doubted = IntStream.range(0, count).filter(i -> !explained[i]).toArray();
    Projection projection = new Projection(subspace);
    workers.forEach(
        doubted.length,
        (worker, d) -> {
          double[] row = new double[columns.length];
          for (int j = 0; j < row.length; j++) {
            row[j] = columns[j][doubted[d]];
          }
          set(doubted[d], projection.project(row, deviations, cut));
        });
  }

  /** The mean over rows that kept most of their values; a wild row's place means nothing. */
  double typicalMean(double[] values) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (explained[i]) {
        sum += values[i];
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  private void keepAll(int feature, double[] values, double leverage, double noise) {
    double variance = Projection.keptVariance(leverage);
    double gain = 1 / variance;
    double deviation = noise * Math.sqrt(variance);
    double[] fit = lowRank[feature];
    double[] others = predicted[feature];
    double[] surprise = surprises[feature];
    for (int i = 0; i < values.length; i++) {
      double residual = values[i] - fit[i];
      surprise[i] = residual / deviation;
      others[i] = values[i] - residual * gain;
    }
  }

  /** Marks the rows in which a feature surprises, or in which a gap has spoilt its fit. */
  private void doubt(int feature, Projection.Deviations deviations, double cut) {
    double[] fit = lowRank[feature];
    double[] others = predicted[feature];
    double[] surprise = surprises[feature];
    for (int i = 0; i < fit.length; i++) {
      if (Double.isNaN(surprise[i])) {
        others[i] = fit[i];
      }
      if (Double.isNaN(fit[i]) || Math.abs(surprise[i]) > cut * deviations.at(feature, others[i])) {
        explained[i] = false;
      }
    }
  }

  private void set(int row, Projection.Result result) {
    for (int k = 0; k < coefficients.length; k++) {
      coefficients[k][row] = result.coefficients()[k];
    }
    for (int j = 0; j < lowRank.length; j++) {
      lowRank[j][row] = result.lowRank()[j];
      predicted[j][row] = result.predicted()[j];
      surprises[j][row] = result.surprises()[j];
    }
    explained[row] = result.explained();
  }
}
