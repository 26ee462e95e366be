package sparkrpca.compressive;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** {@link CompressiveKernels} on the Vector API. */
final class VectorCompressiveKernels implements CompressiveKernels {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;

  @Override
  public void hadamard(float[] values, int from, int length) {
    ScalarCompressiveKernels.butterflies(values, from, length, Math.min(length, F.length()));
    for (int half = F.length(); half < length; half *= 2) {
      for (int pair = 0; pair < length / 2; pair += F.length()) {
        int i = from + pair + (pair & -half);
        FloatVector low = FloatVector.fromArray(F, values, i);
        FloatVector high = FloatVector.fromArray(F, values, i + half);
        low.add(high).intoArray(values, i);
        low.sub(high).intoArray(values, i + half);
      }
    }
  }

  @Override
  public void shrink(float[] x, float[][] priors, float[][] weights) {
    int end = F.loopBound(x.length);
    for (int i = 0; i < end; i += F.length()) {
      FloatVector total = FloatVector.zero(F);
      for (float[] weight : weights) {
        total = total.add(FloatVector.fromArray(F, weight, i));
      }
      FloatVector point = FloatVector.fromArray(F, x, i);
      FloatVector best = point.sub(total);
      for (float[] prior : priors) {
        FloatVector z = FloatVector.fromArray(F, prior, i);
        FloatVector below = FloatVector.zero(F);
        for (int other = 0; other < priors.length; other++) {
          FloatVector weight = FloatVector.fromArray(F, weights[other], i);
          below = below.blend(below.add(weight), FloatVector.fromArray(F, priors[other], i).lt(z));
        }
        best = best.max(z.min(point.add(total).sub(below.add(below))));
      }
      best.intoArray(x, i);
    }
    ScalarCompressiveKernels.shrinkFrom(end, x, priors, weights);
  }
}
