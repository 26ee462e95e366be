package sparkrpca.vision.views;

import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.Medians;

/** A picture of any size as 64 x 48 lumas, in 16 x 12 cells that each have a mean colour. */
@Internal
public final class Thumbnail {
  public static final int COLUMNS = 16;
  public static final int ROWS = 12;
  public static final int CELLS = COLUMNS * ROWS;
  static final int CELL_SIDE = 4;
  static final int WIDTH = COLUMNS * CELL_SIDE;
  static final int HEIGHT = ROWS * CELL_SIDE;

  /** Added to brightness before ratios are taken, in steps of the data, so that they stay tame. */
  private static final float DARK_STEPS = 8;

  final float[] luma;

  /** Each cell's Cb, then each cell's Cr. */
  final float[] chroma;

  final float dark;
  private final float[] brightness = new float[CELLS];

  private Thumbnail(float[] luma, float[] chroma, float dark) {
    this.luma = luma;
    this.chroma = chroma;
    this.dark = dark;
    Arrays.fill(brightness, dark);
    for (int y = 0, i = 0; y < HEIGHT; y++) {
      for (int cell = y / CELL_SIDE * COLUMNS; i < (y + 1) * WIDTH; cell++, i += CELL_SIDE) {
        brightness[cell] +=
            (luma[i] + luma[i + 1] + luma[i + 2] + luma[i + 3]) / (CELL_SIDE * CELL_SIDE);
      }
    }
  }

  /** Each value is the mean of those that it covers. */
  public static Thumbnail of(float[] sample, WorkingSize size, boolean deep) {
    float[] luma = new float[WIDTH * HEIGHT];
    float[] sums = new float[size.width()];
    for (int y = 0; y < HEIGHT; y++) {
      int top = y * size.height() / HEIGHT;
      int bottom = Math.max(top + 1, (y + 1) * size.height() / HEIGHT);
      Arrays.fill(sums, 0);
      for (int row = top * sums.length; row < bottom * sums.length; row += sums.length) {
        for (int x = 0; x < sums.length; x++) {
          sums[x] += sample[row + x];
        }
      }
      for (int x = 0; x < WIDTH; x++) {
        int left = x * size.width() / WIDTH;
        int right = Math.max(left + 1, (x + 1) * size.width() / WIDTH);
        float sum = 0;
        for (int column = left; column < right; column++) {
          sum += sums[column];
        }
        luma[y * WIDTH + x] = sum / ((bottom - top) * (right - left));
      }
    }
    return new Thumbnail(luma, cellColours(sample, size), DARK_STEPS * Planes.step(deep));
  }

  /** Of a frame at the working size. */
  public static Thumbnail of(Frame frame, WorkingSize size) {
    return of(size.read(frame), size, frame.deep());
  }

  /** The median of some, at each pixel. */
  public static Thumbnail median(List<Thumbnail> all) {
    return new Thumbnail(
        Medians.of(all.stream().map(one -> one.luma).toList()),
        Medians.of(all.stream().map(one -> one.chroma).toList()),
        all.get(0).dark);
  }

  /** From single pixels: quick, and good for the cells' light but not for their texture. */
  public static Thumbnail glance(float[] sample, WorkingSize size, boolean deep) {
    float[] luma = new float[WIDTH * HEIGHT];
    for (int y = 0; y < HEIGHT; y++) {
      int row = (2 * y + 1) * size.height() / (2 * HEIGHT) * size.width();
      for (int x = 0; x < WIDTH; x++) {
        luma[y * WIDTH + x] = sample[row + (2 * x + 1) * size.width() / (2 * WIDTH)];
      }
    }
    return new Thumbnail(luma, cellColours(sample, size), DARK_STEPS * Planes.step(deep));
  }

  /** A cell's mean luma, a little raised so that it is above 0. */
  public float brightness(int cell) {
    return brightness[cell];
  }

  /** From the darkest cell to the brightest. */
  float contrast() {
    float least = Float.MAX_VALUE;
    float most = 0;
    for (float value : brightness) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    return most - least;
  }

  static int cellOf(int pixel) {
    return pixel / (WIDTH * CELL_SIDE) * COLUMNS + pixel % WIDTH / CELL_SIDE;
  }

  public SavedState save() {
    return new SavedState("thumbnail")
        .put("luma", luma)
        .put("chroma", chroma)
        .put("dark", (double) dark);
  }

  public static Thumbnail restore(SavedState state) {
    return new Thumbnail(
        state.getFloats("luma", WIDTH * HEIGHT),
        state.getFloats("chroma", 2 * CELLS),
        (float) state.getDouble("dark"));
  }

  /** From four places in each cell. */
  private static float[] cellColours(float[] sample, WorkingSize size) {
    float[] chroma = new float[2 * CELLS];
    int width = size.width() / 2;
    for (int y = 0; size.colour() && y < 2 * ROWS; y++) {
      int row = size.pixels() + (2 * y + 1) * (size.height() / 2) / (4 * ROWS) * width;
      for (int x = 0; x < 2 * COLUMNS; x++) {
        int blue = row + (2 * x + 1) * width / (4 * COLUMNS);
        chroma[y / 2 * COLUMNS + x / 2] += sample[blue] / 4;
        chroma[CELLS + y / 2 * COLUMNS + x / 2] += sample[blue + size.pixels() / 4] / 4;
      }
    }
    return chroma;
  }
}
