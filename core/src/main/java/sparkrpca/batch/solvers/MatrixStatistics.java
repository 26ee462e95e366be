package sparkrpca.batch.solvers;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Robust;

/** What a solver learns of a matrix before it starts: its shape, gaps and magnitude. */
@Internal
public final class MatrixStatistics implements Blocks.Sum<MatrixStatistics> {
  private static final long serialVersionUID = 1;

  /** Noise is never taken to be under this share of the typical entry: a float's rounding. */
  private static final double NOISE_FLOOR = 1e-7;

  /** The noise is read from about this many entries, in at least {@link #LEAST_SAMPLED} columns. */
  private static final int SAMPLED_ENTRIES = 1 << 17;

  private static final int LEAST_SAMPLED = 12;

  /** Data with fewer levels than this under its typical entry is exact, not rounded. */
  private static final int LEAST_LEVELS = 8;

  /** Noise that was scaled to 1 is within this factor of it. */
  private static final double UNIT_NOISE_DOUBT = 2;

  long length;
  double[] observedInColumn = new double[0];

  /** The size of a typical entry; above zero. */
  double typical;

  private double largest;
  private boolean unitNoise;

  /** The least difference between neighbouring entries: one level of quantised data, else tiny. */
  private double step;

  /** Where rows are features, those without a value. */
  private final BitSet emptyRows = new BitSet();

  /** The shape and gaps alone. */
  public static MatrixStatistics count(Blocks blocks) {
    return blocks.read(new Count(blocks.tall()));
  }

  static MatrixStatistics of(Blocks blocks, boolean unitNoise) {
    MatrixStatistics survey = count(blocks);
    survey.unitNoise = unitNoise;
    Magnitudes magnitudes = blocks.read(new Measure(survey.largest, survey.sampledColumns()));
    double typical = magnitudes.histogram.sigma();
    // A matrix of zeros and a few spikes: any size far under the spikes' will do.
    survey.typical = typical > 0 ? typical : Math.max(NOISE_FLOOR * survey.largest, 1e-280);
    survey.step = magnitudes.step < survey.typical / LEAST_LEVELS ? magnitudes.step : 0;
    return survey;
  }

  int width() {
    return observedInColumn.length;
  }

  double noiseFloor() {
    return Math.max(NOISE_FLOOR * typical, unitNoise ? 1 / UNIT_NOISE_DOUBT : 0);
  }

  /** The largest singular value that noise of this deviation gives the matrix. */
  double noiseEdge(double sigma) {
    return Robust.noiseEdge(sigma, (double) length, width());
  }

  /** Whether residuals of this deviation are known to be more than noise. */
  boolean exceedsNoise(double sigma) {
    return unitNoise && sigma > UNIT_NOISE_DOUBT;
  }

  /** The deviation of the noise on one entry, from the residuals of a fit of this rank. */
  double noise(Histogram residuals, int rank) {
    // Where most entries repeat exactly, as in compressed video, the noise is the one-step errors.
    double sigma = Math.max(residuals.sigma(), residuals.rootMeanSquareWithin(1.5 * step));
    return Math.max(sigma / shrinkage(rank), noiseFloor());
  }

  /** The columns whose residuals are counted during the iterations, spread without a period. */
  boolean[] sampledColumns() {
    double share = Math.max(LEAST_SAMPLED, (double) SAMPLED_ENTRIES / length) / liveWidth();
    boolean[] sampled = new boolean[width()];
    for (int j = 0, live = 0; j < sampled.length; j++) {
      sampled[j] = observedInColumn[j] > 0 && live++ * 0.6180339887498949 % 1 < share;
    }
    return sampled;
  }

  /** The number of columns that have any value, but at least 1. */
  int liveWidth() {
    return (int) Math.max(1, Arrays.stream(observedInColumn).filter(count -> count > 0).count());
  }

  /** The largest rank that the values could have. */
  int fullRank() {
    return (int) Math.min(length, liveWidth());
  }

  /** By how much fitting this rank shrinks residuals, through the freedom that it uses. */
  double shrinkage(int rank) {
    return Math.sqrt(freedom(rank, length) * freedom(rank, liveWidth()));
  }

  /** The share of a side's dimensions that a fit of this rank leaves to the residuals. */
  static double freedom(int rank, long side) {
    return Math.max(0.5, (double) (side - rank)) / side;
  }

  /** The features that have no value at all, in order. */
  public int[] absentFeatures(boolean tall) {
    return tall
        ? IntStream.range(0, width()).filter(j -> observedInColumn[j] == 0).toArray()
        : emptyRows.stream().toArray();
  }

  @Override
  public MatrixStatistics merge(MatrixStatistics other) {
    length += other.length;
    emptyRows.or(other.emptyRows);
    largest = Math.max(largest, other.largest);
    if (observedInColumn.length == 0) {
      observedInColumn = other.observedInColumn;
    } else if (other.observedInColumn.length > 0) {
      Kernels.BEST.axpy(1.0, other.observedInColumn, observedInColumn);
    }
    return this;
  }

  private record Count(boolean tall) implements Blocks.Step<MatrixStatistics> {
    @Override
    public MatrixStatistics zero() {
      return new MatrixStatistics();
    }

    @Override
    public BlockState apply(
        Block block, BlockState state, MatrixStatistics sum, Workspace workspace) {
      MatrixStatistics own = new MatrixStatistics();
      own.length = block.rows();
      own.largest = block.largest;
      own.observedInColumn = Arrays.stream(block.observedInColumn).asDoubleStream().toArray();
      sum.merge(own);
      for (int i = 0; !tall && i < block.rows(); i++) {
        if (block.observedInRow[i] == 0) {
          sum.emptyRows.set((int) block.first + i);
        }
      }
      return state;
    }
  }

  private static final class Magnitudes implements Blocks.Sum<Magnitudes> {
    private static final long serialVersionUID = 1;

    final Histogram histogram;
    double step = Double.POSITIVE_INFINITY;

    Magnitudes(double largest) {
      histogram = new Histogram(largest);
    }

    @Override
    public Magnitudes merge(Magnitudes other) {
      histogram.merge(other.histogram);
      step = Math.min(step, other.step);
      return this;
    }
  }

  private record Measure(double largest, boolean[] sampled) implements Blocks.Step<Magnitudes> {
    @Override
    public Magnitudes zero() {
      return new Magnitudes(largest);
    }

    @Override
    public BlockState apply(Block block, BlockState state, Magnitudes sum, Workspace workspace) {
      for (int j = 0; j < sampled.length; j++) {
        double[] column = block.columns[j];
        double[] neighbour = block.columns[(j + 1) % sampled.length];
        for (int i = 0; sampled[j] && i < column.length; i++) {
          sum.histogram.add(column[i]);
          double difference = Math.abs(column[i] - neighbour[i]);
          if (difference < sum.step && difference > 0) {
            sum.step = difference;
          }
        }
      }
      return state;
    }
  }
}
