package sparkrpca.compressive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Simd;

class MeasurementOperatorTest {
  static float[] noise(int length, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  @ParameterizedTest
  @FieldSource("sparkrpca.compressive.MeasurementOperator#KINDS")
  void rowsAreOrthonormalAndBackProjectionIsTheTransposeAtAnyLength(String kind) {
    for (int features : List.of(1, 2, 3, 31, 64, 100, 513)) {
      MeasurementOperator phi = MeasurementOperator.of(kind, features, 0.6, features);
      float[] x = noise(features, 1);
      float[] y = noise(phi.measurements(), 2);

      assertThat(phi.measure(phi.backProject(y))).containsExactly(y, within(1e-4f));
      assertThat(Kernels.SCALAR.dot(phi.measure(x), y))
          .isCloseTo(Kernels.SCALAR.dot(x, phi.backProject(y)), within(1e-3));
    }
  }

  @ParameterizedTest
  @FieldSource("sparkrpca.compressive.MeasurementOperator#KINDS")
  void theSeedFixesTheOperatorAndRateOneIsTheIdentity(String kind) {
    float[] x = noise(50, 1);

    assertThat(MeasurementOperator.of(kind, 50, 0.5, 3).measure(x))
        .hasSize(25)
        .isEqualTo(MeasurementOperator.of(kind, 50, 0.5, 3).measure(x))
        .isNotEqualTo(MeasurementOperator.of(kind, 50, 0.5, 4).measure(x));
    assertThat(MeasurementOperator.of(kind, 50, 1, 3).measure(x)).isEqualTo(x);
  }

  /** Stored measurements can only be read with the very same matrix. */
  @Test
  void theMatricesAreThoseOfTheFirstRelease() {
    float[] x = {1, 2, 3, 4, 5, 6};

    assertThat(MeasurementOperator.of("hadamard", 6, 0.5, 1).measure(x))
        .containsExactly(new float[] {2.5f, -5.5f, -5.0f}, within(1e-4f));
    assertThat(MeasurementOperator.of("gaussian", 6, 0.5, 1).measure(x))
        .containsExactly(new float[] {-7.2390184f, -4.386004f, 0.4123311f}, within(1e-4f));
    assertThat(MeasurementOperator.of("pixels", 6, 0.5, 1).measure(x))
        .containsExactly(1.0f, 4.0f, 5.0f);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 4, 8, 16, 32, 256})
  void bothKernelsMultiplyBySylvestersMatrix(int length) {
    float[] x = noise(length + 3, 1);
    float[] expected = x.clone();
    for (int row = 0; row < length; row++) {
      expected[2 + row] = 0;
      for (int i = 0; i < length; i++) {
        expected[2 + row] += Integer.bitCount(row & i) % 2 == 0 ? x[2 + i] : -x[2 + i];
      }
    }
    for (var kernels : List.of(CompressiveKernels.SCALAR, Simd.load(CompressiveKernels.class))) {
      float[] actual = x.clone();
      kernels.hadamard(actual, 2, length);

      assertThat(actual).containsExactly(expected, within(1e-3f));
    }
  }

  @Test
  void wrongSettingsAreRefusedWithTheCure() {
    assertThatThrownBy(() -> MeasurementOperator.of("gaussian", 76_800, 0.6, 0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("use hadamard");
    assertThatThrownBy(() -> MeasurementOperator.of("dct", 10, 0.5, 0))
        .hasMessageContaining("hadamard, gaussian, pixels");
    assertThatThrownBy(() -> MeasurementOperator.of("pixels", 10, Double.NaN, 0))
        .hasMessageContaining("rate is NaN");
    assertThatThrownBy(() -> MeasurementOperator.of("pixels", 10, 0.5, 0).measure(new float[9]))
        .hasMessageContaining("9 values");
  }
}
