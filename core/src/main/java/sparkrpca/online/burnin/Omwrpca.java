package sparkrpca.online.burnin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.Regression;
import sparkrpca.online.fitting.SampleWindow;
import sparkrpca.state.SavedState;

/**
 * Online moving window RPCA (Xiao, Huang, Silva, Emrani and Chaudhuri, "Online Robust Principal
 * Component Analysis with Change Point Detection", Algorithm 4), and without the window RPCA-STOC
 * (its Algorithm 2). The scatter of the basis is the paper's A.
 *
 * <p>Unless they are set, lambda 2 follows the noise, and lambda 1 is a ridge from the noise on the
 * coefficients and a pull towards the last value on the basis. The first columns have norm 1, the
 * bound that the update holds them to.
 */
@Internal
public final class Omwrpca implements UpdateRule {
  static final Option WINDOW =
      Option.count("window", 2, SampleWindow.LONGEST, "the latest samples that the model follows");
  private static final Option LAMBDA1 =
      Option.positive("lambda1", "the ridge on the basis and the coefficients");
  private static final Option LAMBDA2 =
      Option.positive("lambda2", "residuals larger than this are sparse");

  /** With the window. */
  public static final Method METHOD =
      BurnIn.method(
          "omwrpca",
          List.of(WINDOW, LAMBDA1, LAMBDA2),
          (settings, shape, basis) -> new Omwrpca(settings, shape, basis, window(settings, shape)));

  /** Without it. */
  public static final Method STOC =
      BurnIn.method(
          "stoc",
          List.of(LAMBDA1, LAMBDA2),
          (settings, shape, basis) -> new Omwrpca(settings, shape, basis, 0));

  private static final Kernels KERNELS = Kernels.BEST;

  /** Sums over more samples than this are halved, or single precision would stop adding to them. */
  private static final int MOST_SAMPLES_SUMMED = 1 << 18;

  private final Basis basis;
  private final long seed;
  private final OptionalDouble lambda1;
  private final OptionalDouble lambda2;
  private final Regression regression;
  private final SampleWindow window;
  private final List<double[]> coefficients = new ArrayList<>();
  private final float[] scratch;

  /** The paper's B: the sum of each cleaned sample times its coefficients. */
  private float[][] moments = {};

  private int sinceRecount;

  private Omwrpca(TrackerSettings settings, SampleShape shape, Basis basis, int length) {
    this.basis = basis;
    seed = settings.seed();
    lambda1 = LAMBDA1.number(settings);
    lambda2 = LAMBDA2.number(settings);
    regression = Regression.usual(shape, basis);
    window = new SampleWindow(length, shape.features());
    scratch = new float[shape.features()];
  }

  private static int window(TrackerSettings settings, SampleShape shape) {
    return WINDOW.whole(settings, SampleWindow.affordable(shape.isPicture() ? 50 : 200, shape));
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] weights, double noise, long index) {
    double[] ridge = basis.ridge(noise);
    lambda1.ifPresent(value -> Arrays.fill(ridge, value));
    return regression
        .of(basis, ridge, sample, weights, noise, seed + index)
        .huber(threshold(noise));
  }

  @Override
  public double threshold(double noise) {
    return lambda2.orElse(UpdateRule.super.threshold(noise));
  }

  @Override
  public void begin(List<Step> burnIn) {
    if (burnIn.isEmpty()) {
      // A given model stands for a window's worth of samples until real ones have filled it.
      double kept = windowed() ? Math.min(1, window.capacity() / basis.samples()) : 1;
      basis.setScatter(basis.scatter().times(kept), kept * basis.samples());
      moments = Basis.times(basis.columns(), basis.scatter(), scratch.length);
    } else {
      clearSums();
      burnIn.forEach(this::enter);
    }
  }

  @Override
  public void learn(Step step) {
    enter(step);
    if (windowed() && ++sinceRecount == window.capacity()) {
      recount();
    } else if (basis.samples() > MOST_SAMPLES_SUMMED) {
      basis.setScatter(basis.scatter().times(0.5), basis.samples() / 2);
      Arrays.stream(moments).forEach(moment -> Basis.scale(moment, 0.5));
    }
    descend(step.noise());
  }

  @Override
  public void rowsRewritten(int[] entries, int count) {
    for (int t = 0; t < window.size(); t++) {
      rewrite(window.get(t), coefficients.get(t), entries, count);
    }
    for (int j = 0; j < moments.length; j++) {
      rewrite(moments[j], basis.scatter().column(j), entries, count);
    }
  }

  @Override
  public SavedState save() {
    return new SavedState("moments")
        .put("moments", moments, moments.length)
        .put("window", window.save())
        .put("coefficients", coefficients.stream().flatMapToDouble(Arrays::stream).toArray())
        .put("sinceRecount", sinceRecount);
  }

  @Override
  public void restore(SavedState state) {
    int rank = basis.rank();
    moments = state.expect("moments").getColumns("moments", scratch.length);
    if (moments.length != rank) {
      throw state.damaged("it has " + moments.length + " columns where " + rank + " belong");
    }
    window.restore(state.getChild("window"));
    double[] flat = state.getDoubles("coefficients", (long) rank * window.size());
    for (int t = 0; t < window.size(); t++) {
      coefficients.add(Arrays.copyOfRange(flat, t * rank, (t + 1) * rank));
    }
    sinceRecount = state.getInt("sinceRecount", 0, Math.max(0, window.capacity() - 1));
  }

  private boolean windowed() {
    return window.capacity() > 0;
  }

  private void enter(Step step) {
    if (windowed()) {
      if (window.full()) {
        add(-1, window.get(0), coefficients.remove(0));
      }
      window.add(step.cleaned());
      coefficients.add(step.coefficients().clone());
    }
    add(1, step.cleaned(), step.coefficients());
  }

  private void add(int sign, float[] cleaned, double[] v) {
    for (int j = 0; j < v.length; j++) {
      KERNELS.axpy((float) (sign * v[j]), cleaned, moments[j]);
    }
    basis.setScatter(basis.scatter().plusOuter(sign, v, v), basis.samples() + sign);
  }

  private void clearSums() {
    moments = new float[basis.rank()][scratch.length];
    basis.setScatter(new Matrix(basis.rank(), basis.rank()), 0);
  }

  /** Sums the window afresh, since adding and subtracting leaves rounding behind. */
  private void recount() {
    clearSums();
    for (int t = 0; t < window.size(); t++) {
      add(1, window.get(t), coefficients.get(t));
    }
    sinceRecount = 0;
  }

  /** One sweep of block-coordinate descent over the columns (Algorithm 3). */
  private void descend(double noise) {
    float[][] columns = basis.columns();
    for (int j = 0; j < columns.length; j++) {
      double[] a = basis.scatter().column(j);
      a[j] = Math.max(a[j], 0) + lambda1.orElse(0);
      KERNELS.combine(columns, a, scratch);
      KERNELS.subtract(moments[j], scratch, scratch);
      double curvature = a[j] + (lambda1.isPresent() ? 0 : noise * noise);
      KERNELS.axpy((float) Math.min(1 / curvature, Float.MAX_VALUE), scratch, columns[j]);
      Basis.scale(columns[j], 1 / Math.max(Basis.norm(columns[j]), 1));
    }
  }

  private void rewrite(float[] target, double[] v, int[] entries, int count) {
    for (int k = 0; k < count; k++) {
      double sum = 0;
      for (int j = 0; j < v.length; j++) {
        sum += v[j] * basis.columns()[j][entries[k]];
      }
      target[entries[k]] = (float) sum;
    }
  }
}
