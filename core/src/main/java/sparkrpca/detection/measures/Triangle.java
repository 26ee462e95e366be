package sparkrpca.detection.measures;

import java.util.Arrays;
import java.util.stream.IntStream;
import sparkrpca.state.SavedState;

/** The saved form of a symmetric matrix: its lower triangle, line after line. */
final class Triangle {
  private Triangle() {}

  static double[] pack(double[][] lines) {
    return IntStream.range(0, lines.length)
        .boxed()
        .flatMapToDouble(j -> Arrays.stream(lines[j], 0, j + 1))
        .toArray();
  }

  /** Fills the lower triangle from a field. */
  static void unpack(SavedState state, String name, double[][] lines) {
    double[] packed = state.getDoubles(name, lines.length * (lines.length + 1L) / 2);
    for (int j = 0; j < lines.length; j++) {
      System.arraycopy(packed, j * (j + 1) / 2, lines[j], 0, j + 1);
    }
  }
}
