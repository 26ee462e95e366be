package sparkrpca.streaming.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import sparkrpca.state.StateFormat;
import sparkrpca.streaming.order.ReorderBuffer.Waiting;

class ReorderBufferTest {
  private ReorderBuffer<Long> buffer = new ReorderBuffer<>();
  private final List<Long> duplicates = new ArrayList<>();
  private final List<Long> late = new ArrayList<>();
  private int capacity = 10;
  private long now;
  private long patience = 1_000_000;

  @Test
  void rowsInOrderGoThroughAtOnceWhereverTheyStartAndWhateverTheirStep() {
    for (long step : new long[] {1, 5, 40_000}) {
      buffer = new ReorderBuffer<>();
      for (long number = -3 * step + 7; number < 40 * step; number += step) {
        assertThat(batch(number)).containsExactly(number);
      }
    }
  }

  @Test
  void jitteredTimesGoThroughAtOnceAndAMissingOneIsWaitedFor() {
    Random random = new Random(1);
    long[] times = LongStream.range(0, 60).map(i -> 1000 * i + random.nextInt(100)).toArray();
    for (int i = 0; i < 50; i++) {
      assertThat(batch(times[i])).containsExactly(times[i]);
    }
    assertThat(batch(times[51], times[52])).isEmpty();
    assertThat(batch(times[50])).containsExactly(times[50], times[51], times[52]);
  }

  @Test
  void timesWithNoRhythmAreHardlyEverHeld() {
    Random random = new Random(2);
    int held = 0;
    long time = 0;
    for (int i = 0; i < 2000; i++) {
      time += 1 + (long) (1e6 * random.nextExponential());
      batch(time);
      held += buffer.held().isEmpty() ? 0 : 1;
    }
    assertThat(held).isLessThan(20);
  }

  @Test
  void aGapIsGivenUpWhenTheBufferIsFullAndWhatWasMissingIsThenLate() {
    capacity = 3;
    assertThat(batch(2, 0, 1, 5, 6)).containsExactly(0L, 1L, 2L);
    assertThat(batch(7)).isEmpty();
    assertThat(batch(8)).containsExactly(5L, 6L, 7L, 8L);
    assertThat(batch(3, 1, 6, 9, 9, -1)).containsExactly(9L);
    assertThat(late).containsExactly(-1L, 3L);
    assertThat(duplicates).containsExactly(1L, 6L, 9L);
  }

  @Test
  void aGapIsGivenUpWhenARowBehindItIsOverdue() {
    patience = 2;
    assertThat(batch(0, 1, 3)).containsExactly(0L, 1L);
    assertThat(batch(4, 6)).isEmpty();
    assertThat(batch(7)).containsExactly(3L, 4L);
    assertThat(batch()).containsExactly(6L, 7L);
  }

  @Test
  void aStreamThatSlowsDownForGoodStopsBeingHeld() {
    batch(LongStream.range(0, 100).toArray());
    for (long number = 110; number < 400; number += 10) {
      batch(number);
    }
    assertThat(batch(400)).containsExactly(400L);
  }

  @Test
  void theWholeRangeOfNumbersWorks() {
    capacity = 0;
    assertThat(batch(Long.MAX_VALUE, Long.MIN_VALUE)).hasSize(2);
    assertThat(batch(0, Long.MIN_VALUE, Long.MAX_VALUE)).isEmpty();
    assertThat(late).containsExactly(0L);
    assertThat(duplicates).hasSize(2);
  }

  @Test
  void ofTwoRowsWithOneNumberTheSameOneWinsInEitherOrder() {
    List<Waiting<Long>> rows =
        Arrays.asList(new Waiting<>(1, 9, 0, 10L), new Waiting<>(1, 4, 0, 20L));
    for (int attempt = 0; attempt < 2; attempt++, Collections.reverse(rows)) {
      assertThat(new ReorderBuffer<Long>().advance(rows, 5, -1, (row, why) -> {}))
          .extracting(Waiting::row)
          .containsExactly(20L);
    }
  }

  @Test
  void anyShuffleWithinTheCapacityIsUndoneAndEveryRowIsAccountedFor() {
    capacity = 30;
    for (int seed = 0; seed < 50; seed++) {
      Random random = new Random(seed);
      buffer = new ReorderBuffer<>();
      duplicates.clear();
      List<Long> sent =
          LongStream.range(4, 300).filter(n -> random.nextInt(30) > 0).boxed().toList();
      List<long[]> timed = new ArrayList<>();
      for (long number : sent) {
        for (int copy = random.nextInt(10) == 0 ? 2 : 1; copy > 0; copy--) {
          timed.add(new long[] {number, number + random.nextInt(20)});
        }
      }
      timed.sort(Comparator.comparingLong(row -> row[1]));

      List<Long> answered = new ArrayList<>();
      batch(0, 1, 2, 3);
      for (int from = 0, to; from < timed.size(); from = to) {
        to = Math.min(timed.size(), from + 1 + random.nextInt(25));
        answered.addAll(batch(timed.subList(from, to).stream().mapToLong(r -> r[0]).toArray()));
        assertThat(buffer.held()).hasSizeLessThanOrEqualTo(capacity);
      }
      buffer.held().forEach(row -> answered.add(row.row()));

      assertThat(answered).isEqualTo(sent);
      assertThat(duplicates).hasSize(timed.size() - sent.size());
      assertThat(late).isEmpty();
    }
  }

  @Test
  void itsStateStaysSmallHoweverRaggedTheStream() {
    Random random = new Random(3);
    batch(random.longs(100_000).toArray());
    assertThat(StateFormat.encode(buffer.save())).hasSizeLessThan(2000);
  }

  /** One micro-batch, through the saved form as in a query. */
  private List<Long> batch(long... numbers) {
    now++;
    List<Waiting<Long>> due =
        buffer.advance(
            Arrays.stream(numbers).mapToObj(n -> new Waiting<>(n, 0, now, n)).toList(),
            capacity,
            now - patience,
            (row, why) -> (why == Verdict.LATE ? late : duplicates).add(row.row()));
    buffer =
        ReorderBuffer.restore(
            StateFormat.decode(StateFormat.encode(buffer.save()), "state"),
            buffer.held().stream().map(Waiting::row).toList());
    return due.stream().map(Waiting::row).toList();
  }
}
