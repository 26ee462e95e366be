package sparkrpca.batch.solvers;

import java.util.Arrays;
import java.util.SplittableRandom;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Convergence;
import sparkrpca.batch.blocks.Blocks;

/**
 * Principal component pursuit (Candes, Li, Ma and Wright, "Robust principal component analysis?")
 * by the inexact augmented Lagrangian method: minimise |L|_* + lambda |S|_1 subject to L + S = Y on
 * the observed entries. Singular values are thresholded through a warm-started partial SVD.
 *
 * <p>Other {@link Penalty}s in the two places give WNNM (Gu, Xie, Meng, Zuo, Feng and Zhang,
 * "Weighted nuclear norm minimization and its applications to low level vision"), and (S+L)1/2 and
 * (S+L)2/3 (Shang, Cheng, Liu, Luo and Lin, "Bilinear factor matrix norm minimization for robust
 * PCA"). The last two penalise the singular values here, which their paper proves equal to its
 * penalties on two factors.
 *
 * <p>On noisy data the exact solution spends most of its rank on the noise. So unless a tolerance
 * is set, iteration ends when all that still enters is noise, and components that do not stand out
 * of it are dropped.
 */
final class PursuitSolver {
  private static final double TOLERANCE = 1e-7;

  /** The penalty starts at this over |Y|_2, and grows by {@link #GROWTH} in each iteration. */
  private static final double FIRST_PENALTY = 1.25;

  private static final double GROWTH = 1.5;

  /** Entries beyond this many typical ones are clipped for |Y|_2, or one spike would set it. */
  private static final double GROSS = 30;

  /** While there is structure left to fit, residuals shrink faster than this per iteration. */
  private static final double STALLED = 0.9;

  /** A component must stand this far over the noise edge to be kept. */
  private static final double EDGE_MARGIN = 1.3;

  /** The components above the noise have settled when an iteration adds less than this share. */
  private static final double SETTLED = 0.02;

  /** The multiplier sums past residuals, so a component enters at this many times its size. */
  private static final double ENTRY = GROWTH / (GROWTH - 1);

  /** Under this width the usual lambda moves ordinary large entries of L into S. */
  private static final double NARROW = 80;

  private static final int PROBES = 10;

  private final Blocks blocks;
  private final MatrixStatistics survey;
  private final BatchSettings settings;
  private final SplittableRandom random;
  private final int maxRank;
  private final double[] units;
  private final Penalty onValues;
  private final Penalty onEntries;

  PursuitSolver(
      Blocks blocks,
      MatrixStatistics survey,
      BatchSettings settings,
      Penalty onValues,
      Penalty onEntries) {
    this.onValues = onValues;
    this.onEntries = onEntries;
    this.blocks = blocks;
    this.survey = survey;
    this.settings = settings;
    random = new SplittableRandom(settings.seed());
    maxRank = Math.min(settings.rankBound(), survey.fullRank());
    units = new double[survey.width()];
    Arrays.fill(units, survey.typical);
  }

  Solution solve() {
    double unit = survey.typical;
    // The iteration measures in typical entries, and lambda and mu are given in the data's units.
    double lambdaUnit = Math.pow(unit, onValues.power - onEntries.power);
    double muUnit = Math.pow(unit, onValues.power - 2);
    double lambda = settings.lambda() > 0 ? settings.lambda() / lambdaUnit : usualLambda();
    double tolerance = settings.tolerance() > 0 ? settings.tolerance() : TOLERANCE;

    Factors factors = Factors.start(PROBES, units, random);
    PursuitPass.Totals totals = pass(factors, 0, Penalty.ABSOLUTE, GROSS);
    double norm = Math.sqrt(totals.squaredGap);
    Spectrum spectrum = refine(totals.sketch.spectrum(), PROBES);
    double top = spectrum.values().length == 0 ? 1 : spectrum.values()[0];
    double weight =
        settings.mu() > 0 ? muUnit / settings.mu() : onValues.weight(top / FIRST_PENALTY);
    double mu = muUnit / weight;
    factors = spectrum.keep(new double[0], units).reframe(PROBES, units, random);

    double sigma = Double.POSITIVE_INFINITY;
    double signal = 0;
    int iterations = 0;
    boolean converged = false;
    while (!converged && iterations < settings.maxIterations()) {
      double threshold = onValues.cut(weight);
      totals =
          pass(
              factors,
              iterations++ == 0 ? 0 : 1 / GROWTH,
              onEntries,
              onEntries.cut(lambda * weight));
      spectrum = widen(totals.sketch.spectrum(), factors.frame().length, threshold);
      double lastSigma = sigma;
      sigma = survey.noise(totals.residuals, factors.rank()) / unit;
      double edge = survey.noiseEdge(sigma);
      double[] all = shrink(spectrum, threshold, 0);
      double[] strong = shrink(spectrum, threshold, EDGE_MARGIN * edge);
      double lastSignal = signal;
      signal = Arrays.stream(strong).sum();

      boolean stalled = sigma > STALLED * lastSigma && signal <= (1 + SETTLED) * lastSignal;
      boolean fitsNoise =
          threshold < edge / ENTRY
              || (threshold < ENTRY * edge
                  && stalled
                  && all.length > strong.length
                  && strong.length > 0);
      converged =
          (settings.tolerance() == 0 && fitsNoise)
              || Math.sqrt(totals.squaredGap) <= tolerance * norm;
      double[] values = converged && settings.tolerance() == 0 ? strong : all;
      factors = spectrum.keep(values, units).reframe(values.length + PROBES, units, random);
      weight /= GROWTH;
    }
    Solution.Measured result = Solution.measure(blocks, survey, factors, onEntries::cost);
    lambda *= lambdaUnit;
    double objective =
        Arrays.stream(result.spectrum().values()).map(onValues::cost).sum()
            + lambda * result.loss();
    return result.finish(new Convergence(iterations, converged, objective, lambda, mu));
  }

  /**
   * For PCP, one over the root of the observed entries along the long side, raised for a narrow
   * matrix. The others get the power of that which keeps the cut on entries as far under the cut on
   * singular values; for WNNM it is one over the side.
   */
  private double usualLambda() {
    double observed = Math.max(1, Arrays.stream(survey.observedInColumn).sum() / survey.fullRank());
    double ratio = Math.sqrt(Math.max(1, Math.min(4, NARROW / survey.fullRank())) / observed);
    return Math.pow(ratio, 2 - onValues.power);
  }

  private PursuitPass.Totals pass(Factors factors, double carry, Penalty penalty, double cut) {
    return blocks.advance(
        new PursuitPass(factors, factors.loadings(), carry, penalty, cut, survey.sampledColumns()));
  }

  /** Doubles the frame until it reaches below the threshold. */
  private Spectrum widen(Spectrum found, int size, double threshold) {
    int most = Math.min(survey.width(), maxRank + PROBES);
    if (size >= most || found.countAbove(threshold) < size - PROBES / 2) {
      return found;
    }
    int wider = Math.min(most, 2 * size);
    return widen(refine(found, wider), wider, threshold);
  }

  private Spectrum refine(Spectrum found, int size) {
    Factors frame = found.keep(new double[0], units).reframe(size, units, random);
    return blocks.advance(new PursuitPass.Refinement(frame)).sketch.spectrum();
  }

  /** The singular values after their step, as far as they stay above the least worth keeping. */
  private double[] shrink(Spectrum spectrum, double threshold, double least) {
    return Arrays.stream(spectrum.values())
        .map(value -> value - onValues.pull(value, threshold))
        .filter(value -> value > least)
        .limit(maxRank)
        .toArray();
  }
}
