package sparkrpca.vision;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/** The mask kernels on the Vector API, step for step as in the scalar class. */
final class VectorMaskKernels extends ScalarMaskKernels {
  private static final VectorSpecies<Float> F = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = F.length();

  /** Stretches the first half of a vector over all of it, as chroma is over luma. */
  private static final VectorShuffle<Float> DOUBLE = VectorShuffle.fromOp(F, lane -> lane / 2);

  @Override
  public void luma(Residuals r, int y, float[] least, float[] greatest, float origin) {
    int row = y * r.width;
    int x = 0;
    for (; x <= r.width - LANES; x += LANES) {
      FloatVector low = at(least, x);
      FloatVector seen = at(r.frame, row + x).sub(origin);
      FloatVector modelled = max(at(r.background, row + x).sub(origin), all(Residuals.TINY));
      FloatVector ratio = min(seen.div(modelled), at(greatest, x));
      FloatVector lit = max(ratio, low).mul(modelled);
      FloatVector difference = seen.sub(lit);
      lit.intoArray(r.lit, row + x);
      difference.intoArray(r.difference, row + x);
      difference.mul(difference).intoArray(r.luma, row + x);
      max(ratio, low.mul(Residuals.DARKEST)).intoArray(r.dimming, row + x);
    }
    lumaFrom(x, r, y, least, greatest, origin);
  }

  @Override
  public void chroma(Residuals r, int y) {
    int row = y * r.width;
    int blue = r.lit.length + y / 2 * (r.width / 2);
    int red = blue + r.lit.length / 4;
    // A load takes twice the chroma that it uses, which the last row has no room for.
    int end = r.width - (y / 2 == r.height / 2 - 1 ? 2 * LANES : LANES);
    int x = 0;
    for (; x <= end; x += LANES) {
      FloatVector dimming = at(r.dimming, row + x);
      FloatVector cb = at(r.frame, blue + x / 2).rearrange(DOUBLE);
      FloatVector cr = at(r.frame, red + x / 2).rearrange(DOUBLE);
      cb = cb.sub(dimming.mul(at(r.background, blue + x / 2).rearrange(DOUBLE)));
      cr = cr.sub(dimming.mul(at(r.background, red + x / 2).rearrange(DOUBLE)));
      cb.mul(cb).add(cr.mul(cr)).mul(0.5f).intoArray(r.chroma, row + x);
    }
    chromaFrom(x, r, y);
  }

  @Override
  public void texture(Residuals r, int from, int to) {
    int w = r.width;
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      FloatVector dimming = at(r.dimming, i);
      FloatVector across = at(r.background, i + 1).sub(at(r.background, i - 1)).mul(dimming);
      FloatVector down = at(r.background, i + w).sub(at(r.background, i - w)).mul(dimming);
      FloatVector acrossError = at(r.frame, i + 1).sub(at(r.frame, i - 1)).sub(across);
      FloatVector downError = at(r.frame, i + w).sub(at(r.frame, i - w)).sub(down);
      across.mul(across).add(down.mul(down)).intoArray(r.edges, i);
      acrossError.mul(acrossError).add(downError.mul(downError)).intoArray(r.texture, i);
    }
    super.texture(r, i, to);
  }

  @Override
  public void weigh(Residuals r, Noise noise, Tolerance t, int from, int to) {
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      FloatVector one = all(1);
      FloatVector trust = one.div(at(noise.clutter, i).mul(Tolerance.CLUTTER).add(one));
      FloatVector lit = at(r.lit, i);
      FloatVector edges = at(r.edges, i);
      FloatVector lumaNoise =
          at(noise.luma, i).add(t.lumaFloor()).add(lit.mul(lit).mul(t.relative()));
      FloatVector luma =
          at(r.luma, i).mul(trust).mul(t.lumaWeight()).div(lumaNoise.add(edges.mul(t.lumaSlack())));
      FloatVector chromaNoise = at(noise.chroma, i).add(t.chromaFloor());
      FloatVector chroma = at(r.chroma, i).mul(trust).mul(t.chromaWeight()).div(chromaNoise);
      FloatVector textureNoise =
          at(noise.texture, i).add(t.textureFloor()).add(edges.mul(t.textureSlack()));
      FloatVector texture =
          min(at(r.texture, i).mul(trust).mul(t.textureWeight()).div(textureNoise), one);
      FloatVector difference = at(r.difference, i);
      VectorMask<Float> dimmed = difference.lt(0).and(lit.mul(Tolerance.SHADOW - 1).lt(difference));
      FloatVector distance =
          luma.blend(min(luma.mul(0.5f), all(t.shadowCap())), dimmed).add(chroma);
      distance.intoArray(r.distance, i);
      FloatVector colour = distance.mul(min(distance.add(distance), one));
      min(colour.add(texture.mul(texture).mul(Tolerance.TEXTURE)), one).intoArray(r.evidence, i);
    }
    super.weigh(r, noise, t, i, to);
  }

  @Override
  public void learn(
      float[] variance, float[] squares, float[] weights, float floor, float cap, float rate) {
    int i = 0;
    for (; i <= variance.length - LANES; i += LANES) {
      FloatVector old = at(variance, i);
      FloatVector capped = min(at(squares, i).add(Residuals.TINY), old.add(floor).mul(cap));
      old.add(capped.sub(old).mul(at(weights, i)).mul(rate)).intoArray(variance, i);
    }
    learnFrom(i, variance, squares, weights, floor, cap, rate);
  }

  @Override
  public void learnClutter(float[] clutter, float[] distance, float[] weights, float rate) {
    int i = 0;
    for (; i <= clutter.length - LANES; i += LANES) {
      FloatVector old = at(clutter, i);
      FloatVector excess = min(max(at(distance, i).sub(0.5f), all(Residuals.TINY)), all(1));
      old.add(excess.sub(old).mul(at(weights, i)).mul(rate)).intoArray(clutter, i);
    }
    learnClutterFrom(i, clutter, distance, weights, rate);
  }

  @Override
  void sumRows(float[] in, int[] rows, float[] sums, int from, int to) {
    int x = from;
    for (; x <= to - LANES; x += LANES) {
      FloatVector sum = at(in, rows[0] + x).add(at(in, rows[1] + x)).add(at(in, rows[2] + x));
      sum.add(at(in, rows[3] + x)).add(at(in, rows[4] + x)).intoArray(sums, x + 2);
    }
    super.sumRows(in, rows, sums, x, to);
  }

  @Override
  void meanAcross(float[] sums, float[] out, int row, int from, int to) {
    int x = from;
    for (; x <= to - LANES; x += LANES) {
      FloatVector sum = at(sums, x).add(at(sums, x + 1)).add(at(sums, x + 2));
      sum.add(at(sums, x + 3)).add(at(sums, x + 4)).mul(0.04f).intoArray(out, row + x);
    }
    super.meanAcross(sums, out, row, x, to);
  }

  @Override
  public void link(Residuals r, int step, float edge, float[] links, int from, int to) {
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      FloatVector inFrame = at(r.frame, i + step).sub(at(r.frame, i));
      FloatVector inResidual = at(r.difference, i + step).sub(at(r.difference, i));
      FloatVector gap = min(inFrame.mul(inFrame), inResidual.mul(inResidual));
      all(edge * edge).div(gap.add(edge * edge)).intoArray(links, i);
    }
    super.link(r, step, edge, links, i, to);
  }

  @Override
  public void relax(Beliefs b, float[] in, float[] out, int from, int to) {
    int w = b.width;
    int i = from;
    for (; i <= to - LANES; i += LANES) {
      FloatVector left = at(b.rightward, i - 1);
      FloatVector right = at(b.rightward, i);
      FloatVector up = at(b.downward, i - w);
      FloatVector down = at(b.downward, i);
      FloatVector sum = at(b.evidence, i).mul(Beliefs.OWN).add(at(in, i).mul(Beliefs.INERTIA));
      sum = sum.add(left.mul(at(in, i - 1))).add(right.mul(at(in, i + 1)));
      sum = sum.add(up.mul(at(in, i - w))).add(down.mul(at(in, i + w)));
      FloatVector mean =
          sum.div(left.add(right).add(up).add(down).add(Beliefs.OWN + Beliefs.INERTIA));
      min(max(mean.sub(0.5f).mul(Beliefs.SHARPEN).add(0.5f), all(0)), all(1)).intoArray(out, i);
    }
    super.relax(b, in, out, i, to);
  }

  @Override
  public void threshold(float[] values, float level, Bits out) {
    for (int y = 0; y < out.height; y++) {
      int x = 0;
      for (; x <= out.width - LANES; x += LANES) {
        if (all(level).lt(at(values, y * out.width + x)).anyTrue()) {
          threshold(values, level, out, y, x, x + LANES);
        }
      }
      threshold(values, level, out, y, x, out.width);
    }
  }

  private static FloatVector at(float[] values, int index) {
    return FloatVector.fromArray(F, values, index);
  }

  private static FloatVector all(float value) {
    return FloatVector.broadcast(F, value);
  }

  private static FloatVector min(FloatVector a, FloatVector b) {
    return a.min(b);
  }

  private static FloatVector max(FloatVector a, FloatVector b) {
    return a.max(b);
  }
}
