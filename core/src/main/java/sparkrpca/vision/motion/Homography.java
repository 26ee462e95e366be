package sparkrpca.vision.motion;

import java.util.Arrays;
import java.util.List;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;

/**
 * A map from one picture's pixels to another's, which is exact for a camera that turns and zooms.
 *
 * @param m the 3 x 3 matrix, row after row
 */
record Homography(double[] m) {
  static final Homography IDENTITY = new Homography(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1});

  /** Coordinates are divided by this in a fit, which keeps its equations well conditioned. */
  private static final double SCALE = 256;

  /** Draws the fit towards a plain shift, as far as the points leave it free. */
  private static final double RIDGE = 1e-6;

  /** A point of one picture and its place in the other. */
  record Match(float x, float y, float toX, float toY) {}

  /** The least-squares fit; an affine one unless {@code perspective}. */
  static Homography fit(List<Match> matches, boolean perspective) {
    int unknowns = perspective ? 8 : 6;
    Matrix normal = new Matrix(unknowns, unknowns);
    double[] right = new double[unknowns];
    for (Match match : matches) {
      double x = match.x / SCALE;
      double y = match.y / SCALE;
      double u = match.toX / SCALE;
      double v = match.toY / SCALE;
      add(normal, right, new double[] {x, y, 1, 0, 0, 0, -u * x, -u * y}, u - x);
      add(normal, right, new double[] {0, 0, 0, x, y, 1, -v * x, -v * y}, v - y);
    }
    double[] ridge = new double[unknowns];
    Arrays.fill(ridge, RIDGE);
    double[] h = Arrays.copyOf(normal.plusDiagonal(ridge).solveSymmetric(right), 8);
    return new Homography(
        new double[] {
          1 + h[0], h[1], h[2] * SCALE, h[3], 1 + h[4], h[5] * SCALE, h[6] / SCALE, h[7] / SCALE, 1
        });
  }

  double x(double x, double y) {
    return (m[0] * x + m[1] * y + m[2]) / (m[6] * x + m[7] * y + m[8]);
  }

  double y(double x, double y) {
    return (m[3] * x + m[4] * y + m[5]) / (m[6] * x + m[7] * y + m[8]);
  }

  /** The squared distance by which it misses a match. */
  double miss(Match match) {
    double dx = x(match.x, match.y) - match.toX;
    double dy = y(match.x, match.y) - match.toY;
    return dx * dx + dy * dy;
  }

  /** How far it moves the corners of a picture, on average. */
  double displacement(int width, int height) {
    double total = 0;
    for (int corner = 0; corner < 4; corner++) {
      int x = corner % 2 * width;
      int y = corner / 2 * height;
      total += Math.hypot(x(x, y) - x, y(x, y) - y);
    }
    return total / 4;
  }

  /** This map, and then another. */
  Homography then(Homography next) {
    double[] product = new double[9];
    for (int k = 0; k < product.length; k++) {
      for (int j = 0; j < 3; j++) {
        product[k] += next.m[k / 3 * 3 + j] * m[3 * j + k % 3];
      }
    }
    return normalised(product);
  }

  Homography inverse() {
    double[] adjugate = new double[9];
    for (int k = 0; k < adjugate.length; k++) {
      int row = k % 3;
      int column = k / 3;
      adjugate[k] =
          at(row + 1, column + 1) * at(row + 2, column + 2)
              - at(row + 1, column + 2) * at(row + 2, column + 1);
    }
    return normalised(adjugate);
  }

  private double at(int row, int column) {
    return m[row % 3 * 3 + column % 3];
  }

  private static Homography normalised(double[] matrix) {
    double norm = Math.sqrt(Kernels.BEST.dot(matrix, matrix));
    return new Homography(Arrays.stream(matrix).map(value -> value / norm).toArray());
  }

  private static void add(Matrix normal, double[] right, double[] row, double target) {
    double[] values = normal.values();
    for (int i = 0; i < right.length; i++) {
      right[i] += row[i] * target;
      for (int j = 0; j < right.length; j++) {
        values[i * right.length + j] += row[i] * row[j];
      }
    }
  }
}
