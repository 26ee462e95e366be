package sparkrpca.vision;

/** The mask kernels as plain loops. The vector class leaves the ends of its ranges to them. */
class ScalarMaskKernels implements MaskKernels {
  @Override
  public void luma(Residuals r, int y, float[] least, float[] greatest, float origin) {
    lumaFrom(0, r, y, least, greatest, origin);
  }

  final void lumaFrom(int left, Residuals r, int y, float[] least, float[] greatest, float origin) {
    for (int x = left, i = y * r.width + left; x < r.width; x++, i++) {
      float seen = r.frame[i] - origin;
      float modelled = max(r.background[i] - origin, Residuals.TINY);
      float ratio = min(seen / modelled, greatest[x]);
      float lit = max(ratio, least[x]) * modelled;
      r.lit[i] = lit;
      r.difference[i] = seen - lit;
      r.luma[i] = (seen - lit) * (seen - lit);
      r.dimming[i] = max(ratio, least[x] * Residuals.DARKEST);
    }
  }

  @Override
  public void chroma(Residuals r, int y) {
    chromaFrom(0, r, y);
  }

  final void chromaFrom(int left, Residuals r, int y) {
    int blue = r.lit.length + y / 2 * (r.width / 2);
    int red = blue + r.lit.length / 4;
    for (int x = left, i = y * r.width + left; x < r.width; x++, i++) {
      float cb = r.frame[blue + x / 2] - r.dimming[i] * r.background[blue + x / 2];
      float cr = r.frame[red + x / 2] - r.dimming[i] * r.background[red + x / 2];
      r.chroma[i] = (cb * cb + cr * cr) * 0.5f;
    }
  }

  @Override
  public void texture(Residuals r, int from, int to) {
    for (int i = from; i < to; i++) {
      float across = (r.background[i + 1] - r.background[i - 1]) * r.dimming[i];
      float down = (r.background[i + r.width] - r.background[i - r.width]) * r.dimming[i];
      float acrossError = r.frame[i + 1] - r.frame[i - 1] - across;
      float downError = r.frame[i + r.width] - r.frame[i - r.width] - down;
      r.edges[i] = across * across + down * down;
      r.texture[i] = acrossError * acrossError + downError * downError;
    }
  }

  @Override
  public void weigh(Residuals r, Noise noise, Tolerance t, int from, int to) {
    for (int i = from; i < to; i++) {
      float trust = 1 / (noise.clutter[i] * Tolerance.CLUTTER + 1);
      float lit = r.lit[i];
      float lumaNoise = noise.luma[i] + t.lumaFloor() + lit * lit * t.relative();
      float luma = r.luma[i] * trust * t.lumaWeight() / (lumaNoise + r.edges[i] * t.lumaSlack());
      float chroma = r.chroma[i] * trust * t.chromaWeight() / (noise.chroma[i] + t.chromaFloor());
      float textureNoise = noise.texture[i] + t.textureFloor() + r.edges[i] * t.textureSlack();
      float texture = min(r.texture[i] * trust * t.textureWeight() / textureNoise, 1);
      boolean dimmed = r.difference[i] < 0 && r.difference[i] > lit * (Tolerance.SHADOW - 1);
      float distance = (dimmed ? min(luma * 0.5f, t.shadowCap()) : luma) + chroma;
      r.distance[i] = distance;
      float colour = distance * min(distance + distance, 1);
      r.evidence[i] = min(colour + texture * texture * Tolerance.TEXTURE, 1);
    }
  }

  @Override
  public void learn(
      float[] variance, float[] squares, float[] weights, float floor, float cap, float rate) {
    learnFrom(0, variance, squares, weights, floor, cap, rate);
  }

  final void learnFrom(
      int from,
      float[] variance,
      float[] squares,
      float[] weights,
      float floor,
      float cap,
      float rate) {
    for (int i = from; i < variance.length; i++) {
      float capped = min(squares[i] + Residuals.TINY, (variance[i] + floor) * cap);
      variance[i] += (capped - variance[i]) * weights[i] * rate;
    }
  }

  @Override
  public void learnClutter(float[] clutter, float[] distance, float[] weights, float rate) {
    learnClutterFrom(0, clutter, distance, weights, rate);
  }

  final void learnClutterFrom(
      int from, float[] clutter, float[] distance, float[] weights, float rate) {
    for (int i = from; i < clutter.length; i++) {
      float excess = min(max(distance[i] - 0.5f, Residuals.TINY), 1);
      clutter[i] += (excess - clutter[i]) * weights[i] * rate;
    }
  }

  @Override
  public final void blur(float[] in, int width, int y, float[] sums, float[] out) {
    int last = in.length - width;
    int row = y * width;
    sumRows(
        in,
        new int[] {
          Math.max(0, row - 2 * width),
          Math.max(0, row - width),
          row,
          Math.min(last, row + width),
          Math.min(last, row + 2 * width)
        },
        sums,
        0,
        width);
    sums[0] = sums[2];
    sums[1] = sums[2];
    sums[width + 2] = sums[width + 1];
    sums[width + 3] = sums[width + 1];
    meanAcross(sums, out, row, 0, width);
  }

  void sumRows(float[] in, int[] at, float[] sums, int from, int to) {
    for (int x = from; x < to; x++) {
      sums[x + 2] = in[at[0] + x] + in[at[1] + x] + in[at[2] + x] + in[at[3] + x] + in[at[4] + x];
    }
  }

  void meanAcross(float[] sums, float[] out, int row, int from, int to) {
    for (int x = from; x < to; x++) {
      out[row + x] = (sums[x] + sums[x + 1] + sums[x + 2] + sums[x + 3] + sums[x + 4]) * 0.04f;
    }
  }

  @Override
  public void link(Residuals r, int step, float edge, float[] links, int from, int to) {
    for (int i = from; i < to; i++) {
      float inFrame = r.frame[i + step] - r.frame[i];
      float inResidual = r.difference[i + step] - r.difference[i];
      links[i] = edge * edge / (min(inFrame * inFrame, inResidual * inResidual) + edge * edge);
    }
  }

  @Override
  public void relax(Beliefs b, float[] in, float[] out, int from, int to) {
    for (int i = from; i < to; i++) {
      float left = b.rightward[i - 1];
      float right = b.rightward[i];
      float up = b.downward[i - b.width];
      float down = b.downward[i];
      float sum = b.evidence[i] * Beliefs.OWN + in[i] * Beliefs.INERTIA;
      sum = sum + left * in[i - 1] + right * in[i + 1];
      sum = sum + up * in[i - b.width] + down * in[i + b.width];
      float mean = sum / (left + right + up + down + (Beliefs.OWN + Beliefs.INERTIA));
      out[i] = min(max((mean - 0.5f) * Beliefs.SHARPEN + 0.5f, 0), 1);
    }
  }

  @Override
  public void threshold(float[] values, float level, Bits out) {
    for (int y = 0; y < out.height; y++) {
      threshold(values, level, out, y, 0, out.width);
    }
  }

  final void threshold(float[] values, float level, Bits out, int y, int from, int to) {
    for (int x = from; x < to; x++) {
      long above = Float.floatToRawIntBits(level - values[y * out.width + x]) >>> 31;
      out.words[y * out.stride + (x >> 6)] |= above << x;
    }
  }

  /** Math.min and Math.max pay for NaN and signed zero, which never matter here. */
  private static float min(float a, float b) {
    return a < b ? a : b;
  }

  private static float max(float a, float b) {
    return a > b ? a : b;
  }
}
