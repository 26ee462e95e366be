package sparkrpca.vision.evidence;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import sparkrpca.Internal;
import sparkrpca.linalg.Robust;
import sparkrpca.state.SavedState;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;

/** How much each pixel of the background varies, as water and leaves do and a wall does not. */
@Internal
public class Noise {
  private static final MaskKernels KERNELS = MaskKernels.BEST;

  /** Luma, chroma, texture and clutter. */
  public static final int PLANES = 4;

  /**
   * Packed, a variance is its float's bits shifted so far, less an offset: four steps an octave.
   */
  private static final int PACK_SHIFT = 21;

  private static final int PACK_OFFSET = Float.floatToIntBits(0x1p-40f) >> PACK_SHIFT;

  private static final int SAMPLES = 509;

  /** One lesson counts as at most this multiple of the variance. */
  private static final float CAP = 9;

  /** The weight of a lesson once there have been many. */
  private static final float RATE = 0.05f;

  private static final float CLUTTER_RATE = 0.08f;

  /** Until they are seen to be still, edges are taken to vary by this share of their square. */
  private static final float RESTLESS = 0.04f;

  /** That first guess counts as this many lessons. */
  private static final float GUESS = 4;

  /** The distance that plain noise stays under. */
  private static final float QUIET = 0.5f;

  /** Every row learns from the first frames; after them, from one frame in a period. */
  private static final int YOUNG = 32;

  private static final int PERIOD = 12;

  /** The quantile over the picture that counts as usual noise. */
  private static final float USUAL = 0.7f;

  private final Residuals r;

  /** How often a pixel looks like foreground without being part of any. */
  final float[] clutter;

  /** For the row being learned: 1, or 0 where it is hidden. */
  private final float[] weights;

  private long lessons;

  /**
   * How running means learn: each moves by rate times its weight towards a value less {@code
   * ignored}, which is capped at growth times the mean plus {@code cap}.
   */
  record Lesson(float[] weights, float rate, float ignored, float growth, float cap) {
    static Lesson of(float[] weights, float rate, Tolerance.Limit limit) {
      return new Lesson(weights, rate, 0, CAP, CAP * limit.floor());
    }
  }

  public Noise(Residuals residuals) {
    r = residuals;
    clutter = new float[r.width * r.height];
    weights = new float[r.width];
  }

  /** A first guess from one frame: the typical residual everywhere, and more along edges. */
  public void guess() {
    float[][] some = new float[3][SAMPLES];
    for (int k = 0; k < SAMPLES; k++) {
      if (k % 16 == 0) {
        r.measure(k * r.height / SAMPLES, 0, r.width);
      }
      int x = Levels.scatter(k, r.width);
      some[0][k] = r.luma.squares[x];
      some[1][k] = r.chroma.squares[x];
      some[2][k] = r.texture.squares[x];
    }
    Arrays.fill(r.luma.variance, typical(some[0]));
    Arrays.fill(r.chroma.variance, typical(some[1]));
    Arrays.fill(r.texture.variance, typical(some[2]));
    for (int y = 0; y < r.height; y++) {
      r.measure(y, 0, r.width);
      for (int x = 0; x < r.width; x++) {
        r.luma.variance[y * r.width + x] += RESTLESS * r.edges[x];
        r.texture.variance[y * r.width + x] += 2 * RESTLESS * r.edges[x];
      }
    }
  }

  /** Raises the variances to one of luma that is known from elsewhere, and its gradients'. */
  public void raise(float[] variance) {
    for (int i = 0; i < variance.length; i++) {
      r.luma.variance[i] = Math.max(r.luma.variance[i], variance[i]);
      r.texture.variance[i] = Math.max(r.texture.variance[i], 2 * variance[i]);
    }
  }

  /** Learns outside a mask: from every row at first, later from a share in turn. */
  public void learn(BitMask hidden, Tolerance t) {
    int period = lessons < YOUNG ? 1 : PERIOD;
    long taken = lessons < YOUNG ? lessons : YOUNG + (lessons - YOUNG) / PERIOD;
    float rate = Math.max(RATE, 1 / (GUESS + taken));
    Lesson excess = new Lesson(weights, Math.max(CLUTTER_RATE, rate), QUIET, 0, 1);
    for (int y = 0; y < r.height; y++) {
      // Neighbouring rows go together, as they share their chroma and their gradients.
      if ((y / 4 + lessons) % period == 0) {
        Arrays.fill(weights, 1);
        hidden.forEachRun(y, (row, from, to) -> Arrays.fill(weights, from, to, 0));
        r.measure(y, 0, r.width);
        r.judge(clutter, t);
        KERNELS.learn(r.luma.variance, r.luma.squares, Lesson.of(weights, rate, t.luma()), y, 0);
        KERNELS.learn(
            r.chroma.variance, r.chroma.squares, Lesson.of(weights, rate, t.chroma()), y, 0);
        KERNELS.learn(
            r.texture.variance, r.texture.squares, Lesson.of(weights, rate, t.texture()), y, 0);
        KERNELS.learn(clutter, r.distance, excess, y, 0);
      }
    }
    lessons++;
  }

  /** Takes back what these pixels learned from a background that was wrong. */
  public void forget(BitMask pixels) {
    for (float[] plane : planes().values()) {
      float usual = Levels.quantile(plane, plane.length, USUAL);
      pixels.forEachRun(
          (y, from, to) -> {
            for (int i = y * r.width + from; i < y * r.width + to; i++) {
              plane[i] = Math.min(plane[i], usual);
            }
          });
    }
  }

  public void shift(WorkingSize grid, int dx, int dy) {
    planes().values().forEach(plane -> grid.shift(plane.clone(), dx, dy, plane));
  }

  /** A byte for each value, to within a tenth of it. */
  public byte[] pack() {
    byte[] packed = new byte[PLANES * clutter.length];
    int at = 0;
    for (float[] plane : planes().values()) {
      for (float value : plane) {
        packed[at++] =
            (byte)
                Math.max(
                    0, Math.min(0xff, (Float.floatToIntBits(value) >> PACK_SHIFT) - PACK_OFFSET));
      }
    }
    return packed;
  }

  public void unpack(byte[] packed) {
    int at = 0;
    for (float[] plane : planes().values()) {
      for (int i = 0; i < plane.length; i++) {
        plane[i] =
            Float.intBitsToFloat(
                (2 * ((packed[at++] & 0xff) + PACK_OFFSET) + 1) << (PACK_SHIFT - 1));
      }
    }
    lessons = YOUNG;
  }

  public SavedState save() {
    SavedState state = new SavedState("noise").put("lessons", lessons);
    planes().forEach(state::put);
    return state;
  }

  public void restore(SavedState state) {
    int pixels = clutter.length;
    planes()
        .forEach((name, to) -> System.arraycopy(state.getFloats(name, pixels), 0, to, 0, pixels));
    lessons = state.getLong("lessons");
  }

  private Map<String, float[]> planes() {
    return new TreeMap<>(
        Map.of(
            "luma", r.luma.variance,
            "chroma", r.chroma.variance,
            "texture", r.texture.variance,
            "clutter", clutter));
  }

  /** The variance that the median of some squared residuals suggests. */
  public static float typical(float[] squares) {
    return Levels.quantile(squares, squares.length, 0.5f)
        * (float) Math.pow(Robust.MAD_TO_SIGMA, 2);
  }
}
