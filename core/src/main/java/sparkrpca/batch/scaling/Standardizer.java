package sparkrpca.batch.scaling;

import java.util.Arrays;
import java.util.function.Function;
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

  private final double[][] rows;
  private final Workers workers;
  private final Marginal[] marginals;
  private final Scaling scaling;

  public Standardizer(double[][] rows, BatchSettings settings, Workers workers) {
    this.rows = rows;
    this.workers = workers;
    int features = rows[0].length;
    marginals = new Marginal[features];
    workers.forEach(
        features, (worker, j) -> marginals[j] = Marginal.of(column(rows, row -> row, j)));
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
        BatchSettings.DEFAULTS.withMaxRank(settings.maxRank()).withSeed(settings.seed());
    double change = Double.POSITIVE_INFINITY;
    int rounds = features > MANY_FEATURES ? 2 : SOLVER_ROUNDS;
    for (int round = 0; round < rounds && change > SETTLED; round++) {
      change = scaleBySolver(own, varying, scaled || round > 0);
    }
  }

  public Scaling scaling() {
    return scaling;
  }

  /**
   * For each feature, the score up to which its noise is a measure. A feature that rests at one
   * value shows little noise and a constant none, so their scores would drown all others.
   */
  public double[] knees(double threshold) {
    return Arrays.stream(marginals)
        .mapToDouble(
            m -> !m.varies() ? threshold : m.rests() ? RESTING_KNEE * threshold : Double.MAX_VALUE)
        .toArray();
  }

  /** Each feature's spread about a subspace of the scaled rows, whose noise is 1. */
  public Spread[] spreads(Subspace subspace, double threshold) {
    Spread[] spreads = new Spread[marginals.length];
    Projection.Deviations deviations = (j, level) -> 1;
    // The second round leaves out the values that the finished model will.
    for (int round = 0; round < 2; round++) {
      Projection.Result[] results = project(scaled(rows), subspace, deviations);
      workers.forEach(
          spreads.length,
          (worker, j) -> {
            double[] surprises = column(results, Projection.Result::surprises, j);
            spreads[j] =
                Spread.of(
                    surprises,
                    column(results, Projection.Result::predicted, j),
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
    double[][] values =
        Arrays.stream(scaled(Arrays.copyOf(rows, Math.min(rows.length, COVARIANCE_ROWS))))
            .map(row -> Arrays.stream(varying).mapToDouble(j -> row[j]).toArray())
            .toArray(double[][]::new);
    double[][] cleaned = new double[values.length][varying.length];
    for (int i = 0; i < values.length; i++) {
      double[] row = values[i];
      Arrays.setAll(
          cleaned[i],
          j -> Double.isNaN(row[j]) ? 0 : Math.max(-FIRST_CLIP, Math.min(FIRST_CLIP, row[j])));
    }
    Projection.Result[] results = {};
    for (int round = 0; round < COVARIANCE_ROUNDS; round++) {
      for (int j = 0; j < varying.length; j++) {
        double mean = Arrays.stream(column(cleaned, row -> row, j)).average().orElse(0);
        scaling.centre()[varying[j]] += mean * scaling.scale()[varying[j]];
        for (int i = 0; i < values.length; i++) {
          values[i][j] -= mean;
          cleaned[i][j] -= mean;
        }
      }
      results = project(values, covarianceModel(cleaned, varying), (j, level) -> 1);
      for (int i = 0; i < values.length; i++) {
        Projection.Result result = results[i];
        double[] row = values[i];
        Arrays.setAll(
            cleaned[i],
            j -> Math.abs(result.surprises()[j]) <= CUT ? row[j] : result.predicted()[j]);
      }
    }
    // A regression's own samples understate its error by the freedom that it used.
    double overfit = 1 / Math.sqrt(1 - (double) varying.length / values.length);
    for (int j = 0; j < varying.length; j++) {
      double[] errors = column(results, Projection.Result::predicted, j);
      for (int i = 0; i < errors.length; i++) {
        errors[i] -= values[i][j];
      }
      rescale(
          varying[j], Math.max(floor(varying[j], errors, 1), overfit * Spread.deviationOf(errors)));
    }
  }

  /** The covariance of centred rows, as a subspace of full rank and a little noise. */
  private Subspace covarianceModel(double[][] centred, int[] varying) {
    int size = varying.length;
    double[][] columns = Block.ofRows(0, centred, centred.length).columns;
    double[][] gram = new double[size][size];
    BlockKernels.BEST.addProducts(columns, columns, gram, centred.length);
    for (int j = 0; j < size; j++) {
      gram[j][j] +=
          centred.length * Math.pow(marginals[varying[j]].floor() / scaling.scale()[varying[j]], 2);
    }
    Matrix.Eigen eigen = Spectrum.matrixOf(gram, size).eigen();
    double least = Math.max(eigen.values()[size - 1], 1e-9 * eigen.values()[0]) / 2;
    double[][] basis = new double[size][];
    Arrays.setAll(basis, eigen.vectors()::column);
    double[] values =
        Arrays.stream(eigen.values()).map(e -> Math.sqrt(Math.max(e - least, least))).toArray();
    return new Subspace(size, basis, values, centred.length, Math.sqrt(least / centred.length));
  }

  /**
   * Moves the centre into the fitted subspace and the scales to its residuals; gives the change.
   */
  private double scaleBySolver(BatchSettings settings, int[] varying, boolean unitNoise) {
    double[][] scaled = scaled(rows);
    Subspace subspace;
    try (Blocks blocks = Samples.of(scaled).rowBlocks(workers)) {
      subspace = Solution.of(blocks, settings, unitNoise).subspace(blocks);
    }
    // The scales are not yet the noise, so each feature is cut against its own residuals.
    double[] deviations = new double[marginals.length];
    Arrays.fill(deviations, Double.POSITIVE_INFINITY);
    Projection.Result[] results = {};
    for (int round = 0; round < 2; round++) {
      Projection.Result[] found = project(scaled, subspace, (j, level) -> deviations[j]);
      workers.forEach(
          varying.length,
          (worker, v) -> {
            int j = varying[v];
            double[] surprises = column(found, Projection.Result::surprises, j);
            deviations[j] =
                Math.max(floor(j, surprises, subspace.noise()), Spread.deviationOf(surprises));
          });
      results = found;
    }
    double overfit = 1 / Math.sqrt(Math.max(0.25, 1 - (subspace.rank() + 1.0) / rows.length));
    double[][] places = centredPlaces(results, subspace.rank());
    double change = 0;
    double largest = 0;
    for (int j : varying) {
      double[] lowRank = column(results, Projection.Result::lowRank, j);
      double[] residuals = column(scaled, row -> row, j);
      Arrays.setAll(residuals, i -> residuals[i] - lowRank[i]);
      double shift = typicalMean(results, lowRank) + offset(residuals, places);
      scaling.centre()[j] += shift * scaling.scale()[j];
      double factor = overfit * subspace.noise() * deviations[j];
      double held = Math.max(factor, marginals[j].floor() / scaling.scale()[j]);
      change += Math.pow(Math.log(held), 2) / varying.length;
      rescale(j, factor);
      largest = Math.max(largest, Math.abs(shift));
    }
    return Math.max(Math.sqrt(change), SETTLED * largest);
  }

  /** For each row, a 1 and then its coefficients less the typical ones. */
  private static double[][] centredPlaces(Projection.Result[] results, int rank) {
    double[][] places = new double[results.length][rank + 1];
    for (int k = 0; k < rank; k++) {
      double[] coefficients = column(results, Projection.Result::coefficients, k);
      double mean = typicalMean(results, coefficients);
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
    double[] centred = Arrays.stream(residuals).map(r -> r - median).toArray();
    double reach = 2 * CUT * Spread.deviationOf(centred);
    int[] used =
        IntStream.range(0, centred.length).filter(i -> Math.abs(centred[i]) <= reach).toArray();
    int size = places[0].length;
    if (used.length > (1 - MANY_GAPS) * centred.length || used.length < 2 * size) {
      return median;
    }
    double[][] gram = new double[size][size];
    double[] products = new double[size];
    for (int i : used) {
      Kernels.BEST.axpy(centred[i], places[i], products);
      for (int k = 0; k < size; k++) {
        Kernels.BEST.axpy(places[i][k], places[i], gram[k]);
      }
    }
    return median + Spectrum.matrixOf(gram, size).solveSymmetric(products)[0];
  }

  /** The mean over rows that kept most of their values; a wild row's place means nothing. */
  private static double typicalMean(Projection.Result[] results, double[] values) {
    return IntStream.range(0, values.length)
        .filter(i -> results[i].explained())
        .mapToDouble(i -> values[i])
        .average()
        .orElse(0);
  }

  /** For the residuals of the first rows, in this multiple of the feature's scale. */
  private double floor(int feature, double[] residuals, double unit) {
    return marginals[feature].floor(
        i -> rows[i][feature], residuals, unit * scaling.scale()[feature]);
  }

  private void rescale(int feature, double factor) {
    scaling.scale()[feature] =
        Math.max(marginals[feature].floor(), scaling.scale()[feature] * factor);
  }

  private double[][] scaled(double[][] raw) {
    return Arrays.stream(raw).map(scaling::apply).toArray(double[][]::new);
  }

  private Projection.Result[] project(
      double[][] values, Subspace subspace, Projection.Deviations deviations) {
    Projection projection = new Projection(subspace);
    Projection.Result[] results = new Projection.Result[values.length];
    workers.forEach(
        values.length, (worker, i) -> results[i] = projection.project(values[i], deviations, CUT));
    return results;
  }

  private static <T> double[] column(T[] rows, Function<T, double[]> part, int j) {
    double[] column = new double[rows.length];
    Arrays.setAll(column, i -> part.apply(rows[i])[j]);
    return column;
  }
}
