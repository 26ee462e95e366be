package sparkrpca.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KernelsTest {
  private static final Kernels VECTOR = Simd.load(Kernels.class);
  private final Random random = new Random(1);

  @Test
  void theVectorKernelsAreChosenWhereTheModuleIsPresent() {
    assertThat(Kernels.BEST).isInstanceOf(VECTOR.getClass());
  }

  @Test
  void theScalarKernelsFollowTheirDefinitions() {
    float[] x = {1, -2, 3};
    float[] y = {4, 5, 6};
    float[] out = new float[3];
    assertThat(Kernels.SCALAR.dot(x, y)).isEqualTo(12);
    assertThat(Kernels.SCALAR.dot(new float[] {1, 0, 2}, x, y)).isEqualTo(40);
    Kernels.SCALAR.combine(new float[][] {x, y}, new double[] {2, -1}, out);
    assertThat(out).containsExactly(-2, -9, 0);
    Kernels.SCALAR.subtract(x, y, out);
    Kernels.SCALAR.clip(out, 4, out);
    assertThat(out).containsExactly(-3, -4, -3);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 8, 15, 16, 17, 63, 65, 1021})
  void bothTwinsAgreeAtAwkwardLengths(int length) {
    float[] w = floats(length);
    float[] x = floats(length);
    float[] y = floats(length);
    double[] p = random.doubles(length).toArray();
    double[] q = random.doubles(length).toArray();
    assertThat(VECTOR.dot(x, y)).isCloseTo(Kernels.SCALAR.dot(x, y), within(1e-4));
    assertThat(VECTOR.dot(w, x, y)).isCloseTo(Kernels.SCALAR.dot(w, x, y), within(1e-4));
    assertThat(VECTOR.dot(p, q)).isCloseTo(Kernels.SCALAR.dot(p, q), within(1e-10));
    assertThat(elementwise(VECTOR, w, x, y)).isEqualTo(elementwise(Kernels.SCALAR, w, x, y));
    double[] r = q.clone();
    VECTOR.axpy(0.3, p, q);
    Kernels.SCALAR.axpy(0.3, p, r);
    assertThat(q).isEqualTo(r);
  }

  private static float[] elementwise(Kernels kernels, float[] w, float[] x, float[] y) {
    float[] out = new float[x.length];
    kernels.combine(new float[][] {x, y}, new double[] {0.5, -1.5}, out);
    kernels.clip(out, 1, out);
    kernels.axpy(0.7f, w, out);
    kernels.subtract(out, x, out);
    return out;
  }

  private float[] floats(int length) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }
}
