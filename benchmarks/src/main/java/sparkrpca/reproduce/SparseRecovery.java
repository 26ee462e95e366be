package sparkrpca.reproduce;

import static sparkrpca.bench.MarkdownTable.fixed;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import sparkrpca.bench.MarkdownTable;
import sparkrpca.compressive.MeasurementBounds;
import sparkrpca.compressive.MeasurementOperator;
import sparkrpca.compressive.Ramsia;
import sparkrpca.compressive.Ramsia.Penalty;
import sparkrpca.datasets.PriorSimulation;
import sparkrpca.datasets.PriorSimulation.Problem;
import sparkrpca.reproduce.support.Plot;
import sparkrpca.reproduce.support.Run;

/** RAMSIA's experiment (the CORPCA paper's section IV-A and Figure 2). */
final class SparseRecovery {
  private static final double[] MEASUREMENTS = {70, 100, 130, 160, 200, 250, 300, 350, 400, 450};
  private static final int CLAIMED_MEASUREMENTS = 130;

  private record Solver(String name, Penalty penalty, int priors) {
    /** The paper gives none for Modified-CS. */
    String bound(Problem problem) {
      return switch (penalty) {
        case N_L1 ->
            fixed(
                MeasurementBounds.nl1(problem.sparse(), problem.priors().subList(0, priors), 0.8),
                0);
        case L1_L1 -> fixed(MeasurementBounds.l1l1(problem.sparse(), problem.priors().get(0)), 0);
        case L1 -> fixed(MeasurementBounds.l1(problem.sparse().length, 128), 0);
        case MODIFIED_CS -> "";
      };
    }

    boolean recovers(Problem problem, MeasurementOperator operator) {
      float[] found =
          Ramsia.DEFAULTS
              .withPenalty(penalty)
              .recover(
                  operator,
                  operator.measure(problem.sparse()),
                  problem.priors().subList(0, priors));
      return PriorSimulation.recovered(problem.sparse(), found);
    }
  }

  private static final List<Solver> SOLVERS =
      List.of(
          new Solver("n-l1, 3 priors", Penalty.N_L1, 3),
          new Solver("n-l1, 2 priors", Penalty.N_L1, 2),
          new Solver("n-l1, 1 prior", Penalty.N_L1, 1),
          new Solver("l1-l1", Penalty.L1_L1, 1),
          new Solver("modified-cs", Penalty.MODIFIED_CS, 1),
          new Solver("l1", Penalty.L1, 0));

  private SparseRecovery() {}

  static void run(Run run) {
    int trials = run.trials(/* usual= */ 10, /* papers= */ 100);
    MarkdownTable table =
        new MarkdownTable(
            "RAMSIA: measurements that recover 128 non-zeros of 1,000 in 90% of trials",
            "solver",
            "priors off in 64 places",
            "the paper's bound",
            "priors off in 256 places",
            "the paper's bound");
    Plot plot = Plot.linear("RAMSIA, priors off in 64 places", "measurements", "share recovered");
    Map<String, Double> recovered = new HashMap<>();
    for (Solver solver : SOLVERS) {
      List<Object> cells = new ArrayList<>(List.of(solver.name));
      for (int differences : List.of(64, 256)) {
        double[] shares =
            Arrays.stream(MEASUREMENTS)
                .map(m -> success(solver, "hadamard", (int) m, differences, trials))
                .toArray();
        recovered.merge(
            solver.name, Arrays.stream(shares).average().orElseThrow() / 2, Double::sum);
        cells.add(enough(shares));
        cells.add(solver.bound(PriorSimulation.problem(0, differences)));
        if (differences == 64) {
          plot.line(solver.name, MEASUREMENTS, shares);
        }
      }
      table.row(cells.toArray());
    }
    table.print();
    plot.save(run.picture("ramsia-success"));
    double ramsia = recovered.getOrDefault("n-l1, 1 prior", 0.0);
    double modified = recovered.getOrDefault("modified-cs", 1.0);
    run.check(
        "with one prior, RAMSIA recovers more of these trials than Modified-CS",
        Run.percent(ramsia) + " against " + Run.percent(modified),
        ramsia > modified);
    for (String kind : List.of("gaussian", "hadamard")) {
      double share =
          success(
              SOLVERS.get(0), kind, CLAIMED_MEASUREMENTS, /* differences= */ 64, /* trials= */ 100);
      run.check(
          "RAMSIA recovers 95% from " + CLAIMED_MEASUREMENTS + " " + kind + " measurements",
          Run.percent(share),
          share >= 0.95);
    }
  }

  private static double success(Solver solver, String kind, int m, int differences, int trials) {
    List<Boolean> results =
        Run.repeat(
            trials,
            seed ->
                solver.recovers(
                    PriorSimulation.problem(seed, differences),
                    MeasurementOperator.of(kind, 1000, m / 1000.0, -1 - seed)));
    return Run.mean(results, recovered -> recovered ? 1 : 0);
  }

  private static String enough(double[] shares) {
    for (int k = 0; k < shares.length; k++) {
      if (shares[k] >= 0.9) {
        return fixed(MEASUREMENTS[k], 0);
      }
    }
    return "over " + fixed(MEASUREMENTS[shares.length - 1], 0);
  }
}
