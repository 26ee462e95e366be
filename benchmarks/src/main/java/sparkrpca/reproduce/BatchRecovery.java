package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.List;
import java.util.Optional;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Solver;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.reproduce.support.Run;

/** The batch solvers on planted matrices: the RAIRLS paper's Tables 1 and 2, and exact recovery. */
final class BatchRecovery {
  /** A method's entries in the RAIRLS paper's tables. */
  private record Published(
      Solver solver, int size, double error, double supportF, double seconds) {}

  private static final List<Published> PUBLISHED =
      List.of(
          new Published(Solver.RAIRLS, 500, 0.052, 0.845, 5.66),
          new Published(Solver.WNNM, 500, 0.058, 0.842, 14.92),
          new Published(Solver.SL_HALF, 500, 0.072, 0.840, 8.42),
          new Published(Solver.SL_TWO_THIRDS, 500, 0.077, 0.839, 4.82),
          new Published(Solver.RAIRLS, 1000, 0.037, 0.848, 27.24),
          new Published(Solver.WNNM, 1000, 0.045, 0.846, 98.05),
          new Published(Solver.SL_HALF, 1000, 0.044, 0.847, 44.50),
          new Published(Solver.SL_TWO_THIRDS, 1000, 0.047, 0.846, 43.50));

  private record Result(int rank, double error, double supportF, int iterations, double seconds) {}

  private BatchRecovery() {}

  static void rairls(Run run) {
    MarkdownTable table =
        new MarkdownTable(
            "The RAIRLS simulation: rank 10, 20% outliers, noise of variance 0.25",
            "size",
            "method",
            "rank",
            "relative error",
            "support F",
            "seconds",
            "the paper: error, F, seconds");
    for (int size : List.of(500, 1000)) {
      double leastError = Double.POSITIVE_INFINITY;
      Solver best = Solver.PCP;
      for (Solver solver : Solver.values()) {
        BatchSettings settings = BatchSettings.DEFAULTS.withSolver(solver).withMaxRank(20);
        List<Result> results =
            Run.repeat(
                run.trials(/* usual= */ 2, /* papers= */ 10),
                seed -> solve(PlantedMatrix.rairlsExperiment(size, seed), settings));
        double error = Run.mean(results, Result::error);
        Optional<Published> paper =
            PUBLISHED.stream().filter(row -> row.solver == solver && row.size == size).findAny();
        table.row(
            size,
            solver.label(),
            fixed(Run.mean(results, Result::rank), 0),
            error,
            Run.mean(results, Result::supportF),
            fixed(Run.mean(results, Result::seconds), 2),
            paper
                .map(
                    row ->
                        fixed(row.error, 3)
                            + ", "
                            + fixed(row.supportF, 3)
                            + ", "
                            + fixed(row.seconds, 2))
                .orElse(""));
        paper.ifPresent(row -> judge(run, row, results));
        if (error < leastError) {
          leastError = error;
          best = solver;
        }
      }
      run.check("rairls has the least error at size " + size, best.label(), best == Solver.RAIRLS);
      double bestF = bestF(PlantedMatrix.rairlsExperiment(size, 0));
      table.row(size, "the best cut of the true residuals", "", "", bestF, "", "");
    }
    table.print();
  }

  private static void judge(Run run, Published paper, List<Result> results) {
    String name = "at size " + paper.size + ", " + paper.solver.label();
    double rank = Run.mean(results, Result::rank);
    double error = Run.mean(results, Result::error);
    run.check(name + " finds rank 10", fixed(rank, 1), rank == 10);
    String accurate = name + " has an error of at most " + paper.error;
    if (paper.solver == Solver.RAIRLS) {
      run.check(accurate, fixed(error, 3), error <= paper.error);
      double supportF = Run.mean(results, Result::supportF);
      run.report(
          name + " has a support F of " + paper.supportF,
          fixed(supportF, 3),
          supportF >= paper.supportF);
    } else {
      run.report(accurate, fixed(error, 3), error <= paper.error);
    }
  }

  static void pcp(Run run) {
    MarkdownTable table =
        new MarkdownTable(
            "Exact recovery: 500 x 500, rank 25, 5% gross errors, no noise",
            "method", "rank", "relative error", "support F", "iterations", "seconds");
    for (Solver solver : Solver.values()) {
      Result result =
          solve(PlantedMatrix.noiseless(500, 0), BatchSettings.DEFAULTS.withSolver(solver));
      String error = Run.scientific(result.error);
      table.row(
          solver.label(),
          result.rank,
          error,
          result.supportF,
          result.iterations,
          fixed(result.seconds, 2));
      run.check(
          solver.label() + " recovers rank 25 to within 1e-5",
          "rank " + result.rank + ", " + error,
          result.rank == 25 && result.error < 1e-5);
    }
    table.print();
  }

  private static Result solve(PlantedMatrix matrix, BatchSettings settings) {
    double[][] observed = matrix.observed();
    double start = Run.clock();
    Decomposition parts = Decomposition.of(observed, settings, 1);
    double seconds = Run.clock() - start;
    return new Result(
        parts.subspace().rank(),
        matrix.relativeError(parts.lowRank()),
        matrix.supportF(parts.sparse()),
        parts.convergence().iterations(),
        seconds);
  }

  /** The F of the best threshold, given the planted low-rank part itself. */
  private static double bestF(PlantedMatrix matrix) {
    int levels = 500;
    long[] outliers = new long[levels];
    long[] all = new long[levels];
    long planted = 0;
    for (int i = 0; i < matrix.rows(); i++) {
      PlantedMatrix.Row row = matrix.row(i);
      for (int j = 0; j < row.observed().length; j++) {
        int level =
            (int) Math.min(levels - 1, 100 * Math.abs(row.observed()[j] - row.lowRank()[j]));
        int outlier = row.sparse()[j] != 0 ? 1 : 0;
        all[level]++;
        outliers[level] += outlier;
        planted += outlier;
      }
    }
    double best = 0;
    long hits = 0;
    long marked = 0;
    for (int level = levels - 1; level >= 0; level--) {
      hits += outliers[level];
      marked += all[level];
      best = Math.max(best, 2.0 * hits / (marked + planted));
    }
    return best;
  }
}
