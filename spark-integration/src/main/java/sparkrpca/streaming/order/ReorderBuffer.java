package sparkrpca.streaming.order;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * Puts one key's rows in order across micro-batches.
 *
 * <p>Rows go through at once unless there is a gap before them. Numbers may start anywhere and may
 * be times, so a gap is a step half as long again as the key's usual one; a key with no usual step
 * has no gaps. Rows behind a gap are held until it fills, they are too many, or they are overdue.
 */
@Internal
public final class ReorderBuffer<T> {
  private static final String KIND = "reorder-buffer";

  /** The steps from which the usual one is judged. */
  private static final int REMEMBERED_STEPS = 16;

  /** A step within this share of the median counts as usual: clocks jitter. */
  private static final double JITTER_SHARE = 0.25;

  /** A key has a usual step if this share of its steps are; random times seldom reach it. */
  private static final double LEAST_STEADY_SHARE = 0.6;

  private static final double GAP_IN_USUAL_STEPS = 1.5;

  /**
   * A row that has not been answered.
   *
   * @param digest picks among rows of one number, whatever order a task reads them in
   * @param arrival the time of its micro-batch, in milliseconds
   */
  public record Waiting<T>(long number, long digest, long arrival, T row) {}

  private final History history;
  private List<Waiting<T>> held;

  public ReorderBuffer() {
    this(new History(), List.of());
  }

  private ReorderBuffer(History history, List<Waiting<T>> held) {
    this.history = history;
    this.held = held;
  }

  /**
   * Takes a micro-batch's rows in any order, and returns those whose turn has come, in order.
   *
   * @param capacity the most rows left held
   * @param overdue rows that arrived at or before this time are not left held
   * @param rejected told of each duplicate and late row
   */
  public List<Waiting<T>> advance(
      List<Waiting<T>> arrivals,
      int capacity,
      long overdue,
      BiConsumer<Waiting<T>, Verdict> rejected) {
    List<Waiting<T>> queue = queue(arrivals, rejected);
    double longestStep = GAP_IN_USUAL_STEPS * usualStep(queue);
    int due = queue.size() - capacity;
    for (int i = 0; i < queue.size(); i++) {
      due = queue.get(i).arrival() <= overdue ? Math.max(due, i + 1) : due;
    }
    int count = 0;
    for (; count < queue.size(); count++) {
      long number = queue.get(count).number();
      if (count >= due && !history.isEmpty() && step(history.last(), number) > longestStep) {
        break;
      }
      history.add(number);
    }
    held = List.copyOf(queue.subList(count, queue.size()));
    return queue.subList(0, count);
  }

  public List<Waiting<T>> held() {
    return held;
  }

  /** All but the held rows themselves. */
  public SavedState save() {
    return new SavedState(KIND)
        .put("history", history.save())
        .put("numbers", held.stream().mapToLong(Waiting::number).toArray())
        .put("arrivals", held.stream().mapToLong(Waiting::arrival).toArray());
  }

  public static <T> ReorderBuffer<T> restore(SavedState state, List<T> rows) {
    long[] numbers = state.expect(KIND).getLongs("numbers", rows.size());
    long[] arrivals = state.getLongs("arrivals", rows.size());
    return new ReorderBuffer<>(
        History.restore(state.getChild("history")),
        IntStream.range(0, rows.size())
            .mapToObj(i -> new Waiting<>(numbers[i], 0, arrivals[i], rows.get(i)))
            .toList());
  }

  /** The held and the new rows in order, each number once. A held row beats a new one. */
  private List<Waiting<T>> queue(
      List<Waiting<T>> arrivals, BiConsumer<Waiting<T>, Verdict> rejected) {
    List<Waiting<T>> all = new ArrayList<>(held);
    arrivals.stream().sorted(Comparator.comparingLong(Waiting::digest)).forEachOrdered(all::add);
    all.sort(Comparator.comparingLong(Waiting::number));
    List<Waiting<T>> queue = new ArrayList<>();
    for (Waiting<T> row : all) {
      if (!history.isEmpty() && row.number() <= history.last()) {
        rejected.accept(row, history.contains(row.number()) ? Verdict.DUPLICATE : Verdict.LATE);
      } else if (!queue.isEmpty() && queue.get(queue.size() - 1).number() == row.number()) {
        rejected.accept(row, Verdict.DUPLICATE);
      } else {
        queue.add(row);
      }
    }
    return queue;
  }

  /** From the latest answered rows, made up with waiting ones; infinite if there is none. */
  private double usualStep(List<Waiting<T>> queue) {
    long[] answered = history.latest(REMEMBERED_STEPS + 1);
    long[] numbers =
        LongStream.concat(Arrays.stream(answered), queue.stream().mapToLong(Waiting::number))
            .limit(REMEMBERED_STEPS + 1)
            .toArray();
    double[] steps =
        IntStream.range(1, numbers.length)
            .mapToDouble(i -> step(numbers[i - 1], numbers[i]))
            .sorted()
            .toArray();
    if (steps.length == 0) {
      return Double.POSITIVE_INFINITY;
    }
    // A young key's rows may be mostly gaps, but then they lie on the grid of the shortest step.
    if (answered.length <= REMEMBERED_STEPS
        && Arrays.stream(steps).allMatch(step -> step % steps[0] == 0)) {
      return steps[0];
    }
    double median = steps[(steps.length - 1) / 2];
    long usual =
        Arrays.stream(steps).filter(s -> Math.abs(s - median) <= JITTER_SHARE * median).count();
    return usual >= LEAST_STEADY_SHARE * steps.length ? median : Double.POSITIVE_INFINITY;
  }

  private static double step(long from, long to) {
    long step = to - from;
    return step < 0 ? Double.MAX_VALUE : (double) step;
  }
}
