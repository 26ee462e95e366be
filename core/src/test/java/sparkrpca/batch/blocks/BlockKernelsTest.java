package sparkrpca.batch.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.linalg.Simd;

class BlockKernelsTest {
  private static final BlockKernels VECTOR = Simd.load(BlockKernels.class);

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 8, 17, 67})
  void theVectorKernelsAgreeWithTheScalarOnes(int n) {
    for (int inputs : new int[] {0, 1, 3, 6, 9}) {
      for (int outputs : new int[] {1, 2, 5}) {
        assertThat(results(VECTOR, n, inputs, outputs))
            .containsExactly(results(BlockKernels.SCALAR, n, inputs, outputs), within(1e-11));
      }
    }
  }

  @Test
  void aMixOfMoreColumnsThanAStripIsTheirWholeSum() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] in = random(2 * BlockKernels.STRIP + 5, 37, random);
    double[][] mix = random(6, in.length, random);
    double[][] out = random(mix.length, 37, random);
    BlockKernels.mix(in, mix, out, 37);
    for (int o = 0; o < mix.length; o++) {
      for (int i = 0; i < 37; i++) {
        double sum = 0;
        for (int k = 0; k < in.length; k++) {
          sum += mix[o][k] * in[k][i];
        }
        assertThat(out[o][i]).isCloseTo(sum, within(1e-12));
      }
    }
  }

  /** Everything that the kernels write, past the n entries too. */
  private static double[] results(BlockKernels kernels, int n, int inputs, int outputs) {
    SplittableRandom random = new SplittableRandom(n);
    double[][] in = random(inputs, n + 3, random);
    double[][] out = random(outputs, n + 3, random);
    kernels.addMix(in, inputs / 3, inputs, random(outputs, inputs, random), out, n);
    double[][] products = random(outputs, inputs, random);
    kernels.addProducts(out, in, products, n);

    double[] y = random.doubles(n, -4, 4).toArray();
    y[0] = Double.NaN;
    y[n / 2] = n > 8 ? -Double.MAX_VALUE : y[n / 2];
    BlockKernels.Cleaning cleaning =
        new BlockKernels.Cleaning(inputs % 2 == 0, random.doubles(n, 0.3, 1).toArray(), 0.3);
    kernels.clean(cleaning, y, 0.5, out[0], n);
    double[][] sums = {cleaning.rowLoads, cleaning.rowEnergies, {cleaning.load, cleaning.energy}};
    return Stream.of(out, products, sums)
        .flatMap(Arrays::stream)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static double[][] random(int columns, int length, SplittableRandom random) {
    return Stream.generate(() -> random.doubles(length, -1, 1).toArray())
        .limit(columns)
        .toArray(double[][]::new);
  }
}
