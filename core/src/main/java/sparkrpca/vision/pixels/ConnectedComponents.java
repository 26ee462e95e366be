package sparkrpca.vision.pixels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import sparkrpca.Internal;
import sparkrpca.vision.Blob;

/** The 8-connected patches of a mask, found on its runs and numbered from 0. */
@Internal
public final class ConnectedComponents {
  private final BitMask mask;
  private int[] rows = new int[256];
  private int[] starts = new int[256];
  private int[] ends = new int[256];

  /** While linking, an earlier run of the same patch; afterwards, the patch's number. */
  private int[] labels = new int[256];

  private int runs;
  private int count;

  /** The first run that may still touch a run to come. */
  private int candidate;

  /** A quantity summed over a run of pixels. */
  public interface RunMeasure {
    double of(int y, int from, int to);
  }

  /** Takes one pixel of a patch. */
  public interface PixelAction {
    void accept(int patch, int x, int y);
  }

  public ConnectedComponents(BitMask mask) {
    this.mask = mask;
    mask.forEachRun(this::link);
    for (int run = 0; run < runs; run++) {
      labels[run] = labels[run] == run ? count++ : labels[labels[run]];
    }
  }

  public int count() {
    return count;
  }

  /** The measure's total over each patch. */
  public double[] sum(RunMeasure measure) {
    return sum(patch -> true, measure);
  }

  /** The measure's total over each wanted patch, and 0 for the others. */
  public double[] sum(IntPredicate wanted, RunMeasure measure) {
    double[] totals = new double[count];
    for (int run = 0; run < runs; run++) {
      if (wanted.test(labels[run])) {
        totals[labels[run]] += measure.of(rows[run], starts[run], ends[run]);
      }
    }
    return totals;
  }

  /** Visits the patches' pixels that are also in another mask. */
  public void forEachPixel(BitMask among, PixelAction action) {
    for (int run = 0; run < runs; run++) {
      int y = rows[run];
      int end = ends[run];
      for (int x = among.nextInRun(y, starts[run], end);
          x < end;
          x = among.nextInRun(y, x + 1, end)) {
        action.accept(labels[run], x, y);
      }
    }
  }

  public double[] areas() {
    return sum((y, from, to) -> to - from);
  }

  /** The mask of some of the patches. */
  public BitMask select(IntPredicate wanted) {
    BitMask out = new BitMask(mask.width, mask.height);
    for (int run = 0; run < runs; run++) {
      if (wanted.test(labels[run])) {
        out.setRun(rows[run], starts[run], ends[run]);
      }
    }
    return out;
  }

  /** Each patch with its box. */
  public Blob[] boxes() {
    Blob[] blobs = new Blob[count];
    for (int run = 0; run < runs; run++) {
      int length = ends[run] - starts[run];
      Blob blob = blobs[labels[run]];
      if (blob == null) {
        blobs[labels[run]] = new Blob(starts[run], rows[run], length, 1, length);
      } else {
        int left = Math.min(blob.x(), starts[run]);
        int right = Math.max(blob.x() + blob.width(), ends[run]);
        blobs[labels[run]] =
            new Blob(left, blob.y(), right - left, rows[run] + 1 - blob.y(), blob.area() + length);
      }
    }
    return blobs;
  }

  /** The same, largest first. */
  public List<Blob> blobs() {
    List<Blob> sorted = new ArrayList<>(Arrays.asList(boxes()));
    sorted.sort(Comparator.comparingInt(Blob::area).reversed());
    return sorted;
  }

  private void link(int y, int from, int to) {
    if (runs == rows.length) {
      rows = Arrays.copyOf(rows, 2 * runs);
      starts = Arrays.copyOf(starts, 2 * runs);
      ends = Arrays.copyOf(ends, 2 * runs);
      labels = Arrays.copyOf(labels, 2 * runs);
    }
    int run = runs++;
    rows[run] = y;
    starts[run] = from;
    ends[run] = to;
    labels[run] = run;
    while (rows[candidate] < y - 1 || (rows[candidate] < y && ends[candidate] < from)) {
      candidate++;
    }
    for (int above = candidate; rows[above] < y && starts[above] <= to; above++) {
      int a = root(above);
      int b = root(run);
      labels[Math.max(a, b)] = Math.min(a, b);
    }
  }

  private int root(int run) {
    int at = run;
    while (labels[at] != at) {
      labels[at] = labels[labels[at]];
      at = labels[at];
    }
    return at;
  }
}
