package sparkrpca.vision;

import java.util.Arrays;

/** How one frame differs from its background, pixel by pixel. Overwritten at each frame. */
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

  /** The background's luma under the present light, measured from the origin. */
  final float[] lit;

  /** The frame's luma less that. */
  final float[] difference;

  /** The gain that a shadow would have to have. */
  final float[] dimming;

  // Squared residuals.
  final float[] luma;
  final float[] chroma;
  final float[] texture;

  /** The background's squared gradient, where a small misalignment shows most. */
  final float[] edges;

  /** The squared residual over what is tolerated: about 1 where foreground begins. */
  final float[] distance;

  /** From 0 for background to 1 for foreground. */
  final float[] evidence;

  private final float[] least;
  private final float[] greatest;

  Residuals(int width, int height) {
    this.width = width;
    this.height = height;
    lit = new float[width * height];
    difference = new float[lit.length];
    dimming = new float[lit.length];
    luma = new float[lit.length];
    chroma = new float[lit.length];
    texture = new float[lit.length];
    edges = new float[lit.length];
    distance = new float[lit.length];
    evidence = new float[lit.length];
    least = new float[width];
    greatest = new float[width];
  }

  void measure(float[] sample, float[] lowRank, Lighting lighting, Levels levels, boolean colour) {
    frame = sample;
    background = lowRank;
    for (int y = 0; y < height; y++) {
      lighting.bounds(y, least, greatest);
      KERNELS.luma(this, y, least, greatest, levels.origin());
      if (colour) {
        KERNELS.chroma(this, y);
      }
    }
    if (!colour) {
      Arrays.fill(chroma, 0);
    }
    KERNELS.texture(this, width, lit.length - width);
    repeatOuterRows(texture, width);
    repeatOuterRows(edges, width);
  }

  /** Fills the first and last row of a plane, which have no neighbour on one side. */
  static void repeatOuterRows(float[] plane, int width) {
    System.arraycopy(plane, width, plane, 0, width);
    System.arraycopy(plane, plane.length - 2 * width, plane, plane.length - width, width);
  }
}
