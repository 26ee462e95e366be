package sparkrpca.batch.solvers;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Convergence;
import sparkrpca.batch.Solver;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Robust;

/**
 * Batch IRLS (Rontogiannis, Giampouras and Koutroumbas, "Online reweighted least squares robust
 * PCA", Algorithm 1) and RAIRLS (Giampouras, Rontogiannis and Koutroumbas, "Robust PCA via
 * alternating iteratively reweighted low-rank matrix factorization"). They differ in the S step.
 *
 * <p>The stationary points are the papers'; the way there is not. The factors are kept in balanced
 * SVD form, where the reweighted ridge steps are one step of subspace iteration and a shrinking of
 * each singular value. The rank grows from zero as probes rise out of the noise, so that outliers
 * are cut before they can become components. Lambda and mu follow the noise, and a row or column of
 * mostly outliers gets a wider cut and a lower weight, so that it can heal and cannot harm. Once
 * that start has settled, IRLS's soft S step and any weights that the user set take over, with no
 * widening: from the outset, a soft step would let outliers that form a pattern in as components.
 */
final class IrlsSolver {
  /** A component must stand this far over the noise edge, which chance passes only narrowly. */
  private static final double EDGE_MARGIN = 1.3;

  /** The margin where the edge is judged without the candidates' own energy. */
  private static final double GAP_MARGIN = 2;

  /** Cuts in noise deviations: each keeps about 95% of least squares' efficiency on clean data. */
  private static final double SOFT_CUT = 1.4;

  private static final double HARD_CUT = 2;

  /** Iteration stops when a pass moves the fit by this share of the error that noise gives it. */
  private static final double SETTLED_MOVE = 0.1;

  /** The noise and the strongest probe have settled when a pass changes them by under this. */
  private static final double SETTLED_SHARE = 0.03;

  /** While residuals shrink to this share in a pass, what is left in them is not yet structure. */
  private static final double FALLING = 0.8;

  private static final double NEAR_SHARE = 0.15;

  /** Moves that shrink more slowly than this are a drift among equally good fits. */
  private static final double CREEP_RATE = 0.95;

  /** A drift is left alone once its moves are within this many tolerances. */
  private static final double CREEP_ALLOWANCE = 4;

  private static final int FIRST_PROBES = 12;
  private static final int LEAST_PROBES = 4;

  private final Blocks blocks;
  private final MatrixStatistics survey;
  private final BatchSettings settings;
  private final SplittableRandom random;
  private final int maxRank;

  private Factors factors;
  private double[] kept = new double[0];
  private double sigma;
  private double cut;
  private double singularCut;
  private double strongestProbe;
  private double lastMove = Double.POSITIVE_INFINITY;
  private boolean grew = true;

  /** Whether the start is over, and the paper's own objective is being minimised. */
  private boolean polishing;

  IrlsSolver(Blocks blocks, MatrixStatistics survey, BatchSettings settings) {
    this.blocks = blocks;
    this.survey = survey;
    this.settings = settings;
    random = new SplittableRandom(settings.seed());
    maxRank = Math.min(settings.rankBound(), Math.max(1, survey.fullRank() - 1));
    sigma = survey.typical;
    cut = HARD_CUT * sigma;
    factors = Factors.start(Math.min(FIRST_PROBES, maxRank + LEAST_PROBES), uniform(cut), random);
  }

  Solution solve() {
    boolean ownWeights =
        settings.solver() == Solver.IRLS || settings.lambda() > 0 || settings.mu() > 0;
    int iterations = 0;
    boolean converged = false;
    while (!converged && iterations < settings.maxIterations()) {
      iterations++;
      converged = iterate();
      if (ownWeights && !polishing && (converged || iterations >= settings.maxIterations() / 2)) {
        polishing = true;
        converged = false;
        cut = nextCut();
        factors = factors.reframe(factors.frame().length, uniform(cut), random);
      }
    }
    Solution.Measured result = Solution.measure(blocks, survey, factors, new StepLoss(cut, hard()));
    double lambda =
        settings.lambda() > 0 ? settings.lambda() : Robust.lambdaRemoving(singularCut * cut);
    double penalty = Arrays.stream(result.spectrum().values()).map(x -> Math.sqrt(2 * x)).sum();
    double objective = result.loss() + lambda * penalty;
    return result.finish(
        new Convergence(iterations, converged, objective, lambda, hard() ? cut * cut : cut));
  }

  /** Half the square within the cut; beyond it, of what is left once S has taken its part. */
  private record StepLoss(double cut, boolean redescending) implements Solution.Loss {
    @Override
    public double of(double size) {
      if (size <= cut) {
        return size * size / 2;
      }
      double left = cut / size * cut;
      return redescending ? left * left / 2 + cut * cut - left * left : cut * (size - cut / 2);
    }
  }

  /** Makes one pass, and tells whether it changed nothing that matters. */
  private boolean iterate() {
    int rank = factors.rank();
    IrlsPass.Totals totals =
        blocks.advance(
            new IrlsPass(
                factors,
                factors.loadings(),
                kept,
                cut,
                !polishing,
                hard() && rank > 0,
                survey.sampledColumns()));
    Spectrum spectrum = totals.sketch.spectrum();
    double newSigma = survey.noise(totals.residuals, rank);
    boolean falling = newSigma < FALLING * sigma;
    boolean calm = Math.abs(newSigma - sigma) <= SETTLED_SHARE * sigma;
    // Near the end the noise and the cut can chase each other; half steps stop that.
    sigma = Math.abs(newSigma - sigma) < NEAR_SHARE * sigma ? (sigma + newSigma) / 2 : newSigma;

    int newRank = chooseRank(spectrum, totals, calm, !polishing && (grew || !falling));
    grew = newRank > rank;
    double[] values = new double[newRank];
    Arrays.setAll(values, k -> shrink(spectrum.values()[k]));
    double probe = newRank < spectrum.values().length ? spectrum.values()[newRank] : 0;
    boolean rising =
        newRank < maxRank
            && probe > (1 + SETTLED_SHARE) * strongestProbe
            && probe > singularCut / 2;
    strongestProbe = probe;
    double move = Math.sqrt(totals.movement + squaredTurn(spectrum, values));
    boolean creeping = settings.tolerance() == 0 && move > CREEP_RATE * lastMove;
    lastMove = move;
    boolean still = move <= tolerance(values) * (creeping ? CREEP_ALLOWANCE : 1);

    kept = new double[newRank];
    Arrays.setAll(kept, k -> values[k] / spectrum.values()[k]);
    cut = nextCut();
    boolean exhausted = newRank > rank && newRank + 1 >= factors.frame().length;
    // A probe that stands out, and only waits for the fit to calm, is kept.
    int waiting = Math.max(0, spectrum.countAbove(singularCut) - newRank);
    int probes =
        exhausted
            ? newRank
            : waiting + Math.max(LEAST_PROBES, Math.min(newRank - rank, FIRST_PROBES));
    int size = Math.min(newRank + probes, maxRank + LEAST_PROBES);
    double[] before = factors.units();
    double[] after = columnCuts(totals);
    // A column that lags has little weight, so its own moves hardly show.
    boolean healing =
        IntStream.range(0, after.length)
            .anyMatch(j -> after[j] > cut && after[j] < (1 - SETTLED_SHARE) * before[j]);
    factors = spectrum.keep(values, before).reframe(size, after, random);
    return calm && newRank == rank && !rising && still && !healing;
  }

  /** Counts the components that stand out of the noise, and sets the cut that the penalty makes. */
  private int chooseRank(Spectrum spectrum, IrlsPass.Totals totals, boolean calm, boolean mayGrow) {
    if (polishing && settings.lambda() > 0) {
      singularCut = 1.5 * Math.pow(settings.lambda(), 2.0 / 3) / cut;
      return Math.min(maxRank, spectrum.countAbove(singularCut));
    }
    int rank = Math.min(factors.rank(), spectrum.values().length);
    int most = mayGrow ? Math.min(maxRank, spectrum.values().length) : rank;
    double floor = survey.noiseEdge(survey.noiseFloor() / cut);
    double[] edges = new double[most + 1];
    double energy = totals.energy();
    double edge = totals.noiseEdge();
    double left = 1;
    for (int r = 0; r <= most; r++) {
      if (r > rank) {
        left = Math.max(0, left - Math.pow(spectrum.values()[r - 1], 2) / energy);
      }
      edges[r] = Math.max(floor, edge * Math.sqrt(left) / survey.shrinkage(Math.max(r, rank)));
    }
    int chosen = Math.min(most, spectrum.countAbove(EDGE_MARGIN * edges[rank]));
    // While the factors move, their own error looks like further components of about that size.
    chosen = Math.min(chosen, Math.max(rank, spectrum.countAbove(Math.sqrt(totals.movement))));
    // Components that hold most of the energy raise the edge over themselves; a gap shows them.
    for (int r = rank + 1; calm && chosen == rank && r <= most; r++) {
      chosen = spectrum.values()[r - 1] > GAP_MARGIN * edges[r] ? r : chosen;
    }
    singularCut = EDGE_MARGIN * Math.min(edges[rank], edges[chosen]);
    // Where the noise is known, far larger residuals are structure, however evenly it is spread.
    if (survey.exceedsNoise(sigma) && chosen <= rank && most > 0) {
      chosen = calm ? Math.min(most, rank + 1) : rank;
      singularCut = Math.min(singularCut, spectrum.values()[Math.max(0, chosen - 1)] / GAP_MARGIN);
    }
    return chosen;
  }

  /** The fixed point of the reweighted ridge on a singular value s: x = s - lambda / sqrt(2 x). */
  private double shrink(double value) {
    double lambda = Robust.lambdaRemoving(singularCut);
    double shrunk = value;
    for (int round = 0; round < 50; round++) {
      shrunk = value - lambda / Math.sqrt(2 * shrunk);
    }
    return shrunk;
  }

  /** The squared change of the low-rank part that comes from its short side leaving its span. */
  private double squaredTurn(Spectrum spectrum, double[] values) {
    double sum = 0;
    for (int k = 0; k < values.length; k++) {
      double[] outside = spectrum.frame()[k].clone();
      for (int old = 0; old < factors.rank(); old++) {
        double[] column = factors.frame()[old];
        Kernels.BEST.axpy(-Kernels.BEST.dot(column, outside), column, outside);
      }
      sum += values[k] * values[k] * Kernels.BEST.dot(outside, outside);
    }
    return sum;
  }

  private double tolerance(double[] values) {
    if (settings.tolerance() > 0) {
      return settings.tolerance() * Math.sqrt(Kernels.BEST.dot(values, values));
    }
    return SETTLED_MOVE
        * sigma
        / cut
        * Math.sqrt(values.length * (double) (survey.length + survey.width()));
  }

  private double nextCut() {
    if (polishing && settings.mu() > 0) {
      return hard() ? Math.sqrt(settings.mu()) : settings.mu();
    }
    return (hard() ? HARD_CUT : SOFT_CUT) * sigma;
  }

  private double[] columnCuts(IrlsPass.Totals totals) {
    double[] cuts = uniform(cut);
    for (int j = 0; !polishing && j < cuts.length; j++) {
      // Of a few values, some subset always fits closely, so fewer of them may be cut.
      long observed = (long) Math.max(1, survey.observedInColumn[j]);
      double spare = Math.max(0.5, MatrixStatistics.freedom(2 * kept.length, observed));
      double load = totals.columnLoads[j] / (observed * spare);
      cuts[j] = Math.max(cut, IrlsPass.nextCut(factors.units()[j], load));
    }
    return cuts;
  }

  private double[] uniform(double value) {
    double[] values = new double[survey.width()];
    Arrays.fill(values, value);
    return values;
  }

  private boolean hard() {
    return !polishing || settings.solver() == Solver.RAIRLS;
  }
}
