package sparkrpca.compressive;

import sparkrpca.linalg.Simd;

/** The inner loops of the fast operator and of RAMSIA. */
interface CompressiveKernels {
  /** The plain-loop twin. */
  CompressiveKernels SCALAR = new ScalarCompressiveKernels();

  /** The fastest implementation that this JVM can run. */
  CompressiveKernels BEST = Simd.choose(CompressiveKernels.class, SCALAR);

  /** The Walsh-Hadamard transform, unscaled and in place, of a run whose length is 2^k. */
  void hadamard(float[] values, int from, int length);

  /**
   * The proximal step: sets each x[i] to the u that minimises (u - x[i])^2 / 2 plus the sum over j
   * of weights[j][i] |u - priors[j][i]|.
   *
   * <p>With s_j the slope of that sum just left of prior j, u is the largest of x - (the sum of the
   * weights) and every min(prior j, x - s_j). This needs no sorting, and ties do no harm.
   */
  void shrink(float[] x, float[][] priors, float[][] weights);
}
