package sparkrpca.batch.blocks;

/** The block kernels as plain loops. Its ranged forms also finish the vector twin's tails. */
final class ScalarBlockKernels implements BlockKernels {
  @Override
  public void addMix(double[][] in, int from, int to, double[][] mix, double[][] out, int n) {
    addMix(in, from, to, mix, out, 0, n);
  }

  static void addMix(
      double[][] in, int from, int to, double[][] mix, double[][] out, int firstRow, int n) {
    for (int o = 0; o < mix.length; o++) {
      for (int k = from; k < to; k++) {
        addMultiple(mix[o][k], in[k], out[o], firstRow, n);
      }
    }
  }

  @Override
  public void addProducts(double[][] left, double[][] right, double[][] out, int n) {
    for (int b = 0; b < right.length; b++) {
      for (int a = 0; a < left.length; a++) {
        out[a][b] += dot(left[a], right[b], 0, n);
      }
    }
  }

  @Override
  public void clean(Cleaning cleaning, double[] y, double cut, double[] lowRank, int n) {
    cleaning.load = 0;
    cleaning.energy = 0;
    clean(cleaning, y, cut, lowRank, 0, n);
  }

  static void clean(Cleaning cleaning, double[] y, double cut, double[] lowRank, int from, int to) {
    double inverse = 1 / cut;
    for (int i = from; i < to; i++) {
      if (Double.isNaN(y[i])) {
        continue;
      }
      double pull = y[i] * inverse - lowRank[i];
      boolean widened = cleaning.cuts[i] > cut;
      double ratio = widened ? pull * (cleaning.inverseCuts[i] * cut) : pull;
      double load = ratio * ratio;
      if (load > 1) {
        load = 1;
        double unit = cleaning.redescending ? 1 / ratio : ratio > 0 ? 1 : -1;
        pull = widened ? unit * (cleaning.cuts[i] * inverse) : unit;
      }
      lowRank[i] += pull;
      cleaning.rowLoads[i] += load;
      cleaning.rowEnergies[i] += pull * pull;
      cleaning.load += load;
      cleaning.energy += pull * pull * cleaning.weights[i];
    }
  }

  private static void addMultiple(double factor, double[] x, double[] y, int from, int to) {
    for (int i = from; i < to; i++) {
      y[i] += factor * x[i];
    }
  }

  static double dot(double[] x, double[] y, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }
}
