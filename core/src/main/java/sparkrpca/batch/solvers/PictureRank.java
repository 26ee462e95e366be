package sparkrpca.batch.solvers;

import java.util.Arrays;
import java.util.function.IntFunction;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.BlockState;
import sparkrpca.batch.blocks.Blocks;
import sparkrpca.batch.blocks.Workspace;
import sparkrpca.linalg.Cover;
import sparkrpca.linalg.Subspace;

/**
 * The rank of samples that are pictures. Whatever recurs stands out of the noise, so the traffic in
 * a lane would give dozens of components; the rank ends at the last one that {@link Cover} takes
 * for light. Other samples keep their narrow components, such as the load of one group of hosts.
 */
final class PictureRank {
  /** A picture has at least 32 x 32 values. */
  private static final int LEAST_FEATURES = 1024;

  /** In a picture, neighbours differ by under this share of what distant values do. */
  private static final double SMOOTH = 2.0 / 3;

  /** The background, and room for light beside a few objects that are stronger. */
  private static final int FIRST_BOUND = 4;

  /** Several objects can mix into a faint broad component; light passes this many deviations. */
  private static final double VISIBLE = 2;

  private PictureRank() {}

  /** Whether the samples are long, and their neighbouring features alike. */
  static boolean applies(Blocks blocks, MatrixStatistics survey) {
    if ((blocks.tall() ? survey.width() : survey.length) < LEAST_FEATURES) {
      return false;
    }
    Differences sums =
        blocks.read(new Compare(blocks.tall(), survey.sampledColumns(), survey.typical));
    return sums.near < SMOOTH * sums.far;
  }

  /** Fits under a rising bound on the rank until a narrow component shows, or none is left. */
  static Solution solve(Blocks blocks, int mostRank, IntFunction<Solution> solver) {
    for (int bound = FIRST_BOUND; ; bound = Math.min(mostRank, 2 * bound)) {
      Solution trial = solver.apply(bound);
      Subspace found = trial.subspace(blocks);
      boolean allLight = Arrays.stream(found.basis()).skip(1).allMatch(Cover::isBroad);
      if (allLight && (found.rank() < bound || bound == mostRank)) {
        return trial;
      }
      blocks.advance(new Forget());
      if (!allLight) {
        // What lingers has also leaked into the other components, unless there is no room for it.
        return solver.apply(rankOfLight(found));
      }
    }
  }

  private static int rankOfLight(Subspace found) {
    for (int k = found.rank() - 1; k > 0; k--) {
      double[] component = found.basis()[k];
      double size = found.singularValues()[k] / Math.sqrt(found.samples());
      if (Cover.isBroad(component) && size * Cover.reach(component) > VISIBLE * found.noise()) {
        return k + 1;
      }
    }
    return 1;
  }

  /** Sums of absolute differences, each capped at the typical entry so that none outweighs all. */
  private static final class Differences implements Blocks.Sum<Differences> {
    private static final long serialVersionUID = 1;

    double near;
    double far;

    void add(double value, double neighbour, double distant, double cap) {
      if (!Double.isNaN(value + neighbour + distant)) {
        near += Math.min(cap, Math.abs(value - neighbour));
        far += Math.min(cap, Math.abs(value - distant));
      }
    }

    @Override
    public Differences merge(Differences other) {
      near += other.near;
      far += other.far;
      return this;
    }
  }

  /** The distant value is the mirror image, since a fixed step might be the picture's width. */
  private record Compare(boolean tall, boolean[] sampled, double cap)
      implements Blocks.Step<Differences> {
    @Override
    public Differences zero() {
      return new Differences();
    }

    @Override
    public BlockState apply(Block block, BlockState state, Differences sum, Workspace workspace) {
      double[][] columns = block.columns;
      for (int j = 0; j < columns.length; j++) {
        double[] own = columns[j];
        for (int i = 0; sampled[j] && i < own.length; i++) {
          if (tall) {
            sum.add(
                own[i],
                columns[(j + 1) % columns.length][i],
                columns[columns.length - 1 - j][i],
                cap);
          } else {
            sum.add(own[i], own[(i + 1) % own.length], own[own.length - 1 - i], cap);
          }
        }
      }
      return state;
    }
  }

  /** Clears what a fit left in the blocks. */
  private record Forget() implements Blocks.Step<Differences> {
    @Override
    public Differences zero() {
      return new Differences();
    }

    @Override
    public BlockState apply(Block block, BlockState state, Differences sum, Workspace workspace) {
      return BlockState.START;
    }
  }
}
