package sparkrpca.linalg;

import sparkrpca.Internal;

/**
 * The loops over long vectors. A tall matrix is one array per column, which the JIT handles three
 * to five times faster than offsets into a flat array. Arguments have equal lengths.
 */
@Internal
public interface Kernels {
  /** The plain-loop twin. */
  Kernels SCALAR = new ScalarKernels();

  /** The fastest implementation that this JVM can run. */
  Kernels BEST = Simd.choose(Kernels.class, SCALAR);

  /** Returns x'y. */
  double dot(float[] x, float[] y);

  /** Returns x'y. */
  double dot(double[] x, double[] y);

  /** Returns the sum of w x y. */
  double dot(float[] w, float[] x, float[] y);

  /** Adds a x to y. */
  void axpy(float a, float[] x, float[] y);

  /** Adds a x to y. */
  void axpy(double a, double[] x, double[] y);

  /** Sets out to the sum of coefficients[j] columns[j], over all the coefficients. */
  void combine(float[][] columns, double[] coefficients, float[] out);

  /** Sets out to x - y; out may be either. */
  void subtract(float[] x, float[] y, float[] out);

  /** Sets out to x held within plus or minus the limit; out may be x. */
  void clip(float[] x, float limit, float[] out);
}
