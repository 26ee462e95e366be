package sparkrpca.methods;

import java.util.List;
import sparkrpca.Internal;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Solver;
import sparkrpca.online.Option;
import sparkrpca.online.TrackerSettings;

/** The batch solvers, for entry points that take them and the trackers under one option. */
@Internal
public final class Solvers {
  private static final Option LAMBDA = Option.positive("lambda", "the paper's lambda");
  private static final Option MU = Option.positive("mu", "the paper's mu");
  private static final Option TOLERANCE = Option.positive("tolerance", "of convergence");
  private static final Option MAX_ITERATIONS =
      Option.count("maxIter", 1, Integer.MAX_VALUE, "the bound on the passes over the data");
  private static final List<String> OPTIONS =
      List.of(LAMBDA.name(), MU.name(), TOLERANCE.name(), MAX_ITERATIONS.name());

  private Solvers() {}

  /** Whether a method's name is a batch solver's. */
  public static boolean includes(String method) {
    return Solver.labels().contains(method);
  }

  /** A batch solver's settings from a method's name and options. */
  public static BatchSettings settings(TrackerSettings named) {
    for (String name : named.options().keySet()) {
      if (!OPTIONS.contains(name)) {
        throw new IllegalArgumentException(
            "%s has no option '%s'; it takes %s"
                .formatted(named.method(), name, String.join(", ", OPTIONS)));
      }
    }
    return new BatchSettings(
        Solver.named(named.method()),
        named.maxRank(),
        LAMBDA.number(named).orElse(0),
        MU.number(named).orElse(0),
        MAX_ITERATIONS.whole(named, BatchSettings.DEFAULTS.maxIterations()),
        TOLERANCE.number(named).orElse(0),
        named.seed());
  }
}
