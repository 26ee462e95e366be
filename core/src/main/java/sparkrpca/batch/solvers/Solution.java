package sparkrpca.batch.solvers;

import static sparkrpca.batch.solvers.Penalty.ABSOLUTE;
import static sparkrpca.batch.solvers.Penalty.HALF;
import static sparkrpca.batch.solvers.Penalty.LOGARITHM;
import static sparkrpca.batch.solvers.Penalty.TWO_THIRDS;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Convergence;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockKernels;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Subspace;

/**
 * What a solver found, with the long factor still in the blocks.
 *
 * @param spectrum of the low-rank part
 * @param noise the deviation of the noise on one entry
 * @param threshold residuals beyond this are the sparse part
 */
@Internal
public record Solution(
    MatrixStatistics survey,
    Spectrum spectrum,
    double noise,
    double threshold,
    Convergence convergence) {

  /** In typical entries: above what iteration leaves in the residuals of exact data. */
  private static final double LEAST_THRESHOLD = 1e-5;

  private static final double LEAST_FREEDOM = 0.01;

  /** Runs the solver that the settings name, telling it if the noise is known to be about 1. */
  public static Solution of(Blocks blocks, BatchSettings settings, boolean unitNoise) {
    MatrixStatistics survey = MatrixStatistics.of(blocks, unitNoise);
    boolean choosesRank = settings.maxRank() == 0 && settings.lambda() == 0;
    if (choosesRank && !unitNoise && PictureRank.applies(blocks, survey)) {
      return PictureRank.solve(
          blocks,
          settings.rankBound(),
          bound -> solve(blocks, survey, settings.withMaxRank(bound)));
    }
    return solve(blocks, survey, settings);
  }

  private static Solution solve(Blocks blocks, MatrixStatistics survey, BatchSettings settings) {
    return switch (settings.solver()) {
      case RAIRLS, IRLS -> new IrlsSolver(blocks, survey, settings).solve();
      case PCP -> new PursuitSolver(blocks, survey, settings, ABSOLUTE, ABSOLUTE).solve();
      case WNNM -> new PursuitSolver(blocks, survey, settings, LOGARITHM, ABSOLUTE).solve();
      case SL_HALF -> new PursuitSolver(blocks, survey, settings, HALF, HALF).solve();
      case SL_TWO_THIRDS ->
          new PursuitSolver(blocks, survey, settings, TWO_THIRDS, TWO_THIRDS).solve();
    };
  }

  /** The long-side singular vectors, fetched from blocks that know their places. */
  public double[][] longVectors(Blocks blocks) {
    Factors unit = new Factors(spectrum.mix(), new double[0][], new double[0]);
    double[][] vectors = new double[unit.rank()][Math.toIntExact(survey.length)];
    for (Slice slice : blocks.read(new Fetch(unit)).slices()) {
      for (int k = 0; k < vectors.length; k++) {
        double[] part = slice.columns()[k];
        System.arraycopy(part, 0, vectors[k], (int) slice.first(), part.length);
      }
    }
    return vectors;
  }

  /** The model on the side of the features. */
  public Subspace subspace(Blocks blocks) {
    return blocks.tall()
        ? new Subspace(
            survey.width(), spectrum.frame(), spectrum.values(), (double) survey.length, noise)
        : new Subspace(
            (int) survey.length, longVectors(blocks), spectrum.values(), survey.width(), noise);
  }

  /** A solver's last factors as a true SVD, with what its objective needs. */
  record Measured(MatrixStatistics survey, Spectrum spectrum, Histogram residuals, double loss) {
    Solution finish(Convergence convergence) {
      int rank = spectrum.values().length;
      double noise = survey.noise(residuals, rank);
      double threshold =
          Math.max(
              residuals.outlierThreshold(noise * survey.shrinkage(rank)) / survey.shrinkage(rank),
              LEAST_THRESHOLD * survey.typical);
      return new Solution(survey, spectrum, noise, threshold, convergence);
    }
  }

  /** What a residual of some size adds to a solver's objective. */
  interface Loss extends Serializable {
    double of(double size);
  }

  static Measured measure(Blocks blocks, MatrixStatistics survey, Factors factors, Loss loss) {
    Totals totals =
        blocks.read(
            new Measure(
                factors,
                factors.loadings(),
                MatrixStatistics.freedom(factors.rank(), survey.liveWidth()),
                survey.typical,
                loss));
    int rank = factors.rank();
    Matrix gram = Spectrum.matrixOf(totals.gram, rank);
    Matrix whitener = Spectrum.whitener(totals.gram);
    double[][] shortFactor = new double[rank][survey.width()];
    for (int k = 0; k < rank; k++) {
      double[] column = factors.frame()[k];
      Arrays.setAll(shortFactor[k], j -> column[j] * (factors.units()[j] / survey.typical));
    }
    Spectrum own = Spectrum.of(Factors.combine(shortFactor, gram.times(whitener)), whitener);
    Spectrum spectrum =
        new Spectrum(
            Arrays.stream(own.values()).map(value -> value * survey.typical).toArray(),
            Factors.combine(factors.mix(), Spectrum.matrixOf(own.mix(), rank)),
            own.frame());
    fixSigns(spectrum);
    return new Measured(survey, spectrum, totals.residuals, totals.loss);
  }

  /**
   * Rounding decides a singular vector's sign; a generic direction decides it the same each time.
   */
  private static void fixSigns(Spectrum spectrum) {
    for (int k = 0; k < spectrum.values().length; k++) {
      double[] column = spectrum.frame()[k];
      double[] mix = spectrum.mix()[k];
      double lean = 0;
      for (int j = 0; j < column.length; j++) {
        lean += column[j] * (2 + Math.sin(j));
      }
      if (lean < 0) {
        Arrays.setAll(column, j -> -column[j]);
        Arrays.setAll(mix, j -> -mix[j]);
      }
    }
  }

  private static final class Totals implements Blocks.Sum<Totals> {
    private static final long serialVersionUID = 1;

    final double[][] gram;
    final Histogram residuals;
    double loss;

    Totals(int rank, double typical) {
      gram = new double[rank][rank];
      residuals = new Histogram(typical);
    }

    @Override
    public Totals merge(Totals other) {
      Sketch.addColumns(other.gram, gram);
      residuals.merge(other.residuals);
      loss += other.loss;
      return this;
    }
  }

  private record Measure(
      Factors factors, double[][] loadings, double meanFreedom, double typical, Loss loss)
      implements Blocks.Step<Totals> {
    @Override
    public Totals zero() {
      return new Totals(factors.rank(), typical);
    }

    @Override
    public BlockState apply(Block block, BlockState state, Totals sum, Workspace workspace) {
      double[][] longFactor = factors.longFactor(block, state);
      double[][] lowRank = workspace.like(block);
      BlockKernels.mix(longFactor, loadings, lowRank, block.rows());
      BlockKernels.BEST.addProducts(longFactor, longFactor, sum.gram, block.rows());
      for (int j = 0; j < block.width(); j++) {
        // A column that leads the fit has smaller residuals than its noise; even that out.
        double free = Math.max(LEAST_FREEDOM, 1 - Kernels.BEST.dot(loadings[j], loadings[j]));
        double gain = Math.sqrt(meanFreedom / free);
        sum.residuals.addDifferences(block.columns[j], factors.units()[j], lowRank[j], gain);
        sum.loss += totalLoss(block.columns[j], factors.units()[j], lowRank[j]);
      }
      return state;
    }

    private double totalLoss(double[] y, double unit, double[] lowRank) {
      double sum = 0;
      for (int i = 0; i < y.length; i++) {
        double size = Math.abs(y[i] - unit * lowRank[i]);
        sum += Double.isNaN(size) ? 0 : loss.of(size);
      }
      return sum;
    }
  }

  private record Slice(long first, double[][] columns) implements Serializable {}

  private record Slices(List<Slice> slices) implements Blocks.Sum<Slices> {
    @Override
    public Slices merge(Slices other) {
      slices.addAll(other.slices);
      return this;
    }
  }

  private record Fetch(Factors factors) implements Blocks.Step<Slices> {
    @Override
    public Slices zero() {
      return new Slices(new ArrayList<>());
    }

    @Override
    public BlockState apply(Block block, BlockState state, Slices sum, Workspace workspace) {
      sum.slices.add(new Slice(block.first, factors.longFactor(block, state)));
      return state;
    }
  }
}
