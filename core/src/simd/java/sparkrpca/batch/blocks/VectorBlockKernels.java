package sparkrpca.batch.blocks;

import static jdk.incubator.vector.DoubleVector.fromArray;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * The block kernels on the Vector API. Products go in tiles of four columns by two, which fit the
 * sixteen registers of AVX2; a tile that overhangs repeats its last column.
 */
final class VectorBlockKernels implements BlockKernels {
  private static final VectorSpecies<Double> D = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = D.length();

  @Override
  public void mix(double[][] in, double[][] mix, double[][] out, int n) {
    int inputs = mix.length == 0 ? 0 : mix[0].length;
    if (inputs > mix.length) {
      // Many inputs: read each once, while the few outputs stay in cache.
      for (int o = 0; o < mix.length; o++) {
        Arrays.fill(out[o], 0, n, 0);
      }
      for (int k = 0; k < inputs; k += 4) {
        for (int o = 0; o < mix.length; o += 2) {
          mixTile(in, k, mix, o, out, n);
        }
      }
      return;
    }
    for (int o = 0; o < mix.length; o += 2) {
      Arrays.fill(out[o], 0, n, 0);
      Arrays.fill(out[Math.min(o + 1, mix.length - 1)], 0, n, 0);
      for (int k = 0; k < inputs; k += 4) {
        mixTile(in, k, mix, o, out, n);
      }
    }
  }

  private static void mixTile(double[][] in, int k, double[][] mix, int o, double[][] out, int n) {
    int last = mix[o].length - 1;
    int p = Math.min(o + 1, mix.length - 1);
    double[] x0 = in[k];
    double[] x1 = in[Math.min(k + 1, last)];
    double[] x2 = in[Math.min(k + 2, last)];
    double[] x3 = in[Math.min(k + 3, last)];
    double[] y = out[o];
    double[] z = out[p];
    double a0 = mix[o][k];
    double a1 = k + 1 > last ? 0 : mix[o][k + 1];
    double a2 = k + 2 > last ? 0 : mix[o][k + 2];
    double a3 = k + 3 > last ? 0 : mix[o][k + 3];
    double b0 = mix[p][k];
    double b1 = k + 1 > last ? 0 : mix[p][k + 1];
    double b2 = k + 2 > last ? 0 : mix[p][k + 2];
    double b3 = k + 3 > last ? 0 : mix[p][k + 3];
    int i = 0;
    for (int end = D.loopBound(n); i < end; i += LANES) {
      DoubleVector v0 = fromArray(D, x0, i);
      DoubleVector v1 = fromArray(D, x1, i);
      DoubleVector v2 = fromArray(D, x2, i);
      DoubleVector v3 = fromArray(D, x3, i);
      DoubleVector first = fromArray(D, y, i);
      DoubleVector second = fromArray(D, z, i);
      first.add(v0.mul(a0)).add(v1.mul(a1)).add(v2.mul(a2)).add(v3.mul(a3)).intoArray(y, i);
      second.add(v0.mul(b0)).add(v1.mul(b1)).add(v2.mul(b2)).add(v3.mul(b3)).intoArray(z, i);
    }
    for (; i < n; i++) {
      double second = z[i] + x0[i] * b0 + x1[i] * b1 + x2[i] * b2 + x3[i] * b3;
      y[i] = y[i] + x0[i] * a0 + x1[i] * a1 + x2[i] * a2 + x3[i] * a3;
      z[i] = second;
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
      y0 = y0.add(first.mul(v0));
      y1 = y1.add(first.mul(v1));
      y2 = y2.add(first.mul(v2));
      y3 = y3.add(first.mul(v3));
      z0 = z0.add(second.mul(v0));
      z1 = z1.add(second.mul(v1));
      z2 = z2.add(second.mul(v2));
      z3 = z3.add(second.mul(v3));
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
    // Both losses pull by 1 / ratio once the ratio is capped: at 1 for Huber's, else never.
    DoubleVector cap = DoubleVector.broadcast(D, cleaning.redescending ? Double.MAX_VALUE : 1);
    DoubleVector floor = cap.neg();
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
      DoubleVector capped =
          ratio
              .blend(cap, ratio.compare(VectorOperators.GT, cap))
              .blend(floor, ratio.compare(VectorOperators.LT, floor));
      DoubleVector pull =
          residual.blend(one.blend(rowCut.mul(inverse), widened).div(capped), beyond);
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
