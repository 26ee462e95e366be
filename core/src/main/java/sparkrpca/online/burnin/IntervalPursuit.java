package sparkrpca.online.burnin;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;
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
 * Akhriev, Marecek and Simonetto, "Pursuit of low-rank models of time-varying matrices robust to
 * sparse and measurement noise" (2020). A sample is projected on a few of its entries; those within
 * the automatic threshold join a window as intervals; and randomised coordinate descent fits the
 * model to the intervals. The basis is the paper's R.
 *
 * <p>It starts from a burn-in, not from passes over the whole input. The steps divide by the bound
 * of the paper's equations 10 and 11, and the ridge is on each step unless nu is set: with nothing
 * to pay inside an interval, a ridge towards zero drags the model to the intervals' lower ends.
 */
@Internal
public final class IntervalPursuit implements UpdateRule {
  private static final Option DELTA = Option.positive("delta", "the half-width of the intervals");
  private static final Option NU = Option.positive("nu", "a ridge on both factors");
  private static final Option EPOCHS =
      Option.count("epochs", 1, 1000, "sweeps of coordinate descent for each sample");
  private static final Option PROJECTION =
      Option.choice("projection", List.of("l1", "geman-mcclure"), "the loss of the projection");
  private static final Option PERIOD =
      Option.count("period", 1, 1_000_000, "the projection reads one entry in this many");

  /** This method as the entry points offer it. */
  public static final Method METHOD =
      BurnIn.method(
          "interval-pursuit",
          List.of(Omwrpca.WINDOW, DELTA, NU, EPOCHS, PROJECTION, PERIOD),
          IntervalPursuit::new);

  private static final Kernels KERNELS = Kernels.BEST;

  /** No threshold is under this many half-widths. */
  private static final double LEAST_THRESHOLD_HALF_WIDTHS = 3;

  /** The paper's period of 100 gives way where it would leave fewer rows than this. */
  private static final int LEAST_ROWS = 1000;

  /** The reported threshold follows each sample's own at this rate. */
  private static final double THRESHOLD_RATE = 0.02;

  private final Basis basis;
  private final long seed;
  private final OptionalDouble delta;
  private final double nu;
  private final int epochs;
  private final boolean gemanMcClure;
  private final Regression regression;
  private final AutomaticThreshold automatic;
  private final float[] excess;

  /** Each sample of the window less its fit, and the paper's C. */
  private final SampleWindow residuals;

  private final List<double[]> coefficients = new ArrayList<>();
  private double usualThreshold;

  private IntervalPursuit(TrackerSettings settings, SampleShape shape, Basis basis) {
    this.basis = basis;
    seed = settings.seed();
    delta = DELTA.number(settings);
    nu = NU.number(settings).orElse(0);
    epochs = EPOCHS.whole(settings, 1);
    gemanMcClure = !PROJECTION.text(settings, "l1").equals("l1");
    int features = shape.features();
    int leastRows = Math.max(LEAST_ROWS, 50 * basis.rank());
    int period = PERIOD.whole(settings, Math.max(1, Math.min(100, features / leastRows)));
    regression = new Regression(shape, Math.max(1, features / period));
    automatic = new AutomaticThreshold(shape);
    excess = new float[features];
    // The paper's 35 frames suit its rank of 4; a higher rank needs more to fix each row.
    int usual = shape.isPicture() ? 35 : Math.max(100, 4 * basis.rank());
    int length = Omwrpca.WINDOW.whole(settings, SampleWindow.affordable(usual, shape));
    residuals = new SampleWindow(length, features);
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] weights, double noise, long index) {
    regression.of(basis, sample, weights, noise, seed + index);
    return gemanMcClure ? regression.gemanMcClure() : regression.leastAbsolute(0);
  }

  @Override
  public double threshold(double noise) {
    return Math.max(LEAST_THRESHOLD_HALF_WIDTHS * halfWidth(noise), usualThreshold);
  }

  @Override
  public void begin(List<Step> burnIn) {
    burnIn.forEach(this::enter);
  }

  @Override
  public void learn(Step step) {
    enter(step);
    // After a given model, a few samples would be fitted exactly and the model lost.
    if (!residuals.full() && residuals.size() < 4 * basis.rank()) {
      return;
    }
    Random random = new Random(31 * seed + step.index());
    float width = (float) halfWidth(step.noise());
    for (int epoch = 0; epoch < epochs; epoch++) {
      descendCoefficients(width, random);
      descendBasis(width, step.noise(), random);
    }
    if (step.index() % Basis.STRAIGHTEN_EVERY == 0) {
      // Only the product of the factors is fitted, so one of them could grow without bound.
      coefficients.replaceAll(Basis.orthonormalise(basis.columns())::times);
    }
    Matrix scatter = new Matrix(basis.rank(), basis.rank());
    for (double[] c : coefficients) {
      scatter = scatter.plusOuter(1, c, c);
    }
    basis.setScatter(scatter, coefficients.size());
  }

  @Override
  public void rowsRewritten(int[] entries, int count) {
    Arrays.fill(excess, 0);
    residuals.overwrite(excess, entries, count);
  }

  @Override
  public SavedState save() {
    return new SavedState("intervals")
        .put("window", residuals.save())
        .put("coefficients", coefficients.stream().flatMapToDouble(Arrays::stream).toArray())
        .put("threshold", usualThreshold);
  }

  @Override
  public void restore(SavedState state) {
    int rank = basis.rank();
    residuals.restore(state.expect("intervals").getChild("window"));
    double[] flat = state.getDoubles("coefficients", (long) rank * residuals.size());
    for (int t = 0; t < residuals.size(); t++) {
      coefficients.add(Arrays.copyOfRange(flat, t * rank, (t + 1) * rank));
    }
    usualThreshold = state.getDouble("threshold");
  }

  private double halfWidth(double noise) {
    return delta.orElse(noise);
  }

  private void enter(Step step) {
    if (residuals.full()) {
      coefficients.remove(0);
    }
    coefficients.add(step.coefficients().clone());
    float[] residual = residuals.add(step.sample());
    KERNELS.subtract(residual, step.lowRank(), residual);
    float[] weights = step.weights();
    double own = automatic.of(residual, weights, step.noise());
    usualThreshold += THRESHOLD_RATE * (own - usualThreshold);
    double threshold = Math.max(LEAST_THRESHOLD_HALF_WIDTHS * halfWidth(step.noise()), own);
    for (int i = 0; i < residual.length; i++) {
      if (Math.abs(residual[i]) > threshold || (weights != null && weights[i] == 0)) {
        residual[i] = SampleWindow.MISSING;
      }
    }
  }

  /** The paper's equation 8, for every coefficient in a random order. */
  private void descendCoefficients(float width, Random random) {
    float[][] columns = basis.columns();
    double[] bounds = Arrays.stream(columns).mapToDouble(r -> nu + KERNELS.dot(r, r)).toArray();
    for (int t = 0; t < residuals.size(); t++) {
      double[] c = coefficients.get(t);
      for (int j : shuffled(random)) {
        IntervalKernels.BEST.excess(residuals.get(t), width, excess);
        double slope = KERNELS.dot(excess, columns[j]) - nu * c[j];
        double change = bounds[j] > 0 ? slope / bounds[j] : 0;
        c[j] += change;
        KERNELS.axpy((float) -change, columns[j], residuals.get(t));
      }
    }
  }

  /** Its equation 9, for a whole column at a time, whose entries do not interact. */
  private void descendBasis(float width, double noise, Random random) {
    float[] change = new float[excess.length];
    for (int j : shuffled(random)) {
      float[] column = basis.columns()[j];
      double bound = nu + noise * noise;
      for (double[] c : coefficients) {
        bound += c[j] * c[j];
      }
      Arrays.fill(change, 0);
      KERNELS.axpy((float) (-nu / bound), column, change);
      for (int t = 0; t < residuals.size(); t++) {
        IntervalKernels.BEST.excess(residuals.get(t), width, excess);
        KERNELS.axpy((float) (coefficients.get(t)[j] / bound), excess, change);
      }
      KERNELS.axpy(1, change, column);
      for (int t = 0; t < residuals.size(); t++) {
        KERNELS.axpy((float) -coefficients.get(t)[j], change, residuals.get(t));
      }
    }
  }

  private List<Integer> shuffled(Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, basis.rank()).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }
}
