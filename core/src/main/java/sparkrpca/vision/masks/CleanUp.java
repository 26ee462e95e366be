package sparkrpca.vision.masks;

import sparkrpca.Internal;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ConnectedComponents;

/** Turns believed pixels into whole objects, and drops what has too little behind it. */
@Internal
public final class CleanUp {
  /** Gaps up to twice this wide are bridged; wider ones in grey, where objects break up more. */
  private static final int BRIDGE = 2;

  private static final int GREY_BRIDGE = 3;

  /** The strong pixels that an object needs, and the share of it that they must be. */
  private static final float LEAST_STRONG = 4;

  private static final float STRONG_SHARE = 0.07f;

  /** What an object needs of those if it continues one of the last frame. */
  private static final float CONTINUING = 0.5f;

  /** A hole is filled if it is this small, or if its mean evidence is at least that. */
  private static final float SMALL_HOLE = 60;

  private static final float HOLE_EVIDENCE = 0.15f;

  /** In units: the deviation from which a pixel is too noisy to show the background plainly. */
  private static final float NOISY = 15;

  private CleanUp() {}

  public static BitMask apply(BitMask believed, FrameEvidence frame) {
    if (believed.count() == 0) {
      return believed;
    }
    int bridge = frame.residuals().frame.length > frame.values().length ? BRIDGE : GREY_BRIDGE;
    BitMask closed = believed.dilate(bridge).erode(bridge);

    ConnectedComponents patches =
        new ConnectedComponents(closed.or(holes(closed, frame)).majority());
    double[] area = patches.areas();
    double[] strong = patches.sum(frame.strong()::countRun);
    double[] continued = patches.sum(frame.expected()::countRun);
    return patches.select(
        patch -> {
          double needed = Math.max(LEAST_STRONG, STRONG_SHARE * area[patch]);
          return strong[patch] >= (2 * continued[patch] > area[patch] ? CONTINUING : 1) * needed;
        });
  }

  /** Enclosed gaps, but for those that plainly show the background. */
  private static BitMask holes(BitMask mask, FrameEvidence frame) {
    float plain = (float) Math.pow(NOISY * frame.levels().unit(), 2);
    ConnectedComponents gaps = new ConnectedComponents(mask.not());
    double[] area = gaps.areas();
    double[] border =
        gaps.sum(
            (y, from, to) ->
                y == 0 || y == mask.height - 1 || from == 0 || to == mask.width ? 1 : 0);
    double[] support =
        gaps.sum(
            gap -> border[gap] == 0,
            (y, from, to) -> total(frame, plain, y * mask.width + from, y * mask.width + to));
    return gaps.select(
        gap ->
            border[gap] == 0
                && (area[gap] <= SMALL_HOLE || support[gap] >= HOLE_EVIDENCE * area[gap]));
  }

  /** The evidence in a run. A pixel too noisy to show the background plainly counts as some. */
  private static float total(FrameEvidence frame, float plain, int from, int to) {
    float[] variance = frame.residuals().luma.variance;
    float total = 0;
    for (int i = from; i < to; i++) {
      total += Math.max(frame.values()[i], variance[i] > plain ? 1 : 0);
    }
    return total;
  }
}
