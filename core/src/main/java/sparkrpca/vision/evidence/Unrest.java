package sparkrpca.vision.evidence;

import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.pixels.Blur;
import sparkrpca.vision.pixels.Medians;

/**
 * How much water, leaves and snow make each part of the picture stray from its background. Noise is
 * learned outside the mask, so a gust once taken for foreground would be taken so for ever. This
 * needs no mask: unlike an object, unrest is there much of the time, keeps changing, and covers a
 * wide run of the picture.
 */
@Internal
public final class Unrest {
  private static final int BLOCK = 8;

  /** The frames that are judged together. They lie further apart as the scene grows older. */
  private static final int LOOKS = 16;

  private static final int LEAST_LOOKS = 4;
  private static final int LONGEST_PERIOD = 32;

  /** A block's unrest is its deviation at this quantile of the looks. */
  private static final double QUANTILE = 0.6;

  /** And at most this multiple of that in a calm look: a busy road is sometimes empty. */
  private static final float GUSTY = 2.5f;

  /** The share of the picture's width that unrest must cover. */
  private static final double WIDE = 0.4;

  /** A deviation over this multiple of the change since the last look is of a thing that stands. */
  private static final float SLOWEST = 8;

  /** From the mean deviation at that quantile to a standard one. */
  private static final float MEAN_TO_SIGMA = 1.15f;

  private final Residuals r;
  private final int columns;
  private final int rows;

  /** Each block's mean deviation in each of the last looks. */
  private final float[][] deviations = new float[LOOKS][];

  /** Every other pixel of every other row, at the last look. */
  private float[] shown;

  private long frames;
  private long looks;

  public Unrest(Residuals residuals) {
    r = residuals;
    columns = (r.width + BLOCK - 1) / BLOCK;
    rows = (r.height + BLOCK - 1) / BLOCK;
    Arrays.setAll(deviations, look -> new float[columns * rows]);
    shown = new float[r.width * r.height / 4];
  }

  /** Takes the frame that the residuals compare, and now and then raises their variances to it. */
  public void observe() {
    if (frames++ % Math.min(LONGEST_PERIOD, 1 + looks / LEAST_LOOKS) != 0) {
      return;
    }
    look(deviations[(int) (looks++ % LOOKS)]);
    int count = (int) Math.min(looks, LOOKS);
    if (count >= LEAST_LOOKS) {
      List<float[]> copies = Arrays.stream(deviations, 0, count).map(float[]::clone).toList();
      float[] usual = Medians.select(copies, (int) (QUANTILE * count));
      float[] calm = copies.get(count / 8);
      for (int block = 0; block < usual.length; block++) {
        usual[block] = Math.min(usual[block], GUSTY * calm[block]);
      }
      raise(wide(usual));
    }
  }

  public SavedState save() {
    return new SavedState("unrest")
        .put("deviations", deviations, LOOKS)
        .put("shown", shown)
        .put("frames", frames)
        .put("looks", looks);
  }

  public void restore(SavedState state) {
    float[][] saved = state.getColumns("deviations", (long) columns * rows);
    frames = state.getLong("frames");
    looks = state.getLong("looks");
    if (saved.length != LOOKS || looks < 0) {
      throw state.damaged("the record of unrest is not whole");
    }
    Arrays.setAll(deviations, look -> saved[look].clone());
    shown = state.getFloats("shown", shown.length).clone();
  }

  /** Sets each block's mean deviation in this frame. */
  private void look(float[] blocks) {
    Arrays.fill(blocks, 0);
    float[] changes = new float[blocks.length];
    for (int y = 0, k = 0; y < r.height; y += 2) {
      for (int x = 0, i = y * r.width; x < r.width; x += 2, i += 2, k++) {
        int block = y / BLOCK * columns + x / BLOCK;
        blocks[block] += Math.abs(r.frame[i] - r.background[i]);
        changes[block] += Math.abs(r.frame[i] - shown[k]);
        shown[k] = r.frame[i];
      }
    }
    for (int block = 0; block < blocks.length; block++) {
      blocks[block] =
          blocks[block] > SLOWEST * changes[block] ? 0 : blocks[block] / (BLOCK * BLOCK / 4f);
    }
    Blur.box(blocks, columns, rows, 1);
  }

  /** Lowers each value to the most that a whole run of its row around it reaches. */
  private float[] wide(float[] blocks) {
    int run = (int) (WIDE * columns);
    float[] wide = new float[blocks.length];
    for (int row = 0; row < blocks.length; row += columns) {
      for (int from = row; from + run < row + columns; from++) {
        float least = Float.MAX_VALUE;
        for (int i = from; i <= from + run; i++) {
          least = Math.min(least, blocks[i]);
        }
        for (int i = from; i <= from + run; i++) {
          wide[i] = Math.max(wide[i], least);
        }
      }
    }
    return wide;
  }

  private void raise(float[] blocks) {
    float[] least = new float[r.width];
    for (int y = 0; y < r.height; y++) {
      for (int x = 0; y % BLOCK == 0 && x < r.width; x++) {
        float deviation = MEAN_TO_SIGMA * blocks[y / BLOCK * columns + x / BLOCK];
        least[x] = deviation * deviation;
      }
      for (int x = 0, i = y * r.width; x < r.width; x++, i++) {
        r.luma.variance[i] = Math.max(r.luma.variance[i], least[x]);
      }
    }
  }
}
