package sparkrpca.batch;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.batch.blocks.Workers;
import sparkrpca.batch.scaling.Marginal;
import sparkrpca.batch.scaling.Projection;
import sparkrpca.batch.scaling.RowDraw;
import sparkrpca.batch.scaling.Scaling;
import sparkrpca.batch.scaling.Spread;
import sparkrpca.batch.scaling.Standardizer;
import sparkrpca.batch.solvers.MatrixStatistics;
import sparkrpca.batch.solvers.Solution;
import sparkrpca.linalg.Subspace;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * A batch fit that splits any row, seen or not. It may be shared between threads.
 *
 * <p>A standardised model is for features in different units: each has its own centre, scale and
 * spread, and its sparse part holds only what noise would rarely give anywhere in the table.
 */
public final class BatchModel implements Serializable {
  private static final long serialVersionUID = 1;
  private static final String KIND = "batch-model";

  /** Scores stop here, so that they stay finite. */
  private static final double LARGEST_SCORE = 1e100;

  private final Subspace subspace;
  private final double[] centre;
  private final double[] scale;

  /** One for each feature, or one for all, or none if the subspace's noise is all there is. */
  private final Spread[] spreads;

  private final double threshold;
  private final int[] absent;

  /** For each feature, the score past which it grows only as its logarithm; or empty. */
  private final double[] knees;

  private final Convergence convergence;
  private transient volatile @Nullable Projection projection;

  private BatchModel(
      Subspace subspace,
      double[] centre,
      double[] scale,
      Spread[] spreads,
      double threshold,
      int[] absent,
      double[] knees,
      Convergence convergence) {
    this.subspace = subspace;
    this.centre = centre;
    this.scale = scale;
    this.spreads = spreads;
    this.threshold = threshold;
    this.absent = absent;
    this.knees = knees;
    this.convergence = convergence;
  }

  /** Fits rows of equal length on all cores. NaN is a missing value. */
  public static BatchModel fit(double[][] rows, BatchSettings settings, boolean standardize) {
    return fit(rows, settings, standardize, Workers.ALL_CORES);
  }

  /** The same on some threads. */
  @Internal
  public static BatchModel fit(
      double[][] rows, BatchSettings settings, boolean standardize, Workers workers) {
    Samples samples = Samples.of(rows);
    try (Blocks blocks = standardize ? samples.rowBlocks(workers) : samples.blocks(workers)) {
      return fit(blocks, settings, standardize, workers);
    }
  }

  /** Fits blocks wherever they are. To be standardised, their rows must be the samples. */
  @Internal
  public static BatchModel fit(Blocks blocks, BatchSettings settings, boolean standardize) {
    return fit(blocks, settings, standardize, Workers.ALL_CORES);
  }

  private static BatchModel fit(
      Blocks blocks, BatchSettings settings, boolean standardize, Workers workers) {
    if (!standardize) {
      Solution solution = Solution.of(blocks, settings, false);
      Subspace subspace = solution.subspace(blocks);
      double[] ones = new double[subspace.features()];
      Arrays.fill(ones, 1);
      return new BatchModel(
          subspace,
          new double[ones.length],
          ones,
          new Spread[0],
          solution.threshold() / solution.noise(),
          solution.survey().absentFeatures(blocks.tall()),
          new double[0],
          solution.convergence());
    }
    MatrixStatistics survey = MatrixStatistics.count(blocks);
    RowDraw draw = RowDraw.from(blocks, settings.seed());
    Standardizer standardizer = new Standardizer(draw.rows(), settings, workers);
    Scaling scaling = standardizer.scaling();
    Solution solution =
        draw.whole()
            ? standardizer.solve(settings)
            : Solution.of(scaling.view(blocks), settings, true);
    Subspace found = solution.subspace(blocks);
    Subspace subspace =
        new Subspace(found.features(), found.basis(), found.singularValues(), found.samples(), 1);
    double threshold = Spread.threshold(found.samples(), found.features());
    return new BatchModel(
        subspace,
        scaling.centre(),
        scaling.scale(),
        standardizer.spreads(subspace, threshold),
        threshold,
        survey.absentFeatures(true),
        standardizer.knees(threshold),
        solution.convergence());
  }

  /** A model that another method found, of (row - centre) / scale. */
  @Internal
  public static BatchModel of(Subspace subspace, double[] centre, double[] scale) {
    Subspace noisy =
        new Subspace(
            subspace.features(),
            subspace.basis(),
            subspace.singularValues(),
            subspace.samples(),
            Math.max(subspace.noise(), Float.MIN_NORMAL));
    double threshold = Spread.threshold(Math.max(1, subspace.samples()), subspace.features());
    return new BatchModel(
        noisy,
        centre,
        scale,
        new Spread[0],
        threshold,
        new int[0],
        new double[0],
        new Convergence(0, true, 0, 0, 0));
  }

  /** The model of (row - centre) / scale. */
  public Subspace subspace() {
    return subspace;
  }

  /** For each feature, its typical value; 0 unless standardised. */
  public double[] centre() {
    return centre;
  }

  /** For each feature, the deviation of its noise; 1 unless standardised. */
  public double[] scale() {
    return scale;
  }

  /** Values that score above this are the sparse part. */
  public double threshold() {
    return threshold;
  }

  /**
   * The features that had no value in any sample. Their low-rank part is 0 and they never score.
   */
  public int[] absentFeatures() {
    return absent;
  }

  public Convergence convergence() {
    return convergence;
  }

  /** Splits a row. One of another length, or with an infinite value, is refused. */
  public Split split(double[] row) {
    return split(row, threshold);
  }

  /** The same, with the values that score above another threshold as the sparse part. */
  public Split split(double[] row, double cut) {
    Projection.Result result = project(row);
    double[] lowRank = new double[row.length];
    double[] sparse = new double[row.length];
    double[] scores = new double[row.length];
    for (int j = 0; j < row.length; j++) {
      lowRank[j] = centre[j] + scale[j] * result.lowRank()[j];
      double surprise = result.surprises()[j];
      if (!Double.isNaN(surprise)) {
        double score =
            spreads.length == 0
                ? Math.abs(surprise)
                : spread(j).score(surprise, result.predicted()[j]);
        scores[j] = Math.min(LARGEST_SCORE, score);
        if (j < knees.length && score > knees[j]) {
          scores[j] = knees[j] + Math.log10(scores[j] / knees[j]);
        }
        sparse[j] = scores[j] > cut ? row[j] - lowRank[j] : 0;
      }
    }
    return new Split(lowRank, sparse, result.coefficients(), scores);
  }

  /** How many times as far as a Gaussian's a feature's noise reaches on one side; at least 1. */
  @Internal
  public double tail(int feature, boolean above) {
    if (spreads.length == 0) {
      return 1;
    }
    double reach = above ? spread(feature).above() : spread(feature).below();
    return Math.max(1, reach / Spread.doubt(threshold, subspace.samples() - subspace.rank() - 1));
  }

  /** The range about what the other values predict in which each stays under the threshold. */
  @Internal
  public Band band(double[] row) {
    Projection.Result result = project(row);
    Band band = new Band(new double[row.length], new double[row.length]);
    for (int j = 0; j < row.length; j++) {
      double level = result.predicted()[j];
      double reach = threshold * result.deviations()[j];
      double below = spreads.length == 0 ? 1 : 1 / spread(j).score(-1, level);
      double above = spreads.length == 0 ? 1 : 1 / spread(j).score(1, level);
      band.lower()[j] = centre[j] + scale[j] * (level - reach * below);
      band.upper()[j] = centre[j] + scale[j] * (level + reach * above);
    }
    for (int j : absent) {
      band.lower()[j] = Double.NaN;
      band.upper()[j] = Double.NaN;
    }
    return band;
  }

  /**
   * This model with one spread for all features, learnt from the rows that a series was folded
   * into, and a table's threshold.
   */
  BatchModel withCommonSpread(double[][] rows, double[] series, Marginal marginal) {
    Projection.Result[] results =
        Arrays.stream(rows).map(this::project).toArray(Projection.Result[]::new);
    double[] surprises =
        Arrays.stream(results).flatMapToDouble(r -> Arrays.stream(r.surprises())).toArray();
    double[] levels =
        Arrays.stream(results).flatMapToDouble(r -> Arrays.stream(r.predicted())).toArray();
    double rare = Spread.threshold(surprises.length, 1);
    Spread[] common = {
      Spread.of(
          surprises,
          levels,
          subspace.rank() * (rows.length + subspace.features()),
          marginal.floor(i -> series[i], surprises, subspace.noise()),
          rare)
    };
    return new BatchModel(subspace, centre, scale, common, rare, absent, knees, convergence);
  }

  private Projection.Result project(double[] row) {
    Samples.check("a row", row, subspace.features());
    double[] scaled = new double[row.length];
    Arrays.setAll(scaled, j -> (row[j] - centre[j]) / scale[j]);
    for (int j : absent) {
      scaled[j] = Double.NaN;
    }
    Projection ready = projection;
    if (ready == null) {
      ready = new Projection(subspace);
      projection = ready;
    }
    return spreads.length == 0
        ? ready.project(scaled, (j, level) -> 1, Math.min(threshold, Standardizer.CUT))
        : ready.project(scaled, (j, level) -> spread(j).deviation(level), Standardizer.CUT);
  }

  private Spread spread(int feature) {
    return spreads[spreads.length == 1 ? 0 : feature];
  }

  @Internal
  public SavedState save() {
    return new SavedState(KIND)
        .put("features", subspace.features())
        .put("basis", Arrays.stream(subspace.basis()).flatMapToDouble(Arrays::stream).toArray())
        .put("singularValues", subspace.singularValues())
        .put("samples", subspace.samples())
        .put("noise", subspace.noise())
        .put("centre", centre)
        .put("scale", scale)
        .put("spreads", Spread.save(spreads))
        .put("threshold", threshold)
        .put("absent", Arrays.stream(absent).asLongStream().toArray())
        .put("knees", knees)
        .put("iterations", convergence.iterations())
        .put("converged", convergence.converged())
        .put("objective", Double.doubleToLongBits(convergence.objective()))
        .put("lambda", Double.doubleToLongBits(convergence.lambda()))
        .put("mu", Double.doubleToLongBits(convergence.mu()));
  }

  /** The model that {@link #save} described. */
  @Internal
  public static BatchModel restore(SavedState state) {
    int features = Finite.require(state.expect(KIND)).getInt("features", 1, Limits.FEATURES);
    double[] values = state.getDoubles("singularValues");
    double[] flat = state.getDoubles("basis", (long) features * values.length);
    double[][] basis =
        IntStream.range(0, values.length)
            .mapToObj(k -> Arrays.copyOfRange(flat, k * features, (k + 1) * features))
            .toArray(double[][]::new);
    Spread[] spreads = Spread.restore(state.getChild("spreads"));
    long[] absent = state.getLongs("absent");
    double[] knees = state.has("knees") ? state.getDoubles("knees") : new double[0];
    if ((spreads.length > 1 && spreads.length != features)
        || (knees.length > 0 && knees.length != features)
        || Arrays.stream(absent).anyMatch(j -> j < 0 || j >= features)) {
      throw state.damaged("its parts are not all for " + features + " features");
    }
    Subspace subspace =
        new Subspace(features, basis, values, state.getDouble("samples"), state.getDouble("noise"));
    if (subspace.noise() <= 0
        || subspace.samples() < 0
        || Arrays.stream(knees).anyMatch(knee -> knee <= 0)
        || Arrays.stream(state.getDoubles("scale")).anyMatch(scale -> scale <= 0)) {
      throw state.damaged("a scale or a count is not positive");
    }
    return new BatchModel(
        subspace,
        state.getDoubles("centre", features),
        state.getDoubles("scale", features),
        spreads,
        state.getDouble("threshold"),
        Arrays.stream(absent).mapToInt(j -> (int) j).toArray(),
        knees,
        new Convergence(
            state.getInt("iterations", 0, Integer.MAX_VALUE),
            state.getBoolean("converged"),
            Double.longBitsToDouble(state.getLong("objective")),
            Double.longBitsToDouble(state.getLong("lambda")),
            Double.longBitsToDouble(state.getLong("mu"))));
  }
}
