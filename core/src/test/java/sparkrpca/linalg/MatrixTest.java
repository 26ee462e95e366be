package sparkrpca.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MatrixTest {
  @Test
  void decompositionsMultiplyBackToTheMatrix() {
    Random random = new Random(2);
    for (int trial = 0; trial < 40; trial++) {
      int rows = 1 + random.nextInt(9);
      int columns = 1 + random.nextInt(9);
      Matrix a = new Matrix(rows, columns, random.doubles((long) rows * columns, -1, 1).toArray());
      Matrix.Svd svd = a.svd();
      assertClose(svd.u().timesDiagonal(svd.values()).times(svd.v().transpose()), a);
      Matrix gram = a.transpose().times(a);
      Matrix.Eigen eigen = gram.eigen();
      assertClose(
          eigen.vectors().timesDiagonal(eigen.values()).times(eigen.vectors().transpose()), gram);
      assertThat(eigen.values()[0]).isCloseTo(svd.values()[0] * svd.values()[0], within(1e-10));
    }
  }

  @Test
  void aSingularSystemGetsItsLeastNormSolution() {
    Matrix ones = new Matrix(2, 2, new double[] {1, 1, 1, 1});
    assertThat(ones.solveSymmetric(new double[] {2, 2}))
        .containsExactly(new double[] {1, 1}, within(1e-12));
    assertThat(new Matrix(2, 2).solveSymmetric(new double[] {2, 2})).containsOnly(0);
  }

  @Test
  void nanIsRefusedBeforeItReachesLapack() {
    assertThatThrownBy(() -> new Matrix(1, 1, new double[] {Double.NaN}).eigen())
        .hasMessageContaining("overflowed");
  }

  @Test
  void selectionAgreesWithSortingEvenOnTies() {
    Random random = new Random(3);
    for (int trial = 0; trial < 200; trial++) {
      float[] values = new float[1 + random.nextInt(40)];
      for (int i = 0; i < values.length; i++) {
        values[i] = random.nextInt(8);
      }
      float[] sorted = values.clone();
      Arrays.sort(sorted);
      int k = random.nextInt(values.length);
      assertThat(Robust.select(values, values.length, k)).isEqualTo(sorted[k]);
    }
  }

  private static void assertClose(Matrix actual, Matrix expected) {
    assertThat(actual.values()).containsExactly(expected.values(), within(1e-10));
  }
}
