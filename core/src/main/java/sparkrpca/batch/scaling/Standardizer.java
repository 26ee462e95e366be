package sparkrpca.batch.scaling;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.batch.blocks.Workers;
import sparkrpca.batch.solvers.Solution;
import sparkrpca.batch.solvers.Spectrum;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;

/**
 * Learns each feature's centre, noise level and spread from a draw of the rows.
 *
 * <p>The solvers assume one noise level, so a feature's scale must be its noise and not its range.
 * Noise is what the other features cannot predict, which takes a fit, so as in factor analysis the
 * two alternate.
 */
@Internal
public final class Standardizer {
  /** Values that surprise by more than this are left out of a row's projection. */
  public static final double CUT = 3.5;

  /** Up to this many features, with enough rows for each, the rounds start from the covariance. */
  private static final int COVARIANCE_FEATURES = 160;

  private static final int ROWS_PER_FEATURE = 4;
  private static final int COVARIANCE_ROWS = 2000;
  private static final int COVARIANCE_ROUNDS = 5;

  /** The first covariance is of values held within this many of their own deviations. */
  private static final double FIRST_CLIP = 4;

  private static final int SOLVER_ROUNDS = 6;

  /** Among this many features some scale is always unsettled, and none sways the subspace. */
  private static final int MANY_FEATURES = 2000;

  private static final double MANY_GAPS = 0.1;

  /** The rounds end when the scales change by under this share and no centre moves a deviation. */
  private static final double SETTLED = 0.05;

  /** In thresholds. */
  private static final double RESTING_KNEE = 4;

  private final double[][] columns;
  private final int count;
  private final Workers workers;
  private final Marginal[] marginals;
  private final Scaling scaling;

  public Standardizer(double[][] rows, BatchSettings settings, Workers workers) {
    columns = Block.ofRows(0, rows, rows.length).columns;
    count = rows.length;
    this.workers = workers;
    int features = rows[0].length;
    marginals = new Marginal[features];
    workers.forEach(features, (worker, j) -> marginals[j] = Marginal.of(columns[j]));
    scaling = new Scaling(new double[features], new double[features], new boolean[features]);
    for (int j = 0; j < features; j++) {
      scaling.centre()[j] = marginals[j].centre();
      scaling.scale()[j] = marginals[j].scale();
      scaling.varies()[j] = marginals[j].varies();
    }
    int[] varying = IntStream.range(0, features).filter(j -> marginals[j].varies()).toArray();
    if (varying.length < 2) {
      return;
    }
    boolean scaled =
        varying.length <= COVARIANCE_FEATURES && rows.length >= ROWS_PER_FEATURE * varying.length;
    if (scaled) {
      scaleByCovariance(varying);
    }
    BatchSettings own =
        BatchSettings.DEFAULTS.withMaxRank(settings.rankBound()).withSeed(settings.seed());
    double change = Double.POSITIVE_INFINITY;
    int rounds = features > MANY_FEATURES ? 2 : SOLVER_ROUNDS;
    for (int round = 0; round < rounds && change > SETTLED; round++) {
      change = scaleBySolver(own, varying, scaled || round > 0);
    }
  }

  public Scaling scaling() {
    return scaling;
  }

  /** A fit of the drawn rows as they are now scaled. */
  public Solution solve(BatchSettings settings) {
    try (Blocks blocks = Samples.rowBlocksOfColumns(scaling.apply(columns), workers)) {
      return Solution.of(blocks, settings, true);
    }
  }

  /**
   * For each feature, the score up to which its noise is a measure. A feature that idles at one
   * value shows little noise and a constant none, so their scores would drown all others.
   */
  public double[] knees(double threshold) {
    return Arrays.stream(marginals)
        .mapToDouble(
            m -> !m.varies() ? threshold : m.idles() ? RESTING_KNEE * threshold : Double.MAX_VALUE)
        .toArray();
  }

  /** Each feature's spread about a subspace of the scaled rows, whose noise is 1. */
  public Spread[] spreads(Subspace subspace, double threshold) {
    Spread[] spreads = new Spread[marginals.length];
    Projection.Deviations deviations = (j, level) -> 1;
    double[][] scaled = scaling.apply(columns);
    // The second round leaves out the values that the finished model will.
    for (int round = 0; round < 2; round++) {
      ProjectedTable found = project(scaled, subspace, deviations);
      workers.forEach(
          spreads.length,
          (worker, j) -> {
            double[] surprises = found.surprises[j];
            spreads[j] =
                Spread.of(
                    surprises,
                    found.predicted[j],
                    subspace.rank() + 1,
                    floor(j, surprises, 1),
                    threshold);
          });
      deviations = (j, level) -> spreads[j].deviation(level);
    }
    return spreads;
  }

  /**
   * Sets each scale to the error of the feature's regression on all the others. This finds what a
   * solver would pass over at first, such as one close pair among many unrelated features.
   */
  private void scaleByCovariance(int[] varying) {
    int used = Math.min(count, COVARIANCE_ROWS);
    double[][] values = new double[varying.length][];
    double[][] cleaned = new double[varying.length][used];
    for (int j = 0; j < varying.length; j++) {
      values[j] = scaling.apply(varying[j], Arrays.copyOf(columns[varying[j]], used));
      for (int i = 0; i < used; i++) {
        double value = values[j][i];
        cleaned[j][i] =
            Double.isNaN(value) ? 0 : Math.max(-FIRST_CLIP, Math.min(FIRST_CLIP, value));
      }
    }
    double[][] predicted = {};
    for (int round = 0; round < COVARIANCE_ROUNDS; round++) {
      for (int j = 0; j < varying.length; j++) {
        scaling.centre()[varying[j]] += centre(cleaned[j], values[j]) * scaling.scale()[varying[j]];
      }
      ProjectedTable found = project(values, covarianceModel(cleaned, varying), (j, level) -> 1);
      predicted = found.predicted;
      for (int j = 0; j < varying.length; j++) {
        clean(values[j], found.surprises[j], predicted[j], cleaned[j]);
      }
    }
    // A regression's own samples understate its error by the freedom that it used.
    double overfit = 1 / Math.sqrt(1 - (double) varying.length / used);
    for (int j = 0; j < varying.length; j++) {
      double[] errors = predicted[j];
      Kernels.BEST.axpy(-1.0, values[j], errors);
      rescale(
          varying[j], Math.max(floor(varying[j], errors, 1), overfit * Spread.deviationOf(errors)));
    }
  }

  /** Takes the mean of the cleaned values from them and from the values, and gives it. */
  private static double centre(double[] cleaned, double[] values) {
    double sum = 0;
    for (double value : cleaned) {
      sum += value;
    }
    double mean = sum / cleaned.length;
    for (int i = 0; i < values.length; i++) {
      values[i] -= mean;
      cleaned[i] -= mean;
    }
    return mean;
  }

  /** Puts its prediction in the place of each value that surprises or is missing. */
  private static void clean(
      double[] values, double[] surprises, double[] predicted, double[] cleaned) {
    for (int i = 0; i < values.length; i++) {
      cleaned[i] = Math.abs(surprises[i]) <= CUT ? values[i] : predicted[i];
    }
  }

  /** The covariance of centred columns, as a subspace of full rank and a little noise. */
  private Subspace covarianceModel(double[][] centred, int[] varying) {
    int size = varying.length;
    int used = centred[0].length;
    double[][] gram = new double[size][size];
    BlockKernels.BEST.addProducts(centred, centred, gram, used);
    for (int j = 0; j < size; j++) {
      gram[j][j] += used * Math.pow(marginals[varying[j]].floor() / scaling.scale()[varying[j]], 2);
    }
    Matrix.Eigen eigen = Spectrum.matrixOf(gram, size).eigen();
    double least = Math.max(eigen.values()[size - 1], 1e-9 * eigen.values()[0]) / 2;
    double[][] basis = new double[size][];
    Arrays.setAll(basis, eigen.vectors()::column);
    double[] values =
        Arrays.stream(eigen.values()).map(e -> Math.sqrt(Math.max(e - least, least))).toArray();
    return new Subspace(size, basis, values, used, Math.sqrt(least / used));
  }

  /**
   * Moves the centre into the fitted subspace and the scales to its residuals; gives the change.
   */
  private double scaleBySolver(BatchSettings settings, int[] varying, boolean unitNoise) {
    double[][] scaled = scaling.apply(columns);
    Subspace subspace;
    try (Blocks blocks = Samples.rowBlocksOfColumns(scaled, workers)) {
      subspace = Solution.of(blocks, settings, unitNoise).subspace(blocks);
    }
    // The scales are not yet the noise, so each feature is cut against its own residuals.
    double[] deviations = new double[marginals.length];
    Arrays.fill(deviations, Double.POSITIVE_INFINITY);
    Projection.Deviations own = (j, level) -> deviations[j];
    measure(project(scaled, subspace, own), varying, subspace.noise(), deviations);
    ProjectedTable found = project(scaled, subspace, own);
    measure(found, varying, subspace.noise(), deviations);
    double overfit = 1 / Math.sqrt(Math.max(0.25, 1 - (subspace.rank() + 1.0) / count));
    double[][] places = centredPlaces(found);
    double change = 0;
    double largest = 0;
    for (int j : varying) {
      double[] residuals = scaled[j];
      Kernels.BEST.axpy(-1.0, found.lowRank[j], residuals);
      double shift = found.typicalMean(found.lowRank[j]) + offset(residuals, places);
      scaling.centre()[j] += shift * scaling.scale()[j];
      double factor = overfit * subspace.noise() * deviations[j];
      double held = Math.max(factor, marginals[j].floor() / scaling.scale()[j]);
      change += Math.pow(Math.log(held), 2) / varying.length;
      rescale(j, factor);
      largest = Math.max(largest, Math.abs(shift));
    }
    return Math.max(Math.sqrt(change), SETTLED * largest);
  }

  /** Sets the deviation of each varying feature's surprises. */
  private void measure(ProjectedTable found, int[] varying, double noise, double[] deviations) {
    workers.forEach(
        varying.length,
        (worker, v) -> {
          int j = varying[v];
          double[] surprises = found.surprises[j];
          deviations[j] = Math.max(floor(j, surprises, noise), Spread.deviationOf(surprises));
        });
  }

  /** For each row, a 1 and then its coefficients less the typical ones. */
  private double[][] centredPlaces(ProjectedTable found) {
    double[][] places = new double[count][found.coefficients.length + 1];
    for (int k = 0; k < found.coefficients.length; k++) {
      double[] coefficients = found.coefficients[k];
      double mean = found.typicalMean(coefficients);
      for (int i = 0; i < places.length; i++) {
        places[i][k + 1] = coefficients[i] - mean;
      }
    }
    Arrays.stream(places).forEach(place -> place[0] = 1);
    return places;
  }

  /**
   * A feature's residual at the typical row. If it has many gaps, as when it starts late, its own
   * rows are not typical, and the residuals are regressed on the rows' places.
   */
  private static double offset(double[] residuals, double[][] places) {
    double median = Robust.median(residuals);
    double[] centred = new double[residuals.length];
    for (int i = 0; i < centred.length; i++) {
      centred[i] = residuals[i] - median;
    }
    double reach = 2 * CUT * Spread.deviationOf(centred);
    int[] used = new int[centred.length];
    int near = 0;
    for (int i = 0; i < centred.length; i++) {
      used[near] = i;
      near += Math.abs(centred[i]) <= reach ? 1 : 0;
    }
    int size = places[0].length;
    if (near > (1 - MANY_GAPS) * centred.length || near < 2 * size) {
      return median;
    }
    double[][] gram = new double[size][size];
    double[] products = new double[size];
    for (int i : Arrays.copyOf(used, near)) {
      Kernels.BEST.axpy(centred[i], places[i], products);
      for (int k = 0; k < size; k++) {
        Kernels.BEST.axpy(places[i][k], places[i], gram[k]);
      }
    }
    return median + Spectrum.matrixOf(gram, size).solveSymmetric(products)[0];
  }

  /** For the residuals of the first rows, in this multiple of the feature's scale. */
  private double floor(int feature, double[] residuals, double unit) {
    return marginals[feature].floor(
        i -> columns[feature][i], residuals, unit * scaling.scale()[feature]);
  }

  private void rescale(int feature, double factor) {
    scaling.scale()[feature] =
        Math.max(marginals[feature].floor(), scaling.scale()[feature] * factor);
  }

  private ProjectedTable project(
      double[][] scaled, Subspace subspace, Projection.Deviations deviations) {
    return new ProjectedTable(scaled, subspace, deviations, CUT, workers);
  }
}
