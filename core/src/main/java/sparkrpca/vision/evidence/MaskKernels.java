package sparkrpca.vision.evidence;

import sparkrpca.linalg.Simd;

/**
 * The loops over pixels. They use only exactly rounded arithmetic, in one order, so the scalar and
 * the vector class agree bit for bit. One that takes a column {@code left} runs from there to the
 * end of the run being measured; ranges run from {@code from} up to but not including {@code to}.
 */
interface MaskKernels {
  MaskKernels SCALAR = new ScalarMaskKernels();
  MaskKernels BEST = Simd.choose(MaskKernels.class, SCALAR);

  /** The luma residual, after the gain within each pixel's bounds that fits it best. */
  void luma(Residuals r, int left);

  /** The squared residual of the gradient, likewise, in the row that starts at an index. */
  void texture(Residuals r, int row, int left);

  /** Starts the distances at the luma's squares over what each pixel tolerates. */
  void score(Residuals r, float[] clutter, Tolerance.Limit luma, int left);

  /** Sets the distances of a whole row to its plain squared residuals over variance plus floor. */
  void deviations(Residuals r, int row, float floor, int left);

  /** Caps the distance that dimming alone gives, and adds the chroma's. */
  void distance(Residuals r, float[] clutter, Tolerance tolerance, int left);

  /** Sets the evidence, from 0 to 1, that distance and texture give together. */
  void weigh(Residuals r, float[] clutter, Tolerance.Limit texture, float[] evidence, int left);

  /** Moves a whole row of running means towards the values, as the lesson says. */
  void learn(float[] means, float[] values, Noise.Lesson lesson, int y, int left);

  /** Sets sums[x + 2] to the sum of in[row + x] over five rows. */
  void sumRows(float[] in, int[] rows, float[] sums, int from, int to);

  /** Sets out[row + x] to the mean of 25 values, from the five sums that start at sums[x]. */
  void meanAcross(float[] sums, float[] out, int row, int from, int to);

  /** How alike each pixel and the one {@code step} after it are, from 0 to 1. */
  void link(Residuals r, int step, float edge, float[] links, int from, int to);

  /** Sets the factors that turn the sums of {@link #relax} into sharpened means. */
  void normalise(EvidenceSmoother b, int from, int to);

  /** Averages each belief with its evidence and its linked neighbours, and sharpens the result. */
  void relax(EvidenceSmoother b, float[] in, float[] out, int from, int to);
}
