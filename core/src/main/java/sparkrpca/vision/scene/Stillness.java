package sparkrpca.vision.scene;

import sparkrpca.Internal;
import sparkrpca.vision.Frame;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.pixels.ImageKernels;

/**
 * Tells whether a frame differs from another by its noise alone, in one pass over their bytes. One
 * bright pixel fails the test, and so does a faint patch.
 */
@Internal
public final class Stillness {
  /** Of quiet frames, one in so many is examined anyway, for the model and for what is faint. */
  public static final int PERIOD = 16;

  /** The deviations by which a pixel may change. */
  private static final float CUT = 4;

  /** In units: the deviation that even a quiet pixel is taken to have. */
  private static final float FLOOR = 2.5f;

  /** In squared units: how far a frame may pass the limits in all, as noise has long tails. */
  private static final float ALLOWANCE = 100;

  /** The values compared at a time. */
  private static final int RUN = 512;

  private final byte[] limits;
  private final float allowance;

  /** From the noise that has been learned, for 8-bit frames. */
  public Stillness(FrameEvidence frame) {
    Residuals r = frame.residuals();
    int pixels = r.width * r.height;
    float scale = CUT * CUT * frame.tolerance().leniency();
    float floor = (float) Math.pow(FLOOR * frame.levels().unit(), 2);
    allowance = ALLOWANCE * (float) Math.pow(frame.levels().unit(), 2);
    limits = new byte[r.frame.length];
    for (int i = 0; i < pixels; i++) {
      limits[i] = limit(scale * (r.luma.variance[i] + floor));
    }
    for (int y = 0, at = pixels; at < limits.length && y < r.height; y += 2) {
      for (int i = y * r.width; i < (y + 1) * r.width; i += 2) {
        limits[at++] = limit(scale * (r.chroma.variance[i] + floor));
      }
    }
    if (limits.length > pixels) {
      System.arraycopy(limits, pixels, limits, pixels + pixels / 4, pixels / 4);
    }
  }

  /** Whether the second frame shows nothing that the first does not. */
  public boolean holds(Frame before, Frame now) {
    if (!fits(before) || !fits(now)) {
      return false;
    }
    long excess = 0;
    for (int from = 0; from < limits.length && excess <= allowance; from += RUN) {
      int to = Math.min(limits.length, from + RUN);
      excess += ImageKernels.BEST.excess(before.data(), now.data(), limits, from, to);
    }
    return excess <= allowance;
  }

  private boolean fits(Frame frame) {
    return !frame.deep() && frame.data().length == limits.length;
  }

  private static byte limit(float square) {
    return (byte) Math.min(Byte.MAX_VALUE, (int) Math.sqrt(square));
  }
}
