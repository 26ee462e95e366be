package sparkrpca.tasks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import sparkrpca.SharedSpark;

class WavesTest {
  @Test
  void resultsComeInOrderAWaveAtATimeAndLongItemsGetATaskEach() {
    List<int[]> results = new ArrayList<>();
    Waves<Integer, int[]> waves =
        new Waves<>(
            SharedSpark.context(),
            items -> items.stream().map(item -> new int[] {item, items.size()}).toList(),
            results::add);
    for (int item = 0; item < 5000; item++) {
      waves.add(item, item % 1000 == 7 ? 60_000 : 1);
    }
    assertThat(results).hasSize(4096);
    waves.finish();
    assertThat(results)
        .map(result -> result[0])
        .isEqualTo(IntStream.range(0, 5000).boxed().toList());
    assertThat(results)
        .filteredOn(result -> result[0] % 1000 == 7)
        .allMatch(result -> result[1] == 1);
    assertThat(results.get(0)[1]).isGreaterThan(100);
  }

  @Test
  void anItemTooLargeForATaskArrivesWhole() {
    byte[] large = new byte[9 << 20];
    new Random(1).nextBytes(large);
    assertThat(InTasks.onExecutors(SharedSpark.context(), List.of(large), Arrays::hashCode))
        .containsExactly(Arrays.hashCode(large));
  }
}
