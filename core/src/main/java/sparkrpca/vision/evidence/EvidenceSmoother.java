package sparkrpca.vision.evidence;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Spans;

/**
 * Pools the evidence of neighbouring pixels, but not across edges, so that noise cancels and the
 * outline that remains is the object's own. It is a few mean-field steps of a random field, taken
 * only where there is some evidence.
 */
@Internal
public final class EvidenceSmoother {
  /** The weight of a pixel's own evidence and of its last belief; a neighbour like it has 1. */
  static final float OWN = 0.3f;

  /** Each step pushes beliefs this much further from undecided. */
  static final float SHARPEN = 1.2f;

  private static final MaskKernels KERNELS = MaskKernels.BEST;
  private static final int STEPS = 3;

  /** The difference between neighbours, in units, that halves their link. */
  private static final float EDGE = 7;

  /** It is at least this many deviations of the sensor noise, which must not cut the links. */
  private static final float GRAINY = 2.5f;

  /** The belief above which a pixel is foreground, and the same where foreground is expected. */
  private static final float LEVEL = 0.58f;

  private static final float LEVEL_EXPECTED = 0.5f;

  /** Pooling happens within so many pixels of a patch with some evidence. */
  private static final int AROUND = 3;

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

  public EvidenceSmoother(Residuals residuals, float[] evidence) {
    this.residuals = residuals;
    width = residuals.width;
    height = residuals.height;
    this.evidence = evidence;
    rightward = new float[evidence.length];
    downward = new float[evidence.length];
    factors = new float[evidence.length];
    beliefs = new float[2][evidence.length];
    sums = new float[width + 4];
  }

  /** The pixels that are foreground on their own evidence. */
  public BitMask unpooled() {
    return KERNELS.above(evidence, LEVEL, width, height);
  }

  /** The pixels believed to be foreground, given those with some evidence. */
  public BitMask pooled(BitMask some, Levels levels, float grain, BitMask expected) {
    Spans around = new Spans(width, height, 1);
    some.majority().forEachRun((y, from, to) -> around.add(y, from - AROUND, to + AROUND));
    around.extend(AROUND, AROUND);
    int[] spans = around.list();
    around.extend(1, 0);
    link(spans, around.list(), (float) Math.hypot(EDGE * levels.unit(), GRAINY * Math.sqrt(grain)));
    float[] pooled = pool(spans);
    BitMask sure = new BitMask(width, height);
    BitMask likely = new BitMask(width, height);
    for (int k = 0; k < spans.length; k += 3) {
      int y = spans[k];
      KERNELS.threshold(pooled, y * width, LEVEL, sure, y, spans[k + 1], spans[k + 2]);
      KERNELS.threshold(pooled, y * width, LEVEL_EXPECTED, likely, y, spans[k + 1], spans[k + 2]);
      for (float[] plane : beliefs) {
        Arrays.fill(plane, y * width + spans[k + 1], y * width + spans[k + 2], 0);
      }
    }
    return sure.or(likely.and(expected));
  }

  private float[] pool(int[] spans) {
    for (int k = 0; k < spans.length; k += 3) {
      blur(spans[k], spans[k + 1], spans[k + 2]);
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
    return beliefs[STEPS % 2];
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

  /**
   * Links the spans' pixels to their four neighbours, but not from one row's end to the next.
   *
   * @param raised the spans and the row above each
   */
  private void link(int[] spans, int[] raised, float edge) {
    for (int k = 0; k < raised.length && raised[k] < height - 1; k += 3) {
      int row = raised[k] * width;
      KERNELS.link(residuals, width, edge, downward, row + raised[k + 1], row + raised[k + 2]);
    }
    for (int k = 0; k < spans.length; k += 3) {
      if (spans[k] > 0 && spans[k] < height - 1) {
        int row = spans[k] * width;
        KERNELS.link(residuals, 1, edge, rightward, row + spans[k + 1] - 1, row + spans[k + 2]);
        rightward[row - 1] = 0;
        rightward[row + width - 1] = 0;
        KERNELS.normalise(this, row + spans[k + 1], row + spans[k + 2]);
      }
    }
  }
}
