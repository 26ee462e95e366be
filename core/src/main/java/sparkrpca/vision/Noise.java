package sparkrpca.vision;

import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;

/** How much each pixel of the background varies, as water and leaves do and a wall does not. */
final class Noise {
  private static final MaskKernels KERNELS = MaskKernels.BEST;
  private static final int SAMPLES = 509;

  /** One lesson counts as at most this multiple of the variance. */
  private static final float CAP = 16;

  /** The weight of a lesson once there have been many. */
  private static final float RATE = 0.02f;

  private static final float CLUTTER_RATE = 0.04f;

  /** Until they are seen to be still, edges are taken to vary by this share of their square. */
  private static final float RESTLESS = 0.1f;

  /** That first guess counts as this many lessons. */
  private static final float GUESS = 4;

  // Variances of the three residuals.
  float[] luma;
  float[] chroma;
  float[] texture;

  /** How often a pixel looks like foreground without being part of any. */
  float[] clutter;

  private long lessons;

  Noise(int pixels) {
    luma = new float[pixels];
    chroma = new float[pixels];
    texture = new float[pixels];
    clutter = new float[pixels];
  }

  /** A first guess from one frame: the typical residual everywhere, and more along edges. */
  void guess(Residuals r, boolean perPixel) {
    float restless = perPixel ? RESTLESS : 0;
    guess(luma, r.luma, restless, r.edges);
    guess(chroma, r.chroma, 0, r.edges);
    guess(texture, r.texture, 2 * restless, r.edges);
    lessons = 1;
  }

  /** Learns where the weights are not zero. */
  void learn(Residuals r, float[] weights, Tolerance tolerance) {
    float rate = Math.max(RATE, 1 / (GUESS + lessons++));
    KERNELS.learn(luma, r.luma, weights, tolerance.lumaFloor(), CAP, rate);
    KERNELS.learn(chroma, r.chroma, weights, tolerance.chromaFloor(), CAP, rate);
    KERNELS.learn(texture, r.texture, weights, tolerance.textureFloor(), CAP, rate);
    KERNELS.learnClutter(clutter, r.distance, weights, Math.max(CLUTTER_RATE, rate));
  }

  void shift(Grid grid, int dx, int dy) {
    luma = grid.shifted(luma, dx, dy);
    chroma = grid.shifted(chroma, dx, dy);
    texture = grid.shifted(texture, dx, dy);
    clutter = grid.shifted(clutter, dx, dy);
  }

  SavedState save() {
    return new SavedState("noise")
        .put("luma", luma)
        .put("chroma", chroma)
        .put("texture", texture)
        .put("clutter", clutter)
        .put("lessons", lessons);
  }

  void restore(SavedState state) {
    luma = state.getFloats("luma", luma.length).clone();
    chroma = state.getFloats("chroma", luma.length).clone();
    texture = state.getFloats("texture", luma.length).clone();
    clutter = state.getFloats("clutter", luma.length).clone();
    lessons = state.getLong("lessons");
  }

  private static void guess(float[] variance, float[] squares, float restless, float[] edges) {
    float[] some = new float[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
      some[i] = squares[Levels.scatter(i, squares.length)];
    }
    float typical = Robust.median(some, SAMPLES) * (float) Math.pow(Robust.MAD_TO_SIGMA, 2);
    for (int i = 0; i < variance.length; i++) {
      variance[i] = typical + restless * edges[i];
    }
  }
}
