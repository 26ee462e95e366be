package sparkrpca.online.irls;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Fit;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.RobustProjection;
import sparkrpca.online.fitting.RowSample;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * Online reweighted least squares RPCA (Rontogiannis, Giampouras and Koutroumbas, IEEE Signal
 * Processing Letters 27, 2020, Algorithm 2), made to tune itself.
 *
 * <p>It departs from the letter in four ways. Coefficients and outliers alternate within a sample.
 * Lambda and mu follow the running noise. The basis learns from the fit plus the clipped residual,
 * so that a wrong row can heal. And probe columns, which take no part in the fit, follow the
 * strongest directions of the residual and join the basis once they stand out from the noise, so
 * the rank grows as well as shrinks. {@link PrintedIrls} is the recursion as printed.
 */
@Internal
public final class OnlineIrls implements Tracker {
  static final String NAME = "online-irls";
  static final Option LAMBDA =
      Option.positive("lambda", "the rank penalty; removes singular values under 1.5 lambda^(2/3)");
  static final Option MU = Option.positive("mu", "residuals larger than this are sparse");
  static final Option FORGETTING =
      Option.share("forgetting", "xi, the weight that the past keeps at each sample");
  static final Option PASSES = Option.count("passes", 1, 100, "K, the reweightings of a sample");
  private static final Option RECURSION =
      Option.choice("recursion", List.of("tuned", "printed"), "self-tuning, or as in the letter");

  /** This method as the entry points offer it. */
  public static final Method METHOD =
      new Method(
          NAME,
          List.of(LAMBDA, MU, FORGETTING, PASSES, RECURSION),
          (settings, shape) ->
              RECURSION.text(settings, "tuned").equals("printed")
                  ? new PrintedIrls(settings, shape)
                  : new OnlineIrls(settings, shape));

  private static final Kernels KERNELS = Kernels.BEST;

  /** A direction joins the basis at this multiple of the noise's largest singular value. */
  private static final double JOIN = 1.25;

  /** It leaves at this share of the value at which it joins, so that the rank does not flicker. */
  private static final double LEAVE = 0.85;

  /** Noise under this share of the data's size is single precision's rounding. */
  private static final double PRECISION = 1e-5;

  /** A new probe weighs this share of its residual, which the others have already learned from. */
  private static final double PROBE_WEIGHT = 0.1;

  /** A probe takes part of a window to prove itself, so a growing rank tries many at once. */
  private static final int GROWING_PROBES = 8;

  private static final double NOISE_RATE = 0.1;

  /** The samples in which a new model is taken to be still converging. */
  private static final int CONVERGING = 600;

  /** A noise level under this share of the running one is no accident. */
  private static final double IMPROVED = 0.92;

  /** The signal is mostly found once the noise has under this share of its energy. */
  private static final double UNEXPLAINED = 0.1;

  private final SampleShape shape;
  private final long seed;
  private final IrlsTuning tuning;
  private final OptionalDouble lambda;
  private final OptionalDouble mu;
  private final RowSample rows;
  private final RobustProjection projection;
  private final float[] lowRank;
  private final float[] residual;
  private final float[] rowValues;
  private final float[] rowWeights;

  private FactoredBasis basis;
  private int rank;
  private long seen;
  private double window;
  private double noise;

  /** The running root mean square of the clipped residual, which is what the probes see. */
  private double spread;

  // Of the sample just fitted.
  private float[][] rowBasis = new float[0][];
  private double[] fitted = new double[0];
  private double ownNoise;

  private OnlineIrls(TrackerSettings settings, SampleShape shape) {
    this.shape = shape;
    seed = settings.seed();
    tuning = IrlsTuning.of(settings, shape);
    lambda = LAMBDA.number(settings);
    mu = MU.number(settings);
    basis = new FactoredBasis(shape.features());
    rows = new RowSample(shape.features(), tuning.rows(), !shape.isPicture());
    projection = new RobustProjection(rows.size(), tuning.passes());
    lowRank = new float[shape.features()];
    residual = new float[shape.features()];
    rowValues = new float[rows.size()];
    rowWeights = new float[rows.size()];
  }

  @Override
  public Fit fit(float[] sample, float @Nullable [] weights) {
    Matrix mix = basis.mix();
    rows.draw(seed * 1_000_003 + seen, weights);
    rows.gather(sample, rowValues);
    rows.gather(weights, rowWeights);
    rowBasis = rows.gather(basis.columns(), mix);
    // Each coefficient is shrunk as far as its past size and the noise warrant.
    double[] ridge = new double[rank];
    Arrays.setAll(ridge, j -> noise * noise * window / basis.energy(j));
    double floor = PRECISION * rootMeanSquare(rowValues);
    double assumed = mu.isPresent() ? mu.getAsDouble() / RobustProjection.CUT : noise;
    var result = projection.project(rowBasis, ridge, rowValues, rowWeights, assumed);
    ownNoise = Math.max(result.noise(), floor);
    fitted = Arrays.copyOf(result.coefficients(), basis.width());
    if (opensVideo()) {
      System.arraycopy(sample, 0, lowRank, 0, lowRank.length);
    } else {
      KERNELS.combine(basis.columns(), mix.times(fitted), lowRank);
    }
    double running = Math.max(seen == 0 ? ownNoise : noise, floor);
    return new Fit(
        lowRank, result.coefficients(), running, mu.orElse(RobustProjection.CUT * running));
  }

  @Override
  public void learn(float[] sample, float @Nullable [] weights) {
    rows.gather(weights, rowWeights);
    if (KERNELS.dot(rowWeights, rowWeights) == 0) {
      return;
    }
    seen++;
    window = tuning.forgetting() * window + 1;
    if (opensVideo()) {
      basis = new FactoredBasis(shape.features());
      appendDirection(sample, 1);
      rank = basis.width();
      return;
    }
    clipResidual(sample, weights);
    rows.gather(residual, rowValues);
    double before = noise;
    trackNoise();
    double discount = discount(before);
    window = discount * (window - 1) + 1;
    double[] v = withProbes();
    double surprise = basis.surprise(fitted, v);
    basis.learn(fitted, residual, surprise < 0 ? fitted : v, discount * tuning.forgetting());
    boolean due = seen % tuning.period() == 0 || surprise > 1 || seen < tuning.warmUp();
    boolean growing = due && rebalance();
    if (basis.width() < shape.features() && (growing || basis.width() < rank + tuning.probes())) {
      appendDirection(residual, PROBE_WEIGHT);
    }
  }

  @Override
  public void absorb(float[] sample, int[] entries, int count) {
    double[] lift = basis.lift(fitted);
    for (int j = 0; j < lift.length; j++) {
      float[] column = basis.columns()[j];
      for (int i = 0; i < count; i++) {
        column[entries[i]] += (float) lift[j] * (sample[entries[i]] - lowRank[entries[i]]);
      }
    }
    for (int i = 0; i < count; i++) {
      lowRank[entries[i]] = sample[entries[i]];
    }
  }

  @Override
  public void start(Subspace model) {
    Basis.checkStart(model, shape.features());
    window = Math.min(model.samples(), 1 / (1 - tuning.forgetting()));
    basis = new FactoredBasis(shape.features());
    for (int j = 0; j < Math.min(model.rank(), tuning.maxRank()); j++) {
      float[] column = new float[shape.features()];
      for (int i = 0; i < column.length; i++) {
        column[i] = (float) model.basis()[j][i];
      }
      basis.append(column, model.singularValues()[j] * Math.sqrt(window / model.samples()));
    }
    rank = basis.width();
    seen = Math.max(tuning.warmUp(), (long) window);
    noise = model.noise();
    spread = noise;
  }

  @Override
  public boolean warm() {
    return seen >= tuning.warmUp();
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public Subspace subspace() {
    return basis.spectrum().subspace(basis.columns(), shape.features(), rank, window, noise);
  }

  @Override
  public SavedState save() {
    return new SavedState(NAME)
        .put("basis", basis.save())
        .put("rank", rank)
        .put("seen", seen)
        .put("running", new double[] {window, noise, spread});
  }

  @Override
  public void restore(SavedState state) {
    Finite.require(state.expect(NAME));
    FactoredBasis restored = new FactoredBasis(shape.features());
    restored.restore(state.getChild("basis"));
    int savedRank = state.getInt("rank", 0, restored.width());
    long savedSeen = state.getLong("seen");
    double[] running = state.getDoubles("running", 3);
    if (savedSeen < 0 || Arrays.stream(running).anyMatch(value -> value < 0)) {
      throw state.damaged("a count or a noise level is negative");
    }
    basis = restored;
    rank = savedRank;
    seen = savedSeen;
    window = running[0];
    noise = running[1];
    spread = running[2];
  }

  /** A first frame is mostly background, so it is the model until there is a better one. */
  private boolean opensVideo() {
    return rank == 0 && shape.isPicture();
  }

  private void clipResidual(float[] sample, float @Nullable [] weights) {
    double limit = mu.orElse(RobustProjection.CUT * Math.max(noise, ownNoise));
    KERNELS.subtract(sample, lowRank, residual);
    KERNELS.clip(residual, (float) limit, residual);
    for (int i = 0; weights != null && i < residual.length; i++) {
      residual[i] *= weights[i];
    }
  }

  private void trackNoise() {
    // A short sample's own level is a rough one, so more of them are averaged.
    double steady = Math.min(NOISE_RATE, Math.max(0.02, shape.features() / 500.0));
    double rate = noise == 0 ? 1 : Math.max(steady, 2.0 / (seen + 1));
    double ownSpread = Math.max(ownNoise, rootMeanSquare(rowValues));
    noise = Math.sqrt(noise * noise + rate * (ownNoise * ownNoise - noise * noise));
    spread = Math.sqrt(spread * spread + rate * (ownSpread * ownSpread - spread * spread));
  }

  /**
   * While the first fits improve, earlier samples lose weight as their error exceeds the present
   * one. Otherwise that error would stay in the basis, as extra rank, for many windows.
   */
  private double discount(double noiseBefore) {
    boolean converging =
        seen <= CONVERGING && !shape.isPicture() && ownNoise < IMPROVED * noiseBefore;
    // Until most of the signal is found, a short memory would only hide the rest of it.
    boolean found = noise * noise * shape.features() < UNEXPLAINED * KERNELS.dot(fitted, fitted);
    boolean measurable = found && shape.features() > RobustProjection.FEW_FEATURES;
    return converging && measurable ? Math.max(0.5, Math.pow(noise / noiseBefore, 2)) : 1;
  }

  /** Of the observed entries among the drawn rows. */
  private double rootMeanSquare(float[] values) {
    double squares = 0;
    double total = 0;
    for (int i = 0; i < values.length; i++) {
      squares += (double) rowWeights[i] * values[i] * values[i];
      total += rowWeights[i];
    }
    return total > 0 ? Math.sqrt(squares / total) : 0;
  }

  /** The fitted coefficients, then those of the clipped residual on the probes. */
  private double[] withProbes() {
    float[][] probes = Arrays.copyOfRange(rowBasis, rank, basis.width());
    double[] along = new double[probes.length];
    Arrays.setAll(along, j -> KERNELS.dot(probes[j], rowValues));
    // The ridge keeps a probe that is all but hidden from taking a wild coefficient.
    double[] ridge = new double[probes.length];
    Arrays.fill(ridge, 0.01 * rows.size() / shape.features());
    double[] solved = RobustProjection.gram(probes, ridge, rowWeights).solveSymmetric(along);
    double[] v = fitted.clone();
    System.arraycopy(solved, 0, v, rank, solved.length);
    return v;
  }

  /** Counts the rank and keeps the strongest probe, or several if it is growing, as it returns. */
  private boolean rebalance() {
    double cut =
        lambda.isPresent()
            ? 1.5 * Math.cbrt(lambda.getAsDouble() * lambda.getAsDouble())
            : JOIN * Robust.noiseEdge(spread, shape.features(), window);
    FactoredBasis.Spectrum spectrum = basis.spectrum();
    double[] values = spectrum.values();
    int counted = shape.isPicture() ? Math.min(1, values.length) : 0;
    while (counted < Math.min(values.length, tuning.maxRank())
        && values[counted] > (counted < rank ? LEAVE * cut : cut)) {
      counted++;
    }
    boolean promising = counted > rank || (counted < values.length && values[counted] > cut / JOIN);
    boolean growing = promising && counted < tuning.maxRank() && !shape.isPicture();
    rank = counted;
    int keep = Math.min(values.length, rank + (growing ? GROWING_PROBES : 1));
    basis.rebalance(spectrum, keep, Robust.lambdaRemoving(cut));
    return growing;
  }

  private void appendDirection(float[] direction, double weight) {
    double squares = 0;
    for (float value : direction) {
      squares += (double) value * value;
    }
    double norm = Math.sqrt(squares);
    if (norm > Float.MIN_NORMAL) {
      float[] column = new float[direction.length];
      KERNELS.axpy((float) (1 / norm), direction, column);
      basis.append(column, weight * norm);
    }
  }
}
