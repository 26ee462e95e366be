package sparkrpca.batch.blocks;

import static jdk.incubator.vector.DoubleVector.fromArray;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The block kernels on the Vector API. A product keeps a tile of eight sums in registers, which
 * leaves room in the sixteen of AVX2; a tile that overhangs repeats its last column.
 */
final class VectorBlockKernels implements BlockKernels {
  private static final VectorSpecies<Double> D = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = D.length();

  @Override
  public void addMix(double[][] in, int from, int to, double[][] mix, double[][] out, int n) {
    int end = n - n % (2 * LANES);
    for (int o = 0; o < mix.length; o += 4) {
      mixTile(in, from, to, mix, o, out, end);
    }
    if (end < n) {
      ScalarBlockKernels.addMix(in, from, to, mix, out, end, n);
    }
  }

  private static void mixTile(
      double[][] in, int from, int to, double[][] mix, int o, double[][] out, int end) {
    int last = mix.length - 1;
    double[] a = mix[o];
    double[] b = mix[Math.min(o + 1, last)];
    double[] c = mix[Math.min(o + 2, last)];
    double[] d = mix[Math.min(o + 3, last)];
    double[] w = out[o];
    double[] x = out[Math.min(o + 1, last)];
    double[] y = out[Math.min(o + 2, last)];
    double[] z = out[Math.min(o + 3, last)];
    for (int i = 0; i < end; i += 2 * LANES) {
      DoubleVector w0 = fromArray(D, w, i);
      DoubleVector w1 = fromArray(D, w, i + LANES);
      DoubleVector x0 = fromArray(D, x, i);
      DoubleVector x1 = fromArray(D, x, i + LANES);
      DoubleVector y0 = fromArray(D, y, i);
      DoubleVector y1 = fromArray(D, y, i + LANES);
      DoubleVector z0 = fromArray(D, z, i);
      DoubleVector z1 = fromArray(D, z, i + LANES);
      for (int k = from; k < to; k++) {
        DoubleVector first = fromArray(D, in[k], i);
        DoubleVector second = fromArray(D, in[k], i + LANES);
        DoubleVector factor = DoubleVector.broadcast(D, a[k]);
        w0 = first.fma(factor, w0);
        w1 = second.fma(factor, w1);
        factor = DoubleVector.broadcast(D, b[k]);
        x0 = first.fma(factor, x0);
        x1 = second.fma(factor, x1);
        factor = DoubleVector.broadcast(D, c[k]);
        y0 = first.fma(factor, y0);
        y1 = second.fma(factor, y1);
        factor = DoubleVector.broadcast(D, d[k]);
        z0 = first.fma(factor, z0);
        z1 = second.fma(factor, z1);
      }
      w0.intoArray(w, i);
      w1.intoArray(w, i + LANES);
      x0.intoArray(x, i);
      x1.intoArray(x, i + LANES);
      y0.intoArray(y, i);
      y1.intoArray(y, i + LANES);
      z0.intoArray(z, i);
      z1.intoArray(z, i + LANES);
    }
  }

  @Override
  public void addProducts(double[][] left, double[][] right, double[][] out, int n) {
    double[] lanes = new double[8 * LANES];
    int end = D.loopBound(n);
    for (int b = 0; b < right.length; b += 4) {
      for (int a = 0; a < left.length; a += 2) {
        productTile(left, a, right, b, lanes, end);
        for (int p = 0; p < Math.min(2, left.length - a); p++) {
          for (int q = 0; q < Math.min(4, right.length - b); q++) {
            out[a + p][b + q] +=
                sum(lanes, 4 * p + q) + ScalarBlockKernels.dot(left[a + p], right[b + q], end, n);
          }
        }
      }
    }
  }

  private static void productTile(
      double[][] left, int a, double[][] right, int b, double[] lanes, int end) {
    double[] y = left[a];
    double[] z = left[Math.min(a + 1, left.length - 1)];
    double[] x0 = right[b];
    double[] x1 = right[Math.min(b + 1, right.length - 1)];
    double[] x2 = right[Math.min(b + 2, right.length - 1)];
    double[] x3 = right[Math.min(b + 3, right.length - 1)];
    DoubleVector y0 = DoubleVector.zero(D);
    DoubleVector y1 = y0;
    DoubleVector y2 = y0;
    DoubleVector y3 = y0;
    DoubleVector z0 = y0;
    DoubleVector z1 = y0;
    DoubleVector z2 = y0;
    DoubleVector z3 = y0;
    for (int i = 0; i < end; i += LANES) {
      DoubleVector first = fromArray(D, y, i);
      DoubleVector second = fromArray(D, z, i);
      DoubleVector v0 = fromArray(D, x0, i);
      DoubleVector v1 = fromArray(D, x1, i);
      DoubleVector v2 = fromArray(D, x2, i);
      DoubleVector v3 = fromArray(D, x3, i);
      y0 = first.fma(v0, y0);
      y1 = first.fma(v1, y1);
      y2 = first.fma(v2, y2);
      y3 = first.fma(v3, y3);
      z0 = second.fma(v0, z0);
      z1 = second.fma(v1, z1);
      z2 = second.fma(v2, z2);
      z3 = second.fma(v3, z3);
    }
    y0.intoArray(lanes, 0);
    y1.intoArray(lanes, LANES);
    y2.intoArray(lanes, 2 * LANES);
    y3.intoArray(lanes, 3 * LANES);
    z0.intoArray(lanes, 4 * LANES);
    z1.intoArray(lanes, 5 * LANES);
    z2.intoArray(lanes, 6 * LANES);
    z3.intoArray(lanes, 7 * LANES);
  }

  @Override
  public void clean(Cleaning cleaning, double[] y, double cut, double[] lowRank, int n) {
    double[] lanes = new double[2 * LANES];
    int end = D.loopBound(n);
    cleanLanes(cleaning, y, cut, lowRank, lanes, end);
    cleaning.load = sum(lanes, 0);
    cleaning.energy = sum(lanes, 1);
    ScalarBlockKernels.clean(cleaning, y, cut, lowRank, end, n);
  }

  private static void cleanLanes(
      Cleaning cleaning, double[] y, double cut, double[] lowRank, double[] lanes, int end) {
    DoubleVector zero = DoubleVector.zero(D);
    DoubleVector one = DoubleVector.broadcast(D, 1.0);
    DoubleVector inverse = DoubleVector.broadcast(D, 1 / cut);
    DoubleVector columnCut = DoubleVector.broadcast(D, cut);
    DoubleVector loads = zero;
    DoubleVector energies = zero;
    for (int i = 0; i < end; i += LANES) {
      DoubleVector low = fromArray(D, lowRank, i);
      DoubleVector residual = fromArray(D, y, i).mul(inverse).sub(low);
      residual = zero.blend(residual, residual.compare(VectorOperators.EQ, residual));
      DoubleVector rowCut = fromArray(D, cleaning.cuts, i);
      VectorMask<Double> widened = rowCut.compare(VectorOperators.GT, columnCut);
      DoubleVector ratio =
          residual.mul(one.blend(fromArray(D, cleaning.inverseCuts, i).mul(columnCut), widened));
      DoubleVector square = ratio.mul(ratio);
      VectorMask<Double> beyond = square.compare(VectorOperators.GT, one);
      // Huber's loss pulls by 1 / ratio too, once the ratio is capped at 1.
      if (!cleaning.redescending) {
        ratio = one.blend(one.neg(), ratio.compare(VectorOperators.LT, zero));
      }
      DoubleVector pull =
          residual.blend(one.blend(rowCut.mul(inverse), widened).div(ratio), beyond);
      low.add(pull).intoArray(lowRank, i);
      DoubleVector load = square.blend(one, beyond);
      DoubleVector energy = pull.mul(pull);
      fromArray(D, cleaning.rowLoads, i).add(load).intoArray(cleaning.rowLoads, i);
      fromArray(D, cleaning.rowEnergies, i).add(energy).intoArray(cleaning.rowEnergies, i);
      loads = loads.add(load);
      energies = energies.add(energy.mul(fromArray(D, cleaning.weights, i)));
    }
    loads.intoArray(lanes, 0);
    energies.intoArray(lanes, LANES);
  }

  private static double sum(double[] lanes, int vector) {
    double sum = 0;
    for (int lane = 0; lane < LANES; lane++) {
      sum += lanes[vector * LANES + lane];
    }
    return sum;
  }
}
