package sparkrpca.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class SelectTest {
  @Test
  void selectionAgreesWithSortingAmongTiesAndInfinities() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 2000; trial++) {
      int kinds = 1 << random.nextInt(10);
      double[] values = new double[random.nextInt(1, 300)];
      Arrays.setAll(values, i -> (random.nextInt(kinds) - 1.5) / random.nextInt(3));
      double[] sorted = Arrays.stream(values).sorted().toArray();
      int k = random.nextInt(values.length);
      assertThat(Robust.select(values, values.length, k)).isEqualTo(sorted[k]);
    }
  }
}
