package sparkrpca.compressive;

/** {@link CompressiveKernels} in plain loops. */
final class ScalarCompressiveKernels implements CompressiveKernels {
  @Override
  public void hadamard(float[] values, int from, int length) {
    butterflies(values, from, length, length);
  }

  @Override
  public void shrink(float[] x, float[][] priors, float[][] weights) {
    shrinkFrom(0, x, priors, weights);
  }

  /** The stages of the transform that pair entries less than {@code reach} apart. */
  static void butterflies(float[] values, int from, int length, int reach) {
    int half = 1;
    // Two stages at a time, which halves the loads and stores.
    for (; 2 * half < reach; half *= 4) {
      for (int first = from; first < from + half; first++) {
        for (int i = first; i < from + length; i += 4 * half) {
          float a = values[i] + values[i + half];
          float b = values[i] - values[i + half];
          float c = values[i + 2 * half] + values[i + 3 * half];
          float d = values[i + 2 * half] - values[i + 3 * half];
          values[i] = a + c;
          values[i + half] = b + d;
          values[i + 2 * half] = a - c;
          values[i + 3 * half] = b - d;
        }
      }
    }
    for (int block = from; half < reach && block < from + length; block += 2 * half) {
      for (int i = block; i < block + half; i++) {
        float sum = values[i] + values[i + half];
        values[i + half] = values[i] - values[i + half];
        values[i] = sum;
      }
    }
  }

  static void shrinkFrom(int first, float[] x, float[][] priors, float[][] weights) {
    for (int i = first; i < x.length; i++) {
      float total = 0;
      for (float[] weight : weights) {
        total += weight[i];
      }
      float best = x[i] - total;
      for (float[] prior : priors) {
        float below = 0;
        for (int other = 0; other < priors.length; other++) {
          below += priors[other][i] < prior[i] ? weights[other][i] : 0;
        }
        best = Math.max(best, Math.min(prior[i], x[i] + total - 2 * below));
      }
      x[i] = best;
    }
  }
}
