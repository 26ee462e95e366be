package sparkrpca.linalg;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The kernels on the Vector API. Lanes are summed through an array, because {@code reduceLanes}
 * adds in an order that changes when the JIT compiles it, and results must repeat bit for bit.
 */
final class VectorKernels implements Kernels {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final VectorSpecies<Double> D = DoubleVector.SPECIES_PREFERRED;

  @Override
  public double dot(float[] x, float[] y) {
    FloatVector lanes = FloatVector.zero(F);
    int i = 0;
    for (int end = F.loopBound(x.length); i < end; i += F.length()) {
      lanes = lanes.add(FloatVector.fromArray(F, x, i).mul(FloatVector.fromArray(F, y, i)));
    }
    float[] parts = new float[F.length()];
    lanes.intoArray(parts, 0);
    double sum = sum(parts);
    for (; i < x.length; i++) {
      sum += (double) x[i] * y[i];
    }
    return sum;
  }

  @Override
  public double dot(double[] x, double[] y) {
    DoubleVector lanes = DoubleVector.zero(D);
    int i = 0;
    for (int end = D.loopBound(x.length); i < end; i += D.length()) {
      lanes = lanes.add(DoubleVector.fromArray(D, x, i).mul(DoubleVector.fromArray(D, y, i)));
    }
    double[] parts = new double[D.length()];
    lanes.intoArray(parts, 0);
    double sum = 0;
    for (double part : parts) {
      sum += part;
    }
    for (; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  @Override
  public double dot(float[] w, float[] x, float[] y) {
    FloatVector lanes = FloatVector.zero(F);
    int i = 0;
    for (int end = F.loopBound(x.length); i < end; i += F.length()) {
      FloatVector weighted = FloatVector.fromArray(F, w, i).mul(FloatVector.fromArray(F, x, i));
      lanes = lanes.add(weighted.mul(FloatVector.fromArray(F, y, i)));
    }
    float[] parts = new float[F.length()];
    lanes.intoArray(parts, 0);
    double sum = sum(parts);
    for (; i < x.length; i++) {
      sum += (double) w[i] * x[i] * y[i];
    }
    return sum;
  }

  @Override
  public void axpy(float a, float[] x, float[] y) {
    int i = 0;
    for (int end = F.loopBound(x.length); i < end; i += F.length()) {
      FloatVector.fromArray(F, x, i).mul(a).add(FloatVector.fromArray(F, y, i)).intoArray(y, i);
    }
    for (; i < x.length; i++) {
      y[i] += a * x[i];
    }
  }

  @Override
  public void axpy(double a, double[] x, double[] y) {
    int i = 0;
    for (int end = D.loopBound(x.length); i < end; i += D.length()) {
      DoubleVector.fromArray(D, x, i).mul(a).add(DoubleVector.fromArray(D, y, i)).intoArray(y, i);
    }
    for (; i < x.length; i++) {
      y[i] += a * x[i];
    }
  }

  @Override
  public void combine(float[][] columns, double[] coefficients, float[] out) {
    if (coefficients.length == 0) {
      Arrays.fill(out, 0);
      return;
    }
    // Long columns come from memory, so each pass over the result takes as many as it can.
    combineFirst(columns, Arrays.copyOf(coefficients, 4), coefficients.length, out);
    for (int j = 4; j < coefficients.length; j++) {
      axpy((float) coefficients[j], columns[j], out);
    }
  }

  /** Combines up to four columns; the first stands in, times zero, for any that are missing. */
  private static void combineFirst(float[][] columns, double[] factors, int count, float[] out) {
    float[] p = columns[0];
    float[] q = columns[count > 1 ? 1 : 0];
    float[] r = columns[count > 2 ? 2 : 0];
    float[] s = columns[count > 3 ? 3 : 0];
    float a = (float) factors[0];
    float b = (float) factors[1];
    float c = (float) factors[2];
    float d = (float) factors[3];
    int i = 0;
    for (int end = F.loopBound(out.length); i < end; i += F.length()) {
      FloatVector sum = FloatVector.fromArray(F, p, i).mul(a);
      sum = sum.add(FloatVector.fromArray(F, q, i).mul(b));
      sum = sum.add(FloatVector.fromArray(F, r, i).mul(c));
      sum.add(FloatVector.fromArray(F, s, i).mul(d)).intoArray(out, i);
    }
    for (; i < out.length; i++) {
      out[i] = a * p[i] + b * q[i] + c * r[i] + d * s[i];
    }
  }

  @Override
  public void subtract(float[] x, float[] y, float[] out) {
    int i = 0;
    for (int end = F.loopBound(x.length); i < end; i += F.length()) {
      FloatVector.fromArray(F, x, i).sub(FloatVector.fromArray(F, y, i)).intoArray(out, i);
    }
    for (; i < x.length; i++) {
      out[i] = x[i] - y[i];
    }
  }

  @Override
  public void clip(float[] x, float limit, float[] out) {
    int i = 0;
    for (int end = F.loopBound(x.length); i < end; i += F.length()) {
      FloatVector.fromArray(F, x, i).min(limit).max(-limit).intoArray(out, i);
    }
    for (; i < x.length; i++) {
      out[i] = Math.max(-limit, Math.min(limit, x[i]));
    }
  }

  private static double sum(float[] parts) {
    double sum = 0;
    for (float part : parts) {
      sum += part;
    }
    return sum;
  }
}
