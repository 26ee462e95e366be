package sparkrpca.online.burnin;

import static jdk.incubator.vector.VectorOperators.GT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import sparkrpca.online.fitting.SampleWindow;

/** {@link IntervalKernels} on the Vector API. */
final class VectorIntervalKernels implements IntervalKernels {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

  @Override
  public void excess(float[] residual, float width, float[] out) {
    int i = 0;
    for (int end = F.loopBound(out.length); i < end; i += F.length()) {
      FloatVector r = FloatVector.fromArray(F, residual, i);
      // Blends are several times cheaper than min and max, which must order NaN and -0.
      FloatVector held = r.blend(width, r.compare(GT, width)).blend(-width, r.lt(-width));
      r.sub(held).blend(0, r.eq(SampleWindow.MISSING)).intoArray(out, i);
    }
    for (; i < out.length; i++) {
      out[i] = IntervalKernels.excess(residual[i], width);
    }
  }
}
