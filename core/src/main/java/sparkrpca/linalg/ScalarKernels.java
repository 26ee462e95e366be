package sparkrpca.linalg;

import java.util.Arrays;

/** The kernels as plain loops. */
final class ScalarKernels implements Kernels {
  @Override
  public double dot(float[] x, float[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (double) x[i] * y[i];
    }
    return sum;
  }

  @Override
  public double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  @Override
  public double dot(float[] w, float[] x, float[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += (double) w[i] * x[i] * y[i];
    }
    return sum;
  }

  @Override
  public void axpy(float a, float[] x, float[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += a * x[i];
    }
  }

  @Override
  public void axpy(double a, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      y[i] += a * x[i];
    }
  }

  @Override
  public void combine(float[][] columns, double[] coefficients, float[] out) {
    Arrays.fill(out, 0);
    for (int j = 0; j < coefficients.length; j++) {
      axpy((float) coefficients[j], columns[j], out);
    }
  }

  @Override
  public void subtract(float[] x, float[] y, float[] out) {
    for (int i = 0; i < x.length; i++) {
      out[i] = x[i] - y[i];
    }
  }

  @Override
  public void clip(float[] x, float limit, float[] out) {
    for (int i = 0; i < x.length; i++) {
      out[i] = Math.max(-limit, Math.min(limit, x[i]));
    }
  }
}
