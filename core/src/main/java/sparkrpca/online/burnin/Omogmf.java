package sparkrpca.online.burnin;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.linalg.Kernels;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.Regression;
import sparkrpca.state.SavedState;

/**
 * OMoGMF (Yong, Meng, Zuo and Zhang, "Robust online matrix factorization for dynamic background
 * subtraction", 2018): the residuals are a {@link NoiseMixture}, which weighs each entry, and each
 * row of the basis is a weighted least-squares fit to the fading past.
 *
 * <p>The paper keeps the inverse of each row's normal matrix. Here the matrix itself is kept, and
 * one sweep of coordinate descent a sample solves it. The paper's alignment of frames and smoothing
 * of the foreground are left to the separator.
 */
@Internal
public final class Omogmf implements UpdateRule {
  private static final Option FORGETTING =
      Option.share("forgetting", "the weight that the past keeps at each sample");

  /** This method as the entry points offer it. */
  public static final Method METHOD = BurnIn.method("omogmf", List.of(FORGETTING), Omogmf::new);

  private static final Kernels KERNELS = Kernels.BEST;

  /** The mixture follows about the last 50 samples, and by default so does the basis. */
  private static final double KEPT = 0.98;

  /** In samples: holds a row still while nothing is known of it. */
  private static final float RIDGE = 1e-3f;

  private final Basis basis;
  private final long seed;
  private final double forgetting;
  private final Regression regression;
  private final NoiseMixture mixture = new NoiseMixture();
  private final float[] residual;
  private final float[] weights;
  private final float[] kept;

  /** Each coefficient's first size; in these units the sums stay within single precision. */
  private double[] units = {};

  /** The lower triangles of the rows' normal matrices, as one array for each place in them. */
  private float[][] normals = {};

  /** For each column, the part of the rows' normal equations that is not yet met. */
  private float[][] slopes = {};

  private Omogmf(TrackerSettings settings, SampleShape shape, Basis basis) {
    this.basis = basis;
    seed = settings.seed();
    forgetting = FORGETTING.number(settings).orElse(KEPT);
    regression = Regression.usual(shape, basis);
    residual = new float[shape.features()];
    weights = new float[shape.features()];
    kept = new float[shape.features()];
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] trust, double noise, long index) {
    regression.of(basis, sample, trust, noise, seed + index).huber(threshold(noise));
    return regression.reweighted(mixture::weight);
  }

  @Override
  public void begin(List<Step> burnIn) {
    int rank = basis.rank();
    Limits.checkHeap(
        "omogmf at rank " + rank, (long) Float.BYTES * place(rank + 1, 0) * residual.length);
    units = new double[rank];
    Arrays.setAll(
        units,
        j -> Math.max(Math.sqrt(basis.scatter().get(j, j) / basis.samples()), Float.MIN_NORMAL));
    normals = new float[place(rank, 0)][residual.length];
    slopes = new float[rank][residual.length];
    for (int j = 0; j < rank; j++) {
      Arrays.fill(normals[place(j, j)], (float) Math.min(basis.samples(), 1 / (1 - forgetting)));
    }
    burnIn.forEach(this::learnMixture);
  }

  @Override
  public void learn(Step step) {
    learnMixture(step);
    float[] trust = step.weights();
    for (int i = 0; i < weights.length; i++) {
      float share = trust == null ? 1 : trust[i];
      weights[i] = share == 0 ? 0 : share * (float) mixture.weight(residual[i] / step.noise());
      // A row forgets nothing while it is hidden.
      kept[i] = 1 - share * (float) (1 - forgetting);
      residual[i] *= weights[i];
    }
    double[] v = step.coefficients();
    for (int j = 0; j < v.length; j++) {
      fadeAndAdd(slopes[j], v[j] / units[j], residual);
      for (int k = 0; k <= j; k++) {
        fadeAndAdd(normals[place(j, k)], v[j] / units[j] * v[k] / units[k], weights);
      }
    }
    for (int j = 0; j < v.length; j++) {
      descend(j);
    }
    basis.count(v, forgetting);
  }

  @Override
  public void rowsRewritten(int[] entries, int count) {
    for (float[] slope : slopes) {
      for (int k = 0; k < count; k++) {
        slope[entries[k]] = 0;
      }
    }
  }

  @Override
  public SavedState save() {
    return new SavedState("row-fits")
        .put("mixture", mixture.save())
        .put("units", units)
        .put("normals", normals, normals.length)
        .put("slopes", slopes, slopes.length);
  }

  @Override
  public void restore(SavedState state) {
    int rank = basis.rank();
    mixture.restore(state.expect("row-fits").getChild("mixture"));
    units = state.getDoubles("units", rank);
    normals = state.getColumns("normals", residual.length);
    slopes = state.getColumns("slopes", residual.length);
    if (normals.length != place(rank, 0)
        || slopes.length != rank
        || Arrays.stream(units).anyMatch(unit -> unit < Float.MIN_NORMAL)) {
      throw state.damaged("its sums are not those of " + rank + " columns");
    }
  }

  /** Leaves the step's residual in its field. */
  private void learnMixture(Step step) {
    KERNELS.subtract(step.sample(), step.lowRank(), residual);
    mixture.learn(residual, step.weights(), step.noise(), KEPT, step.index());
  }

  private void fadeAndAdd(float[] sum, double factor, float[] term) {
    float single = (float) factor;
    for (int i = 0; i < sum.length; i++) {
      sum[i] = kept[i] * sum[i] + single * term[i];
    }
  }

  /** Solves every row's equation for one column, with the other columns held. */
  private void descend(int column) {
    float[] move = residual;
    float[] diagonal = normals[place(column, column)];
    for (int i = 0; i < move.length; i++) {
      move[i] = slopes[column][i] / (Math.abs(diagonal[i]) + RIDGE);
    }
    KERNELS.axpy((float) (1 / units[column]), move, basis.columns()[column]);
    for (int k = 0; k < slopes.length; k++) {
      float[] normal = normals[place(Math.max(column, k), Math.min(column, k))];
      float[] slope = slopes[k];
      for (int i = 0; i < move.length; i++) {
        slope[i] -= normal[i] * move[i];
      }
    }
  }

  private static int place(int row, int column) {
    return row * (row + 1) / 2 + column;
  }
}
