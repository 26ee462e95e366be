package sparkrpca.vision.evidence;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ImageKernels;
import sparkrpca.vision.pixels.Spans;

/**
 * How much each pixel looks like foreground, from 0 to 1. Most of a picture has none, so only one
 * row in a band is examined whole. The rows between are examined where the one above or below shows
 * more than a lone pixel; elsewhere their evidence counts as 0.
 */
@Internal
public final class Evidence {
  private static final MaskKernels KERNELS = MaskKernels.BEST;

  /** No object is lower than this. */
  private static final int BAND = 4;

  /** The columns examined to either side of a sighting. */
  private static final int BESIDE = 4;

  private static final float SOME = 0.4f;

  /** A distance that noise all but never reaches. */
  private static final float STRONG = 4.5f;

  public final float[] values;
  private final Residuals r;
  private final float[] clutter;
  private Spans examined;

  /** The pixels with some evidence, and those past doubt. */
  public record Sightings(BitMask some, BitMask strong) {}

  public Evidence(Residuals residuals, Noise noise) {
    r = residuals;
    clutter = noise.clutter;
    values = new float[r.width * r.height];
    examined = new Spans(r.width, r.height, BAND);
  }

  /** Examines the frame that the residuals compare. */
  public Sightings gather(Tolerance tolerance) {
    forEachExamined((y, from, to) -> Arrays.fill(values, y * r.width + from, y * r.width + to, 0));
    Sightings seen = new Sightings(new BitMask(r.width, r.height), new BitMask(r.width, r.height));
    for (int y = 0; y < r.height; y += BAND) {
      examine(y, 0, r.width, tolerance, seen);
    }
    Spans spans = new Spans(r.width, r.height, BAND);
    seen.some.forEachRun(
        (y, from, to) -> {
          if (to - from > 1) {
            spans.add(y - 1, from - BESIDE, to + BESIDE);
            spans.add(y, from - BESIDE, to + BESIDE);
          }
        });
    examined = spans;
    forEachExamined((y, from, to) -> examine(y, from, to, tolerance, seen));
    return seen;
  }

  private void forEachExamined(BitMask.RunAction action) {
    examined.forEach(
        (top, from, to) -> {
          for (int y = top + 1; y < Math.min(r.height, top + BAND); y++) {
            action.accept(y, from, to);
          }
        });
  }

  private void examine(int y, int from, int to, Tolerance tolerance, Sightings seen) {
    r.measure(y, from, to);
    r.judge(clutter, tolerance);
    KERNELS.weigh(r, clutter, tolerance.texture(), values, from);
    ImageKernels.BEST.threshold(values, y * r.width, SOME, seen.some, y, from, to);
    if (seen.some.countRun(y, from, to) > 0) {
      ImageKernels.BEST.threshold(r.distance, 0, STRONG, seen.strong, y, from, to);
    }
  }
}
