package sparkrpca.vision.evidence;

import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.vision.image.Levels;

/**
 * Notices that the colours of the whole picture have changed while its shapes have not, as when a
 * camera turns to grey at dusk or its white balance jumps.
 */
@Internal
public final class ColourCastDetector {
  private static final int ROWS = 8;
  private static final int COLUMNS = 24;

  /** A chroma residual of this many units, beside the noise, is a change of colour. */
  private static final float CHANGED = 7;

  /** The share of the background that must have changed. */
  private static final float MOST = 0.4f;

  /** Or the picture's colourfulness must have changed by this factor. */
  private static final float FADED = 4;

  /** The deviation, in units, of chroma that is not known. */
  private static final float UNKNOWN = 30;

  private ColourCastDetector() {}

  /** Judged where the weights are not zero and the luma is as expected. */
  public static boolean changed(Residuals r, float[] weights, Levels levels) {
    int pixels = r.width * r.height;
    float limit = CHANGED * CHANGED * levels.unit() * levels.unit();
    int judged = 0;
    int changed = 0;
    float inFrame = 0;
    float inModel = 0;
    for (int row = 0; row < ROWS; row++) {
      int y = (2 * row + 1) * r.height / (2 * ROWS);
      r.measure(y, 0, r.width);
      for (int k = 0; k < COLUMNS; k++) {
        int x = Levels.scatter(row * COLUMNS + k, r.width);
        int i = y * r.width + x;
        if (weights[i] > 0 && r.luma.squares[x] < 4 * (limit + r.luma.variance[i])) {
          judged++;
          changed += r.chroma.squares[x] > limit + 4 * r.chroma.variance[i] ? 1 : 0;
          int blue = pixels + y / 2 * (r.width / 2) + x / 2;
          int red = blue + pixels / 4;
          inFrame += Math.abs(r.frame[blue]) + Math.abs(r.frame[red]);
          inModel += r.dimming[x] * (Math.abs(r.background[blue]) + Math.abs(r.background[red]));
        }
      }
    }
    boolean faded =
        Math.max(inFrame, inModel) > FADED * Math.min(inFrame, inModel) + judged * levels.unit();
    return judged > ROWS * COLUMNS / 2 && (faded || changed > MOST * judged);
  }

  /**
   * Lists the chroma entries that the frame shows, for the model to take over. Where it does not
   * show them, chroma stops counting until it has been learned again.
   */
  public static int[] renew(Residuals r, float[] weights, Levels levels) {
    int pixels = r.width * r.height;
    float unknown = UNKNOWN * UNKNOWN * levels.unit() * levels.unit();
    for (int i = 0; i < pixels; i++) {
      r.chroma.variance[i] = weights[i] > 0 ? r.chroma.variance[i] : unknown;
    }
    return IntStream.range(pixels, weights.length).filter(i -> weights[i] > 0).toArray();
  }
}
