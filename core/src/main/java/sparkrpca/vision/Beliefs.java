package sparkrpca.vision;

/**
 * Pools the evidence of neighbouring pixels, but not across edges, so that noise cancels and the
 * outline that remains is the object's own. It is a few mean-field steps of a random field.
 */
final class Beliefs {
  /** The weight of a pixel's own evidence, where a neighbour like it has 1. */
  static final float OWN = 0.5f;

  /** The weight of its last belief. */
  static final float INERTIA = 0.5f;

  /** Each step pushes beliefs this much further from undecided. */
  static final float SHARPEN = 1.2f;

  private static final MaskKernels KERNELS = MaskKernels.BEST;
  private static final int STEPS = 4;

  /** The difference between neighbours, in units, that halves their link. */
  private static final float EDGE = 10;

  /** The belief above which a pixel is foreground, and the same near the last mask. */
  private static final float LEVEL = 0.55f;

  private static final float LEVEL_NEAR = 0.4f;

  final int width;
  final float[] evidence;
  final float[] rightward;
  final float[] downward;
  private final Residuals residuals;
  private final float[][] beliefs;
  private final float[] sums;

  Beliefs(Residuals residuals) {
    this.residuals = residuals;
    width = residuals.width;
    evidence = residuals.evidence;
    rightward = new float[evidence.length];
    downward = new float[evidence.length];
    beliefs = new float[2][evidence.length];
    sums = new float[width + 4];
  }

  /** The pixels believed to be foreground; less is asked of those where some is expected. */
  Bits decide(Levels levels, Bits expected, boolean pool) {
    float[] belief = pool ? pool(levels) : evidence;
    return above(belief, LEVEL).or(above(belief, LEVEL_NEAR).and(expected));
  }

  private float[] pool(Levels levels) {
    int last = evidence.length - width;
    for (int y = 0; y < residuals.height; y++) {
      KERNELS.blur(evidence, width, y, sums, beliefs[0]);
    }
    KERNELS.link(residuals, 1, EDGE * levels.unit(), rightward, 0, last);
    KERNELS.link(residuals, width, EDGE * levels.unit(), downward, 0, last);
    for (int i = width - 1; i < last; i += width) {
      rightward[i] = 0;
    }
    for (int step = 0; step < STEPS; step++) {
      float[] out = beliefs[(step + 1) % 2];
      KERNELS.relax(this, beliefs[step % 2], out, width, last);
      Residuals.repeatOuterRows(out, width);
    }
    return beliefs[STEPS % 2];
  }

  private Bits above(float[] belief, float level) {
    Bits bits = new Bits(width, residuals.height);
    KERNELS.threshold(belief, level, bits);
    return bits;
  }
}
