package sparkrpca.online.burnin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import sparkrpca.Internal;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.batch.Solver;
import sparkrpca.linalg.Cover;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.RobustProjection;
import sparkrpca.online.fitting.SampleWindow;

/** How a {@link BurnInTracker} gets its first model: from how many samples, and by which solver. */
@Internal
public final class BurnIn {
  private static final Option LENGTH =
      Option.count("burnIn", 2, SampleWindow.LONGEST, "the samples that give the first model");
  private static final Option SOLVER =
      Option.choice("burnInSolver", Solver.labels(), "the batch solver that fits them");

  /** Fewer samples than this cannot tell structure from outliers; their median stands in. */
  private static final int FEWEST_SAMPLES = 8;

  /** A fit that is soon replaced need not converge. */
  private static final int PROVISIONAL_PASSES = 10;

  /** Enough for a change of light and some of the background's own motion. */
  private static final int PICTURE_RANK = 4;

  /** Components under this share of the strongest are single precision's rounding. */
  private static final double LEAST_COMPONENT_SHARE = 1e-4;

  /** Makes a method's learner for a basis. */
  @FunctionalInterface
  interface Learners {
    UpdateRule create(TrackerSettings settings, SampleShape shape, Basis basis);
  }

  private final SampleShape shape;
  private final String name;
  private final boolean dropsLocalised;
  private final int length;
  private final BatchSettings batch;

  /** Outliers linger if they stay on the same entries for many samples, as they do in video. */
  public BurnIn(TrackerSettings settings, SampleShape shape, boolean outliersLinger) {
    this.shape = shape;
    dropsLocalised = outliersLinger && shape.features() > RobustProjection.FEW_FEATURES;
    name = settings.method();
    int features = shape.features();
    int usual = shape.isPicture() ? 32 : Math.max(100, Math.min(200, features / 2));
    length = LENGTH.whole(settings, SampleWindow.affordable(usual, shape));
    int usualRank = shape.isPicture() ? PICTURE_RANK : Math.min(features / 2, 64);
    int bound = Math.min(settings.maxRank() > 0 ? settings.maxRank() : usualRank, features - 1);
    batch =
        BatchSettings.DEFAULTS
            .withSolver(Solver.named(SOLVER.text(settings, Solver.RAIRLS.label())))
            .withMaxRank(Math.max(1, bound))
            .withSeed(settings.seed());
  }

  /** A method's own options, and those of its burn-in. */
  public static List<Option> withOptions(List<Option> own) {
    return Stream.concat(own.stream(), Stream.of(LENGTH, SOLVER)).toList();
  }

  /** A method that starts with a burn-in. */
  static Method method(String name, List<Option> own, Learners learners) {
    return new Method(
        name,
        withOptions(own),
        (settings, shape) ->
            new BurnInTracker(
                new BurnIn(settings, shape, shape.isPicture()),
                basis -> learners.create(settings, shape, basis)));
  }

  String method() {
    return name;
  }

  SampleShape shape() {
    return shape;
  }

  public int length() {
    return length;
  }

  public int maxRank() {
    return batch.maxRank();
  }

  /** The median of a few frames is already a fair background. */
  int warmAfter() {
    return shape.isPicture() ? Math.min(FEWEST_SAMPLES, length) : length;
  }

  /** At powers of two, so that all provisional fits cost about as much as the last one. */
  boolean refitsAt(int count) {
    return Integer.bitCount(count) == 1 && 3 * count <= 2 * length;
  }

  Basis provisional(float[][] samples) {
    return shape.isPicture() || samples.length < FEWEST_SAMPLES
        ? median(samples)
        : Basis.of(solve(samples, batch.withMaxIterations(PROVISIONAL_PASSES)), maxRank());
  }

  Subspace fit(float[][] samples) {
    Subspace all = decompose(samples, batch);
    Subspace kept = prune(all);
    // What lingers has also leaked into the other components, unless there is no room for it.
    return dropsLocalised && kept.rank() < all.rank()
        ? solve(samples, batch.withMaxRank(kept.rank()))
        : kept;
  }

  /** Principal component pursuit, under the same bound on the rank. */
  Subspace pursue(float[][] samples) {
    return solve(samples, batch.withSolver(Solver.PCP));
  }

  private Subspace solve(float[][] samples, BatchSettings settings) {
    return prune(decompose(samples, settings));
  }

  private static Subspace decompose(float[][] samples, BatchSettings settings) {
    List<float[]> marked = new ArrayList<>();
    for (float[] sample : samples) {
      float[] copy = sample;
      for (int i = 0; i < sample.length; i++) {
        if (sample[i] == SampleWindow.MISSING) {
          copy = copy == sample ? sample.clone() : copy;
          copy[i] = Float.NaN;
        }
      }
      marked.add(copy);
    }
    return Decomposition.of(marked.toArray(float[][]::new), settings, 1).subspace();
  }

  private Subspace prune(Subspace model) {
    int[] kept =
        IntStream.range(0, model.rank()).filter(j -> j == 0 || genuine(model, j)).toArray();
    return new Subspace(
        model.features(),
        Arrays.stream(kept).mapToObj(j -> model.basis()[j]).toArray(double[][]::new),
        Arrays.stream(kept).mapToDouble(j -> model.singularValues()[j]).toArray(),
        model.samples(),
        model.noise());
  }

  /** A learner keeps every column for good, and a spurious one soaks up outliers. */
  private boolean genuine(Subspace model, int column) {
    return model.singularValues()[column] > LEAST_COMPONENT_SHARE * model.singularValues()[0]
        && (!dropsLocalised || Cover.isBroad(model.basis()[column]));
  }

  private Basis median(float[][] samples) {
    float[] median = new float[shape.features()];
    float[] values = new float[samples.length];
    for (int i = 0; i < median.length; i++) {
      int count = 0;
      for (float[] sample : samples) {
        if (sample[i] != SampleWindow.MISSING) {
          values[count++] = sample[i];
        }
      }
      median[i] = Robust.median(values, count);
    }
    float[][] columns = {median};
    double size = Basis.orthonormalise(columns).get(0, 0);
    Matrix scatter = new Matrix(1, 1, new double[] {samples.length * size * size});
    return new Basis(median.length, columns, scatter, samples.length);
  }
}
