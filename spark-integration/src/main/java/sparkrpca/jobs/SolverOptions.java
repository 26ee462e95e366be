package sparkrpca.jobs;

import java.util.List;
import sparkrpca.Internal;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Solver;
import sparkrpca.methods.Trackers;
import sparkrpca.online.Option;
import sparkrpca.online.TrackerSettings;

/** Reads a command's {@code --method} and {@code --option}s where they name a batch solver. */
@Internal
public final class SolverOptions {
  private static final Option LAMBDA = Option.positive("lambda", "the paper's lambda");
  private static final Option MU = Option.positive("mu", "the paper's mu");
  private static final Option ITERATIONS =
      Option.count("maxIter", 1, Integer.MAX_VALUE, "the bound on the iterations");
  private static final Option TOLERANCE = Option.share("tol", "the relative tolerance");

  private SolverOptions() {}

  /** Whether a method is a batch solver rather than an online one. Refuses one that is neither. */
  public static boolean isSolver(String method) {
    if (!Solver.labels().contains(method) && !Trackers.names().contains(method)) {
      throw new IllegalArgumentException(
          "there is no method '%s'; the online ones are %s, and the batch ones %s"
              .formatted(
                  method, String.join(", ", Trackers.names()), String.join(", ", Solver.labels())));
    }
    return Solver.labels().contains(method);
  }

  /** The solver's settings. Refuses an option that it lacks, or a value out of range. */
  public static BatchSettings settings(TrackerSettings given) {
    Option.check(List.of(LAMBDA, MU, ITERATIONS, TOLERANCE), given);
    return BatchSettings.DEFAULTS
        .withSolver(Solver.named(given.method()))
        .withMaxRank(given.maxRank())
        .withSeed(given.seed())
        .withLambda(LAMBDA.number(given).orElse(0))
        .withMu(MU.number(given).orElse(0))
        .withMaxIterations(ITERATIONS.whole(given, BatchSettings.DEFAULTS.maxIterations()))
        .withTolerance(TOLERANCE.number(given).orElse(0));
  }
}
