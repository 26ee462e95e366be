package sparkrpca.vision.evidence;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ImageKernels;
import sparkrpca.vision.pixels.Spans;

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
  float[] evidence = {};
  final float[] rightward;
  final float[] downward;
  final float[] factors;
  private final int height;

  /** Zero between frames. */
  private final float[][] beliefs;

  private final float[] sums;
  private final int[] rows = new int[5];

  public EvidenceSmoother(WorkingSize size) {
    width = size.width();
    height = size.height();
    rightward = new float[size.pixels()];
    downward = new float[size.pixels()];
    factors = new float[size.pixels()];
    beliefs = new float[2][size.pixels()];
    sums = new float[width + 4];
  }

  /** The pixels believed to be foreground, given those with some evidence. */
  public BitMask pool(BitMask some, FrameEvidence frame) {
    evidence = frame.values();
    Spans around = new Spans(width, height, 1);
    some.majority().forEachRun((y, from, to) -> around.add(y, from - AROUND, to + AROUND));
    around.extend(AROUND, AROUND);

    double grain = Math.sqrt(frame.tolerance().luma().grain());
    float edge = (float) Math.hypot(EDGE * frame.levels().unit(), GRAINY * grain);
    link(frame.residuals(), around, edge);
    float[] pooled = relax(around);
    BitMask sure = new BitMask(width, height);
    BitMask likely = new BitMask(width, height);
    around.forEach(
        (y, from, to) -> {
          ImageKernels.BEST.threshold(pooled, y * width, LEVEL, sure, y, from, to);
          ImageKernels.BEST.threshold(pooled, y * width, LEVEL_EXPECTED, likely, y, from, to);
          for (float[] plane : beliefs) {
            Arrays.fill(plane, y * width + from, y * width + to, 0);
          }
        });
    return sure.or(likely.and(frame.expected()));
  }

  private float[] relax(Spans spans) {
    spans.forEach(this::blur);
    for (int step = 0; step < STEPS; step++) {
      float[] in = beliefs[step % 2];
      float[] out = beliefs[(step + 1) % 2];
      spans.forEach(
          (y, from, to) -> {
            if (y > 0 && y < height - 1) {
              KERNELS.relax(this, in, out, y * width + from, y * width + to);
            } else {
              System.arraycopy(in, y * width + from, out, y * width + from, to - from);
            }
          });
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

  /** Links the spans' pixels to their four neighbours, but not from one row's end to the next. */
  private void link(Residuals residuals, Spans spans, float edge) {
    Spans raised = spans.copy();
    raised.extend(1, 0);
    raised.forEach(
        (y, from, to) -> {
          if (y < height - 1) {
            KERNELS.link(residuals, width, edge, downward, y * width + from, y * width + to);
          }
        });
    spans.forEach(
        (y, from, to) -> {
          if (y > 0 && y < height - 1) {
            int row = y * width;
            KERNELS.link(residuals, 1, edge, rightward, row + from - 1, row + to);
            rightward[row - 1] = 0;
            rightward[row + width - 1] = 0;
            KERNELS.normalise(this, row + from, row + to);
          }
        });
  }
}
