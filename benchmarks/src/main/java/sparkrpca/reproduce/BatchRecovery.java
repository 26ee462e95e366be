package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.List;
import java.util.function.IntFunction;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Solver;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.reproduce.support.Run;

/** The batch solvers on planted matrices: the RAIRLS paper's Tables 1 and 2, and exact recovery. */
final class BatchRecovery {
  /** A row of the RAIRLS paper's tables. */
  private record Published(int size, double error, double supportF, double seconds) {}

  private static final List<Published> PUBLISHED =
      List.of(
          new Published(
              /* size= */ 500, /* error= */ 0.052, /* supportF= */ 0.845, /* seconds= */ 5.66),
          new Published(
              /* size= */ 1000, /* error= */ 0.037, /* supportF= */ 0.848, /* seconds= */ 27.24));

  private record Result(int rank, double error, double supportF, int iterations, double seconds) {}

  private BatchRecovery() {}

  static void rairls(Run run) {
    MarkdownTable table =
        new MarkdownTable(
            "The RAIRLS simulation: rank 10, 20% outliers, noise of variance 0.25",
            "size", "method", "rank", "relative error", "support F", "seconds");
    for (Published paper : PUBLISHED) {
      table.row(paper.size, "the paper", 10, paper.error, paper.supportF, fixed(paper.seconds, 2));
      IntFunction<PlantedMatrix> matrices =
          seed -> PlantedMatrix.rairlsExperiment(paper.size, seed);
      for (Solver solver : Solver.values()) {
        BatchSettings settings = BatchSettings.DEFAULTS.withSolver(solver).withMaxRank(20);
        List<Result> results =
            Run.repeat(
                run.trials(/* usual= */ 2, /* papers= */ 10),
                seed -> solve(matrices.apply(seed), settings));
        double error = Run.mean(results, Result::error);
        double rank = Run.mean(results, Result::rank);
        table.row(
            paper.size,
            solver.label(),
            fixed(rank, 0),
            error,
            Run.mean(results, Result::supportF),
            fixed(Run.mean(results, Result::seconds), 2));
        if (solver == Solver.RAIRLS) {
          run.check(
              "rairls finds rank 10 and an error under " + paper.error + " at size " + paper.size,
              "rank " + fixed(rank, 1) + ", " + fixed(error, 3),
              rank == 10 && error <= paper.error);
          double supportF = Run.mean(results, Result::supportF);
          run.report(
              "rairls has a support F of " + paper.supportF + " at size " + paper.size,
              fixed(supportF, 3),
              supportF >= paper.supportF);
        }
      }
      table.row(
          paper.size, "the best cut of the true residuals", "", "", bestF(matrices.apply(0)), "");
    }
    table.print();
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
