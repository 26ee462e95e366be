package sparkrpca.vision.evidence;

import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.image.Levels;

/** The mask kernels as plain loops. The vector class leaves the ends of its ranges to them. */
class ScalarMaskKernels implements MaskKernels {
  @Override
  public void luma(Residuals r, int left) {
    for (int x = left; x < r.end; x++) {
      float seen = r.frame[r.row + x] - r.origin;
      float modelled = r.background[r.row + x] - r.origin;
      float ratio = min(seen / (modelled + Levels.TINY), r.greatest[x]);
      float difference = seen - max(ratio, r.least[x]) * modelled;
      r.luma.squares[x] = difference * difference;
      r.dimming[x] = max(ratio, r.least[x] * Lighting.DARKEST);
    }
  }

  @Override
  public void texture(Residuals r, int row, int left) {
    for (int x = left, i = row + left; x < r.end; x++, i++) {
      float across = (r.background[i + 1] - r.background[i - 1]) * r.dimming[x];
      float down = (r.background[i + r.width] - r.background[i - r.width]) * r.dimming[x];
      float acrossError = r.frame[i + 1] - r.frame[i - 1] - across;
      float downError = r.frame[i + r.width] - r.frame[i - r.width] - down;
      r.edges[x] = across * across + down * down;
      r.texture.squares[x] = acrossError * acrossError + downError * downError;
    }
  }

  @Override
  public void score(Residuals r, float[] clutter, Tolerance.Limit luma, int left) {
    for (int x = left, i = r.row + left; x < r.end; x++, i++) {
      float variance = r.luma.variance[i];
      float uneven = max(variance - luma.grain(), variance * Tolerance.GRAIN);
      float noise = r.edges[x] * luma.slack() + min(uneven, variance * r.shares[x]) + luma.floor();
      r.distance[x] = r.luma.squares[x] / (noise * cut(luma, clutter[i]));
    }
  }

  @Override
  public void deviations(Residuals r, int row, float floor, int left) {
    for (int x = left, i = row + left; x < r.width; x++, i++) {
      float difference = r.frame[i] - r.background[i];
      r.distance[x] = difference * difference / (r.luma.variance[i] + floor);
    }
  }

  @Override
  public void distance(Residuals r, float[] clutter, Tolerance t, int left) {
    for (int x = left, i = r.row + left; x < r.end; x++, i++) {
      float luma = r.distance[x];
      boolean dimmed = r.dimming[x] < r.least[x] && r.least[x] * Tolerance.SHADOW < r.dimming[x];
      float noise = r.chroma.variance[i] + t.chroma().floor();
      float chroma = r.chroma.squares[x] / (noise * cut(t.chroma(), clutter[i]));
      r.distance[x] = (dimmed ? min(luma * 0.5f, t.shadowCap()) : luma) + chroma;
    }
  }

  @Override
  public void weigh(
      Residuals r, float[] clutter, Tolerance.Limit texture, float[] evidence, int left) {
    for (int x = left, i = r.row + left; x < r.end; x++, i++) {
      float noise = r.edges[x] * texture.slack() + r.texture.variance[i] + texture.floor();
      float score = min(r.texture.squares[x] / (noise * cut(texture, clutter[i])), 1);
      float colour = r.distance[x] * min(r.distance[x] + r.distance[x], 1);
      evidence[i] = min(colour + score * score * Tolerance.TEXTURE, 1);
    }
  }

  @Override
  public void learn(float[] means, float[] values, Noise.Lesson lesson, int y, int left) {
    for (int x = left, i = y * values.length + left; x < values.length; x++, i++) {
      float value = max(values[x] - lesson.ignored(), Levels.TINY);
      float capped = min(value, means[i] * lesson.growth() + lesson.cap());
      means[i] += (capped - means[i]) * lesson.weights()[x] * lesson.rate();
    }
  }

  @Override
  public void sumRows(float[] in, int[] at, float[] sums, int from, int to) {
    for (int x = from; x < to; x++) {
      sums[x + 2] = in[at[0] + x] + in[at[1] + x] + in[at[2] + x] + in[at[3] + x] + in[at[4] + x];
    }
  }

  @Override
  public void meanAcross(float[] sums, float[] out, int row, int from, int to) {
    for (int x = from; x < to; x++) {
      out[row + x] = (sums[x] + sums[x + 1] + sums[x + 2] + sums[x + 3] + sums[x + 4]) * 0.04f;
    }
  }

  @Override
  public void link(Residuals r, int step, float edge, float[] links, int from, int to) {
    for (int i = from; i < to; i++) {
      float inFrame = r.frame[i + step] - r.frame[i];
      float inResidual = inFrame - (r.background[i + step] - r.background[i]);
      links[i] = edge * edge / (min(inFrame * inFrame, inResidual * inResidual) + edge * edge);
    }
  }

  @Override
  public void normalise(EvidenceSmoother b, int from, int to) {
    for (int i = from; i < to; i++) {
      float links = b.rightward[i - 1] + b.rightward[i] + b.downward[i - b.width] + b.downward[i];
      b.factors[i] = EvidenceSmoother.SHARPEN / (links + 2 * EvidenceSmoother.OWN);
    }
  }

  @Override
  public void relax(EvidenceSmoother b, float[] in, float[] out, int from, int to) {
    int w = b.width;
    for (int i = from; i < to; i++) {
      float sum = (b.evidence[i] + in[i]) * EvidenceSmoother.OWN;
      sum = sum + b.rightward[i - 1] * in[i - 1] + b.rightward[i] * in[i + 1];
      sum = sum + b.downward[i - w] * in[i - w] + b.downward[i] * in[i + w];
      out[i] = min(max(sum * b.factors[i] - (EvidenceSmoother.SHARPEN - 1) / 2, 0), 1);
    }
  }

  private static float cut(Tolerance.Limit limit, float clutter) {
    return clutter * (limit.cut() * Tolerance.CLUTTER) + limit.cut();
  }

  /** Math.min and Math.max pay for NaN and signed zero, which never matter here. */
  private static float min(float a, float b) {
    return a < b ? a : b;
  }

  private static float max(float a, float b) {
    return a > b ? a : b;
  }
}
