package sparkrpca.vision;

import java.util.Arrays;

/**
 * How a frame differs from its background, one row at a time: rows stay in the nearest cache, where
 * whole planes would spend most of their time on the way to memory and back.
 */
final class Residuals {
  /** Below this share of the light, a pixel is too dark to keep its colour and texture. */
  static final float DARKEST = 0.4f;

  /** Keeps divisors from zero, and running means from the slow subnormal numbers. */
  static final float TINY = 1e-9f;

  private static final MaskKernels KERNELS = MaskKernels.BEST;

  final int width;
  final int height;
  float[] frame = {};
  float[] background = {};
  float origin;

  /** The bounds on each pixel's gain. */
  final float[] least;

  final float[] greatest;

  /** The gain that a shadow would have to have. */
  final float[] dimming;

  final Channel luma;
  final Channel chroma;
  final Channel texture;

  /** The background's squared gradient, where a small misalignment shows most. */
  final float[] edges;

  /** The scores of luma and chroma together, less what a shadow explains. */
  final float[] distance;

  private final Lighting lighting;
  private boolean colour;
  private int boundedBand;
  private int chromaRow;

  Residuals(int width, int height, Lighting lighting) {
    this.width = width;
    this.height = height;
    this.lighting = lighting;
    least = new float[width];
    greatest = new float[width];
    dimming = new float[width];
    luma = new Channel(width, height);
    chroma = new Channel(width, height);
    texture = new Channel(width, height);
    edges = new float[width];
    distance = new float[width];
  }

  /** Turns to another frame, whose chroma may be left out. */
  void compare(float[] sample, float[] lowRank, Levels levels, boolean withChroma) {
    frame = sample;
    background = lowRank;
    origin = levels.origin();
    colour = withChroma;
    boundedBand = -1;
    chromaRow = -1;
    Arrays.fill(chroma.squares, 0);
  }

  /** Fills the arrays for one row. */
  void measure(int y) {
    if (lighting.band(y) != boundedBand) {
      boundedBand = lighting.band(y);
      lighting.bounds(boundedBand, least, greatest);
    }
    KERNELS.luma(this, y, 0);
    if (colour && y / 2 != chromaRow) {
      chromaRow = y / 2;
      measureChroma();
    }
    // The outer rows and columns have no neighbour on one side, and borrow the next one's gradient.
    KERNELS.texture(this, Math.max(1, Math.min(height - 2, y)), 1);
    texture.squares[0] = texture.squares[1];
    edges[0] = edges[1];
    texture.squares[width - 1] = texture.squares[width - 2];
    edges[width - 1] = edges[width - 2];
  }

  /** Sets the distances of the row just measured, and its part of a plane of evidence. */
  void weigh(int y, float[] clutter, Tolerance tolerance, float[] evidence) {
    KERNELS.score(this, luma, clutter, tolerance.luma(), y, 0);
    KERNELS.score(this, chroma, clutter, tolerance.chroma(), y, 0);
    KERNELS.score(this, texture, clutter, tolerance.texture(), y, 0);
    KERNELS.distance(this, tolerance.shadowCap(), 0);
    KERNELS.weigh(this, evidence, y * width, 0);
  }

  /** Against a background dimmed as the luma is. One row of chroma serves two of luma. */
  private void measureChroma() {
    int blue = width * height + chromaRow * (width / 2);
    int red = blue + width * height / 4;
    float[] squares = chroma.squares;
    for (int x = 0; x < width / 2; x++) {
      float gain = (dimming[2 * x] + dimming[2 * x + 1]) * 0.5f;
      float cb = frame[blue + x] - gain * background[blue + x];
      float cr = frame[red + x] - gain * background[red + x];
      float square = (cb * cb + cr * cr) * 0.5f;
      squares[2 * x] = square;
      squares[2 * x + 1] = square;
    }
  }
}
