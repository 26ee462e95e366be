package sparkrpca.batch.scaling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RankingTest {
  @Test
  void agreesWithAComparisonSortAtEveryMagnitudeAndOnTies() {
    SplittableRandom random = new SplittableRandom(1);
    for (int count : new int[] {0, 1, 2, 7, 300, 5000}) {
      double[] values = new double[count];
      Arrays.setAll(
          values,
          i ->
              switch (random.nextInt(3)) {
                case 0 -> Math.rint(random.nextGaussian());
                case 1 -> 1e12 + random.nextGaussian();
                default -> random.nextGaussian() * Math.pow(10, random.nextInt(-300, 300));
              });
      int[] order =
          IntStream.range(0, count)
              .boxed()
              .sorted(Comparator.comparing(i -> (float) values[i]))
              .mapToInt(i -> i)
              .toArray();
      assertArrayEquals(order, Ranking.order(values));
      assertArrayEquals(Arrays.stream(values).sorted().toArray(), Ranking.sorted(values));
    }
  }
}
