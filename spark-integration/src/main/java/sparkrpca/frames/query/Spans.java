package sparkrpca.frames.query;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import sparkrpca.Internal;

/** A set of frame numbers, as runs. */
@Internal
public final class Spans implements Serializable {
  private static final long serialVersionUID = 1;

  /** Past any frame, yet safe to add a frame's number to. */
  public static final long END = Long.MAX_VALUE / 2;

  public static final Spans ALL = of(0, END);
  public static final Spans NONE = of(0, 0);

  /** Rising; by turns the first frame of a run, and the one after its last. */
  private final long[] edges;

  private Spans(long[] edges) {
    this.edges = edges;
  }

  /** Frames {@code from} to {@code to}, the latter excluded. */
  public static Spans of(long from, long to) {
    long first = Math.max(0, from);
    long end = Math.min(END, to);
    return new Spans(first < end ? new long[] {first, end} : new long[0]);
  }

  /** By halves, since the list may be long. */
  static Spans union(List<Spans> all) {
    int half = all.size() / 2;
    if (half == 0) {
      return all.isEmpty() ? NONE : all.get(0);
    }
    return union(all.subList(0, half)).or(union(all.subList(half, all.size())));
  }

  public Spans and(Spans other) {
    return heldBy(2, other);
  }

  public Spans or(Spans other) {
    return heldBy(1, other);
  }

  public boolean isEmpty() {
    return edges.length == 0;
  }

  public boolean contains(long frame) {
    return next(frame) == frame && frame != END;
  }

  /** The first frame in the set from this one on, or {@link #END}. */
  public long next(long frame) {
    int found = Arrays.binarySearch(edges, frame);
    int passed = found < 0 ? -found - 1 : found + 1;
    return passed % 2 == 1 ? frame : passed < edges.length ? edges[passed] : END;
  }

  private Spans heldBy(int least, Spans other) {
    LongStream.Builder kept = LongStream.builder();
    boolean inside = false;
    for (long edge :
        LongStream.concat(Arrays.stream(edges), Arrays.stream(other.edges)).sorted().toArray()) {
      if (inside != ((contains(edge) ? 1 : 0) + (other.contains(edge) ? 1 : 0) >= least)) {
        inside = !inside;
        kept.add(edge);
      }
    }
    return new Spans(kept.build().toArray());
  }
}
