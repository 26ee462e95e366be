package sparkrpca.batch;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.Limits;

/**
 * Which batch solver to run, and how. A number left at 0 is chosen from the data.
 *
 * @param solver the method
 * @param maxRank the bound on the rank (the papers' d); if unset, 200, and in pictures the rank
 *     ends at the last component that is as broad as a change of light
 * @param lambda the weight of the low-rank penalty; for PCP and its variants, of the sparse part
 * @param mu the weight of the sparse penalty; for PCP and its variants, the first penalty on the
 *     constraint
 * @param maxIterations the bound on the passes over the data
 * @param tolerance stop when a pass changes the low-rank part by this share of its norm (PCP: when
 *     the constraint holds to this share of the data's); if unset, stop at the noise level
 * @param seed of the random start
 */
public record BatchSettings(
    Solver solver,
    int maxRank,
    double lambda,
    double mu,
    int maxIterations,
    double tolerance,
    long seed)
    implements Serializable {

  /** Self-tuning RAIRLS. */
  public static final BatchSettings DEFAULTS = new BatchSettings(Solver.RAIRLS, 0, 0, 0, 200, 0, 0);

  private static final int DEFAULT_MAX_RANK = 200;

  public BatchSettings {
    if (maxRank != 0) {
      Limits.checkRank(maxRank);
    }
    checkWeight("lambda", lambda);
    checkWeight("mu", mu);
    checkWeight("tolerance", tolerance);
    if (maxIterations < 1) {
      throw new IllegalArgumentException(
          "the iteration limit is " + maxIterations + "; it must be at least 1");
    }
  }

  public BatchSettings withSolver(Solver value) {
    return new BatchSettings(value, maxRank, lambda, mu, maxIterations, tolerance, seed);
  }

  public BatchSettings withMaxRank(int value) {
    return new BatchSettings(solver, value, lambda, mu, maxIterations, tolerance, seed);
  }

  public BatchSettings withLambda(double value) {
    return new BatchSettings(solver, maxRank, value, mu, maxIterations, tolerance, seed);
  }

  public BatchSettings withMu(double value) {
    return new BatchSettings(solver, maxRank, lambda, value, maxIterations, tolerance, seed);
  }

  public BatchSettings withMaxIterations(int value) {
    return new BatchSettings(solver, maxRank, lambda, mu, value, tolerance, seed);
  }

  public BatchSettings withTolerance(double value) {
    return new BatchSettings(solver, maxRank, lambda, mu, maxIterations, value, seed);
  }

  public BatchSettings withSeed(long value) {
    return new BatchSettings(solver, maxRank, lambda, mu, maxIterations, tolerance, value);
  }

  @Internal
  public int rankBound() {
    return maxRank == 0 ? DEFAULT_MAX_RANK : maxRank;
  }

  private static void checkWeight(String name, double value) {
    if (!(value >= 0 && Double.isFinite(value))) {
      throw new IllegalArgumentException(
          name + " is " + value + "; it must be above 0, or 0 to choose it from the data");
    }
  }
}
