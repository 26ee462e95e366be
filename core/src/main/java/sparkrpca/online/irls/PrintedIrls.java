package sparkrpca.online.irls;

import java.util.Arrays;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import sparkrpca.Limits;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.linalg.Robust;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;

/**
 * Algorithm 2 of the letter that {@link OnlineIrls} cites, as printed and with its simulation's
 * parameters as defaults. It costs O(md^2) a sample, finds outliers against the previous sample's
 * fit, and can only lose rank. S starts from the residual, because from zero it barely moves.
 */
final class PrintedIrls implements Tracker {
  private static final String KIND = "printed-irls";
  private static final Kernels KERNELS = Kernels.BEST;
  private static final double EPSILON = 1e-12;

  /** Singular values under this share of the largest belong to eliminated columns. */
  private static final double ELIMINATED = 1e-4;

  private static final int WARM_UP = 50;

  private final SampleShape shape;
  private final double lambda;
  private final double mu;
  private final double forgetting;
  private final int passes;
  private final float[] lowRank;
  private final float[] cleaned;
  private final float[] magnitudes;
  private final float[][] u;
  private final float[][] t;
  private Matrix p;
  private double[] previous;
  private double window;
  private long seen;
  private double noise;

  // Of the sample just fitted.
  private double[] v;
  private double[] penalty;
  private double ownNoise;

  PrintedIrls(TrackerSettings settings, SampleShape shape) {
    this.shape = shape;
    int m = shape.features();
    int d = Math.min(m, settings.maxRank() > 0 ? settings.maxRank() : shape.isPicture() ? 5 : 20);
    Limits.checkHeap("a basis of " + d + " columns", 8L * m * d);
    lambda = OnlineIrls.LAMBDA.number(settings).orElse(200);
    mu = OnlineIrls.MU.number(settings).orElse(0.5);
    forgetting = OnlineIrls.FORGETTING.number(settings).orElse(0.99);
    passes = OnlineIrls.PASSES.whole(settings, 3);
    lowRank = new float[m];
    cleaned = new float[m];
    magnitudes = new float[m];
    u = new float[d][m];
    t = new float[d][m];
    Random random = new Random(settings.seed());
    for (float[] column : u) {
      for (int i = 0; i < m; i++) {
        column[i] = random.nextFloat();
      }
    }
    p = new Matrix(d, d);
    previous = random.doubles(d).toArray();
    v = previous;
    penalty = new double[d];
  }

  @Override
  public Fit fit(float[] sample, float @Nullable [] weights) {
    KERNELS.combine(u, previous, lowRank);
    for (int i = 0; i < cleaned.length; i++) {
      double residual = sample[i] - lowRank[i];
      double sparse = residual;
      for (int k = 0; k < passes; k++) {
        sparse = residual / (1 + mu / Math.sqrt(sparse * sparse + EPSILON));
      }
      cleaned[i] = (float) (lowRank[i] + (weights == null ? 1 : weights[i]) * (residual - sparse));
    }
    Matrix gram = FactoredBasis.gram(u);
    Arrays.setAll(penalty, j -> lambda / Math.sqrt(gram.get(j, j) + p.get(j, j) + EPSILON));
    double[] along = Arrays.stream(u).mapToDouble(column -> KERNELS.dot(column, cleaned)).toArray();
    v = gram.plusDiagonal(penalty).solveSymmetric(along);
    KERNELS.combine(u, v, lowRank);
    int count = 0;
    for (int i = 0; i < sample.length; i++) {
      if (weights == null || weights[i] > 0) {
        magnitudes[count++] = Math.abs(sample[i] - lowRank[i]);
      }
    }
    ownNoise = Robust.MAD_TO_SIGMA * Robust.median(magnitudes, count);
    return new Fit(lowRank, v, seen == 0 ? ownNoise : noise, mu);
  }

  @Override
  public void learn(float[] sample, float @Nullable [] weights) {
    for (int i = 0; weights != null && i < cleaned.length; i++) {
      cleaned[i] = weights[i] > 0 ? cleaned[i] : lowRank[i];
    }
    for (int j = 0; j < t.length; j++) {
      KERNELS.axpy((float) (forgetting - 1), t[j], t[j]);
      KERNELS.axpy((float) v[j], cleaned, t[j]);
    }
    p = p.times(forgetting).plusOuter(1, v, v);
    Matrix inverse = p.plusDiagonal(penalty).solveSymmetric(Matrix.identity(t.length));
    for (int j = 0; j < t.length; j++) {
      KERNELS.combine(t, inverse.column(j), u[j]);
    }
    previous = v;
    noise += (seen++ == 0 ? 1 : 0.1) * (ownNoise - noise);
    window = forgetting * window + 1;
  }

  @Override
  public void absorb(float[] sample, int[] entries, int count) {
    double energy = KERNELS.dot(v, v) + EPSILON;
    double[] moment = p.plusDiagonal(penalty).times(v);
    for (int i = 0; i < count; i++) {
      int row = entries[i];
      double step = (sample[row] - lowRank[row]) / energy;
      for (int j = 0; j < t.length; j++) {
        u[j][row] += (float) (step * v[j]);
        t[j][row] += (float) (step * moment[j]);
      }
      lowRank[row] = sample[row];
      cleaned[row] = sample[row];
    }
  }

  @Override
  public void start(Subspace model) {
    Basis.checkStart(model, shape.features());
    p = new Matrix(u.length, u.length);
    for (int j = 0; j < u.length; j++) {
      double singular = j < model.rank() ? model.singularValues()[j] : 0;
      for (int i = 0; i < lowRank.length; i++) {
        u[j][i] = singular > 0 ? (float) (model.basis()[j][i] * Math.sqrt(singular)) : 0;
        t[j][i] = (float) (u[j][i] * singular);
      }
      p.set(j, j, singular);
      previous[j] = j == 0 ? Math.sqrt(singular / model.samples()) : 0;
    }
    window = model.samples();
    noise = model.noise();
    seen = WARM_UP;
  }

  @Override
  public boolean warm() {
    return seen >= WARM_UP;
  }

  @Override
  public int rank() {
    double[] values = spectrum().values();
    return (int) Arrays.stream(values).filter(value -> value > ELIMINATED * values[0]).count();
  }

  @Override
  public Subspace subspace() {
    return spectrum().subspace(u, shape.features(), rank(), window, noise);
  }

  @Override
  public SavedState save() {
    return new SavedState(KIND)
        .put("u", u, u.length)
        .put("t", t, t.length)
        .put("p", p.values())
        .put("previous", previous)
        .put("seen", seen)
        .put("running", new double[] {window, noise});
  }

  @Override
  public void restore(SavedState state) {
    int d = u.length;
    float[][] savedU = state.expect(KIND).getColumns("u", shape.features());
    float[][] savedT = state.getColumns("t", shape.features());
    if (savedU.length != d || savedT.length != d) {
      throw state.damaged("it does not have " + d + " columns");
    }
    Finite.require(state);
    Matrix savedP = new Matrix(d, d, state.getDoubles("p", (long) d * d));
    double[] savedPrevious = state.getDoubles("previous", d);
    long savedSeen = state.getLong("seen");
    double[] running = state.getDoubles("running", 2);
    if (savedSeen < 0 || running[0] < 0 || running[1] < 0) {
      throw state.damaged("a count or a noise level is negative");
    }
    System.arraycopy(savedU, 0, u, 0, d);
    System.arraycopy(savedT, 0, t, 0, d);
    p = savedP;
    previous = savedPrevious;
    seen = savedSeen;
    window = running[0];
    noise = running[1];
  }

  private FactoredBasis.Spectrum spectrum() {
    Matrix.Eigen eigen = p.eigen();
    double[] roots = Arrays.stream(eigen.values()).map(e -> Math.sqrt(Math.max(e, 0))).toArray();
    return FactoredBasis.spectrum(u, eigen.vectors().timesDiagonal(roots));
  }
}
