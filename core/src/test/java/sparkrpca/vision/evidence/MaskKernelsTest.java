package sparkrpca.vision.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.linalg.Simd;
import sparkrpca.vision.cells.CellMeans;
import sparkrpca.vision.cells.Lighting;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.pixels.ImageKernels;

class MaskKernelsTest {
  private static final int HEIGHT = 8;

  @ParameterizedTest
  @ValueSource(ints = {8, 14, 16, 18, 34, 66, 130})
  void theVectorKernelsEqualTheScalarOnesBitForBit(int width) {
    assertThat(outputs(Simd.load(MaskKernels.class), Simd.load(ImageKernels.class), width))
        .isEqualTo(outputs(MaskKernels.SCALAR, ImageKernels.SCALAR, width));
  }

  /** Runs every kernel on the same random planes, each feeding the next. */
  private static String outputs(MaskKernels kernels, ImageKernels image, int width) {
    SplittableRandom random = new SplittableRandom(width);
    WorkingSize grid = WorkingSize.of(width, HEIGHT, false, 0);
    Lighting lighting = new Lighting(grid);
    Residuals r = new Residuals(width, HEIGHT, lighting, new CellMeans(lighting));
    EvidenceSmoother b = new EvidenceSmoother(grid);
    b.evidence = new float[width * HEIGHT];
    int pixels = width * HEIGHT;
    byte[] bytes = new byte[pixels];
    random.nextBytes(bytes);
    float[] clutter = new float[pixels];
    r.frame = new float[pixels];
    r.background = new float[pixels];
    image.widen(bytes, -3, r.frame, 1, pixels);
    for (float[] plane : List.of(clutter, r.luma.variance, r.chroma.squares, b.evidence)) {
      for (int i = 0; i < plane.length; i++) {
        plane[i] = random.nextFloat() / 2;
      }
    }
    for (int i = 0; i < pixels; i++) {
      r.background[i] = r.frame[i] * (float) random.nextDouble(0.7, 1.6);
    }
    r.row = 3 * width;
    r.end = width;
    r.least = new float[width];
    r.greatest = new float[width];
    r.shares = Arrays.copyOf(clutter, width);
    Arrays.fill(r.least, 0.95f);
    Arrays.fill(r.greatest, 1.1f);
    Tolerance tolerance = Tolerance.of(Levels.UNKNOWN, r, 0.3, 1, true);
    kernels.luma(r, 0);
    kernels.texture(r, r.row, 0);
    kernels.score(r, clutter, tolerance.luma(), 0);
    kernels.distance(r, clutter, tolerance, 0);
    kernels.weigh(r, clutter, tolerance.texture(), b.evidence, 0);
    kernels.learn(
        r.luma.variance, r.luma.squares, new Noise.Lesson(clutter, 0.1f, 0.5f, 9, 50), 3, 0);
    float[] sums = new float[width + 4];
    float[] relaxed = new float[pixels];
    kernels.sumRows(b.evidence, new int[] {0, 0, width, 2 * width, 3 * width}, sums, 1, width);
    kernels.meanAcross(sums, clutter, width, 1, width);
    kernels.link(r, 1, 7, b.rightward, 0, pixels - 1);
    kernels.link(r, width, 7, b.downward, 1, pixels - width);
    kernels.normalise(b, width, pixels - width - 1);
    kernels.relax(b, clutter, relaxed, width, pixels - width - 1);
    BitMask above = new BitMask(width, HEIGHT);
    image.threshold(b.evidence, r.row, 0.25f, above, 3, 0, width);
    int[] columns = new int[width];
    image.accumulate(Arrays.copyOf(bytes, width), columns, 1);
    return Arrays.deepToString(
        new Object[] {
          r.frame, r.distance, r.luma.variance, b.evidence, clutter, relaxed, above.words, columns
        });
  }
}
