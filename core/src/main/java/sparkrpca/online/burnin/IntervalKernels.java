package sparkrpca.online.burnin;

import sparkrpca.linalg.Simd;
import sparkrpca.online.fitting.SampleWindow;

/** The inner loop of {@link IntervalPursuit}. */
@FunctionalInterface
interface IntervalKernels {
  /** The plain-loop twin. */
  IntervalKernels SCALAR =
      (residual, width, out) -> {
        for (int i = 0; i < out.length; i++) {
          out[i] = excess(residual[i], width);
        }
      };

  /** The fastest implementation that this JVM can run. */
  IntervalKernels BEST = Simd.choose(IntervalKernels.class, SCALAR);

  /** Sets out to how far each residual lies outside plus or minus the width; 0 if it is missing. */
  void excess(float[] residual, float width, float[] out);

  static float excess(float residual, float width) {
    return residual == SampleWindow.MISSING
        ? 0
        : residual - Math.max(-width, Math.min(width, residual));
  }
}
