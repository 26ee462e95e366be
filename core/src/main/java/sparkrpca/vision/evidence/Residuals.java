package sparkrpca.vision.evidence;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.cells.CellMeans;
import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ImageKernels;

/**
 * How a frame differs from its background, one run of a row at a time: that stays in the nearest
 * cache, where whole planes would spend most of their time on the way to memory and back.
 */
@Internal
public final class Residuals {
  private static final MaskKernels KERNELS = MaskKernels.BEST;

  public final int width;
  public final int height;
  public float[] frame = {};
  public float[] background = {};
  public float origin;

  /** The run last measured: the index of its row's first pixel, and the column after its last. */
  int row;

  int end;

  /** The bounds on each pixel's gain. */
  float[] least = {};

  float[] greatest = {};

  /** The share of each pixel's luma variance that counts. */
  float[] shares = {};

  /** The gain that a shadow would have to have. */
  final float[] dimming;

  public final Channel luma;
  public final Channel chroma;
  final Channel texture;

  /** The background's squared gradient, where a small misalignment shows most. */
  final float[] edges;

  /** Luma and chroma over their tolerances, less what a shadow explains; foreground is from 1. */
  final float[] distance;

  private final Lighting lighting;
  private final CellMeans cellMeans;
  private boolean colour;
  private int chromaRow;
  private int start;

  public Residuals(int width, int height, Lighting lighting, CellMeans cellMeans) {
    this.width = width;
    this.height = height;
    this.lighting = lighting;
    this.cellMeans = cellMeans;
    dimming = new float[width];
    luma = new Channel(width, height);
    chroma = new Channel(width, height);
    texture = new Channel(width, height);
    edges = new float[width];
    distance = new float[width];
  }

  /** Turns to another frame, whose chroma may be left out. */
  public void compare(float[] sample, float[] lowRank, Levels levels, boolean withChroma) {
    frame = sample;
    background = lowRank;
    origin = levels.origin();
    colour = withChroma;
    chromaRow = -1;
    Arrays.fill(chroma.squares, 0);
  }

  /** Fills the arrays for a run of a row, whose ends are even. */
  void measure(int y, int from, int to) {
    boolean sameChroma = y / 2 == chromaRow && from == start && to == end;
    chromaRow = y / 2;
    start = from;
    row = y * width;
    end = to;
    least = lighting.least.row(y);
    greatest = lighting.greatest.row(y);
    shares = cellMeans.shares.row(y);
    KERNELS.luma(this, from);
    if (colour && !sameChroma) {
      measureChroma(y / 2, from / 2, to / 2);
    }
    // The outer rows and columns have no neighbour on one side, and borrow the next one's gradient.
    KERNELS.texture(this, Math.max(1, Math.min(height - 2, y)) * width, from);
    texture.squares[0] = texture.squares[1];
    edges[0] = edges[1];
    texture.squares[width - 1] = texture.squares[width - 2];
    edges[width - 1] = edges[width - 2];
  }

  /** Sets the distances of the run just measured. */
  void judge(float[] clutter, Tolerance tolerance) {
    KERNELS.score(this, clutter, tolerance.luma(), start);
    KERNELS.distance(this, clutter, tolerance, start);
  }

  /** All pixels whose squared luma residual is over a multiple of their variance plus a floor. */
  public BitMask beyond(float floor, float multiple) {
    BitMask beyond = new BitMask(width, height);
    for (int y = 0; y < height; y++) {
      KERNELS.deviations(this, y * width, floor, 0);
      ImageKernels.BEST.threshold(distance, 0, multiple, beyond, y, 0, width);
    }
    return beyond;
  }

  /** The sum of those multiples over a run. */
  public float energy(int y, int from, int to, float floor) {
    float total = 0;
    for (int i = y * width + from; i < y * width + to; i++) {
      total += (frame[i] - background[i]) * (frame[i] - background[i]) / (luma.variance[i] + floor);
    }
    return total;
  }

  /** Against a background dimmed as the luma is. One row of chroma serves two of luma. */
  private void measureChroma(int y, int from, int to) {
    int blue = width * height + y * (width / 2);
    int red = blue + width * height / 4;
    float[] squares = chroma.squares;
    for (int x = from; x < to; x++) {
      float gain = (dimming[2 * x] + dimming[2 * x + 1]) * 0.5f;
      float cb = frame[blue + x] - gain * background[blue + x];
      float cr = frame[red + x] - gain * background[red + x];
      float square = (cb * cb + cr * cr) * 0.5f;
      squares[2 * x] = square;
      squares[2 * x + 1] = square;
    }
  }
}
