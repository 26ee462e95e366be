package sparkrpca.online.burnin;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Method;
import sparkrpca.online.Option;
import sparkrpca.online.SampleShape;
import sparkrpca.online.TrackerSettings;
import sparkrpca.online.fitting.Basis;
import sparkrpca.online.fitting.Regression;
import sparkrpca.online.fitting.SampleWindow;
import sparkrpca.state.SavedState;

/**
 * Moving window RPCA (Xiao et al., "Online Robust Principal Component Analysis with Change Point
 * Detection", section 2.3): principal component pursuit on the latest samples, so that the rank
 * follows the data too.
 *
 * <p>A sample is split against the window before it. The window is solved again every {@code
 * stride} samples; the paper's stride of 1 is as slow as the paper says.
 */
@Internal
public final class Mwrpca implements UpdateRule {
  private static final Option STRIDE =
      Option.count("stride", 1, SampleWindow.LONGEST, "samples between two solutions of a window");

  /** This method as the entry points offer it. */
  public static final Method METHOD =
      BurnIn.method("mwrpca", List.of(Omwrpca.WINDOW, STRIDE), Mwrpca::new);

  private final Basis basis;
  private final long seed;
  private final BurnIn plan;
  private final Regression regression;
  private final SampleWindow window;
  private final int stride;
  private int sinceSolved;

  private Mwrpca(TrackerSettings settings, SampleShape shape, Basis basis) {
    this.basis = basis;
    seed = settings.seed();
    plan = new BurnIn(settings, shape, shape.isPicture());
    regression = new Regression(shape, Math.max(4096, 50 * plan.maxRank()));
    int usual = SampleWindow.affordable(shape.isPicture() ? 30 : 200, shape);
    window = new SampleWindow(Omwrpca.WINDOW.whole(settings, usual), shape.features());
    stride = STRIDE.whole(settings, shape.isPicture() ? usual : Math.max(1, window.capacity() / 4));
  }

  @Override
  public double[] project(float[] sample, float @Nullable [] weights, double noise, long index) {
    return regression.of(basis, sample, weights, noise, seed + index).huber(threshold(noise));
  }

  @Override
  public void begin(List<Step> burnIn) {
    burnIn.forEach(this::enter);
  }

  @Override
  public void learn(Step step) {
    enter(step);
    sinceSolved = Math.min(sinceSolved + 1, stride);
    // After a given model, the window must first hold as much as a burn-in would have.
    if (sinceSolved == stride && (window.full() || window.size() >= plan.length())) {
      Subspace model = plan.pursue(window.toArray());
      // With very few features, calling everything sparse can be the cheaper solution.
      if (model.rank() > 0) {
        basis.replaceWith(Basis.of(model, plan.maxRank()));
      }
      sinceSolved = 0;
    }
  }

  @Override
  public void rowsRewritten(int[] entries, int count) {
    // The window would bring the old rows back.
    window.clear();
  }

  @Override
  public SavedState save() {
    return new SavedState("pursuit").put("window", window.save()).put("sinceSolved", sinceSolved);
  }

  @Override
  public void restore(SavedState state) {
    window.restore(state.expect("pursuit").getChild("window"));
    sinceSolved = state.getInt("sinceSolved", 0, stride);
  }

  private void enter(Step step) {
    float[] stored = window.add(step.sample());
    float[] weights = step.weights();
    for (int i = 0; weights != null && i < stored.length; i++) {
      stored[i] = weights[i] > 0 ? stored[i] : step.lowRank()[i];
    }
  }
}
