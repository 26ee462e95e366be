package sparkrpca.vision;

import sparkrpca.linalg.Simd;

/**
 * The loops over every pixel. They use only exactly rounded arithmetic, in one order, so the scalar
 * and the vector class agree bit for bit. Ranges run from {@code from} up to {@code to}.
 */
interface MaskKernels {
  MaskKernels SCALAR = new ScalarMaskKernels();
  MaskKernels BEST = Simd.choose(MaskKernels.class, SCALAR);

  /** A row's luma residual, after the gain within each pixel's bounds that fits it best. */
  void luma(Residuals r, int y, float[] least, float[] greatest, float origin);

  /** A row's squared chroma residual, against a background dimmed as the luma is. */
  void chroma(Residuals r, int y);

  /** The squared residual of the gradient, likewise. The range must avoid the outer rows. */
  void texture(Residuals r, int from, int to);

  /** Sets the distance and the evidence from the residuals. */
  void weigh(Residuals r, Noise noise, Tolerance tolerance, int from, int to);

  /** Moves a variance towards the squares, capped so that one sample cannot raise it far. */
  void learn(
      float[] variance, float[] squares, float[] weights, float floor, float cap, float rate);

  /** Moves the clutter towards how far the distance is past what noise gives. */
  void learnClutter(float[] clutter, float[] distance, float[] weights, float rate);

  /** One row of the 5 x 5 mean, with the border repeated; sums needs the width plus 4 entries. */
  void blur(float[] in, int width, int y, float[] sums, float[] out);

  /** How alike each pixel and the one {@code step} after it are, from 0 to 1. */
  void link(Residuals r, int step, float edge, float[] links, int from, int to);

  /** Averages each belief with its evidence and its linked neighbours, and sharpens the result. */
  void relax(Beliefs b, float[] in, float[] out, int from, int to);

  /** Sets the bits of the values above the level, in a mask that is clear. */
  void threshold(float[] values, float level, Bits out);
}
