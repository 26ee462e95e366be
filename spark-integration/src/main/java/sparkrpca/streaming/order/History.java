package sparkrpca.streaming.order;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.stream.LongStream;
import sparkrpca.state.SavedState;

/** The sequence numbers that a key has answered, as its latest runs of equal steps. */
final class History {
  /** An unbroken stream takes one; past this, the oldest numbers are forgotten. */
  private static final int MOST_RUNS = 64;

  /** The step is 0 while a run has one number. */
  private record Run(long first, long last, long step) {}

  private final Deque<Run> runs = new ArrayDeque<>();

  boolean isEmpty() {
    return runs.isEmpty();
  }

  long last() {
    return runs.getLast().last();
  }

  /** Adds a number above all the others. */
  void add(long number) {
    Run run = runs.peekLast();
    if (run != null && (run.step() == 0 || run.step() == number - run.last())) {
      runs.removeLast();
      runs.addLast(new Run(run.first(), number, number - run.last()));
    } else {
      runs.addLast(new Run(number, number, 0));
    }
    if (runs.size() > MOST_RUNS) {
      runs.removeFirst();
    }
  }

  boolean contains(long number) {
    for (Run run : runs) {
      if (number >= run.first() && number <= run.last()) {
        return run.step() == 0 || Long.remainderUnsigned(number - run.first(), run.step()) == 0;
      }
    }
    return false;
  }

  /** The latest numbers, at most this many, in order. */
  long[] latest(int count) {
    LongStream.Builder numbers = LongStream.builder();
    int taken = 0;
    for (Iterator<Run> older = runs.descendingIterator(); older.hasNext() && taken < count; ) {
      Run run = older.next();
      long number = run.last();
      for (; number != run.first() && taken < count; number -= run.step(), taken++) {
        numbers.add(number);
      }
      if (taken++ < count) {
        numbers.add(number);
      }
    }
    return numbers.build().sorted().toArray();
  }

  SavedState save() {
    long[] flat =
        runs.stream().flatMapToLong(r -> LongStream.of(r.first(), r.last(), r.step())).toArray();
    return new SavedState("history").put("runs", flat);
  }

  static History restore(SavedState state) {
    long[] flat = state.expect("history").getLongs("runs");
    if (flat.length % 3 != 0) {
      throw state.damaged("its runs are incomplete");
    }
    History history = new History();
    for (int i = 0; i < flat.length; i += 3) {
      history.runs.addLast(new Run(flat[i], flat[i + 1], flat[i + 2]));
    }
    return history;
  }
}
