package sparkrpca.vision;

import java.util.Arrays;

/**
 * Pools the evidence of neighbouring pixels, but not across edges, so that noise cancels and the
 * outline that remains is the object's own. It is a few mean-field steps of a random field, taken
 * only where there is some evidence.
 */
final class Beliefs {
  /** The weight of a pixel's own evidence and of its last belief; a neighbour like it has 1. */
  static final float OWN = 0.3f;

  /** Each step pushes beliefs this much further from undecided. */
  static final float SHARPEN = 1.2f;

  private static final MaskKernels KERNELS = MaskKernels.BEST;
  private static final int STEPS = 4;

  /** The difference between neighbours, in units, that halves their link. */
  private static final float EDGE = 7;

  /** The belief above which a pixel is foreground, and the same where foreground is expected. */
  private static final float LEVEL = 0.55f;

  private static final float LEVEL_EXPECTED = 0.47f;

  /** Pooling happens within so many pixels of a patch with this much evidence. */
  private static final int AROUND = 4;

  private static final float SOME = 0.4f;

  /** A distance that noise all but never reaches. */
  private static final float STRONG = 5;

  final int width;
  final float[] evidence;
  final float[] rightward;
  final float[] downward;
  final float[] factors;
  private final int height;
  private final Residuals residuals;

  /** Zero between frames. */
  private final float[][] beliefs;

  private final float[] sums;
  private final int[] rows = new int[5];

  /** The pixels believed to be foreground, those with some evidence, and those past doubt. */
  record Verdict(Bits believed, Bits some, Bits strong) {}

  Beliefs(Residuals residuals) {
    this.residuals = residuals;
    width = residuals.width;
    height = residuals.height;
    evidence = new float[width * height];
    rightward = new float[evidence.length];
    downward = new float[evidence.length];
    factors = new float[evidence.length];
    beliefs = new float[2][evidence.length];
    sums = new float[width + 4];
  }

  /** Judges the frame that the residuals compare. */
  Verdict decide(Noise noise, Tolerance tolerance, Levels levels, Bits expected, boolean pool) {
    Bits some = new Bits(width, height);
    Bits strong = new Bits(width, height);
    for (int y = 0; y < height; y++) {
      residuals.measure(y);
      residuals.weigh(y, noise.clutter, tolerance, evidence);
      KERNELS.threshold(evidence, y * width, SOME, some, y, 0, width);
      if (some.countRun(y, 0, width) > 0) {
        KERNELS.threshold(residuals.distance, 0, STRONG, strong, y, 0, width);
      }
    }
    if (!pool) {
      return new Verdict(KERNELS.above(evidence, LEVEL, width, height), some, strong);
    }
    int[] spans = some.majority().dilate(AROUND).spans();
    pool(spans, EDGE * levels.unit());
    Bits sure = new Bits(width, height);
    Bits likely = new Bits(width, height);
    for (int k = 0; k < spans.length; k += 3) {
      int y = spans[k];
      KERNELS.threshold(beliefs[STEPS % 2], y * width, LEVEL, sure, y, spans[k + 1], spans[k + 2]);
      KERNELS.threshold(
          beliefs[STEPS % 2], y * width, LEVEL_EXPECTED, likely, y, spans[k + 1], spans[k + 2]);
      for (float[] plane : beliefs) {
        Arrays.fill(plane, y * width + spans[k + 1], y * width + spans[k + 2], 0);
      }
    }
    return new Verdict(sure.or(likely.and(expected)), some, strong);
  }

  /** The spans are triples of a row, its first column and the column after its last. */
  private void pool(int[] spans, float edge) {
    for (int k = 0; k < spans.length; k += 3) {
      int y = spans[k];
      blur(y, spans[k + 1], spans[k + 2]);
      if (y > 0 && y < height - 1) {
        link(y * width + spans[k + 1], y * width + spans[k + 2], edge);
      }
    }
    for (int step = 0; step < STEPS; step++) {
      float[] in = beliefs[step % 2];
      float[] out = beliefs[(step + 1) % 2];
      for (int k = 0; k < spans.length; k += 3) {
        int from = spans[k] * width + spans[k + 1];
        int to = spans[k] * width + spans[k + 2];
        if (spans[k] > 0 && spans[k] < height - 1) {
          KERNELS.relax(this, in, out, from, to);
        } else {
          System.arraycopy(in, from, out, from, to - from);
        }
      }
    }
  }

  /** Starts the beliefs at the 5 x 5 mean of the evidence, with the border repeated. */
  private void blur(int y, int from, int to) {
    for (int k = 0; k < rows.length; k++) {
      rows[k] = width * Math.max(0, Math.min(height - 1, y + k - 2));
    }
    KERNELS.sumRows(evidence, rows, sums, Math.max(0, from - 2), Math.min(width, to + 2));
    sums[0] = sums[2];
    sums[1] = sums[2];
    sums[width + 2] = sums[width + 1];
    sums[width + 3] = sums[width + 1];
    KERNELS.meanAcross(sums, beliefs[0], y * width, from, to);
  }

  /** Links a span's pixels to their four neighbours, but not from one row's end to the next. */
  private void link(int from, int to, float edge) {
    KERNELS.link(residuals, 1, edge, rightward, from - 1, to);
    KERNELS.link(residuals, width, edge, downward, from - width, to - width);
    KERNELS.link(residuals, width, edge, downward, from, to);
    int row = from - from % width;
    rightward[row - 1] = 0;
    rightward[row + width - 1] = 0;
    KERNELS.normalise(this, from, to);
  }
}
