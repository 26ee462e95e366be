package sparkrpca.detection.measures;

import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.Internal;

/**
 * Neighbouring columns that share a covariance. A wide table is measured in groups, whose distances
 * add up, so that its cost is in proportion to its width; what drives the whole table shows in each
 * group.
 *
 * @param to the column after its last
 */
@Internal
public record Group(int from, int to) {
  private static final int MOST_COLUMNS = 64;

  /** The covariances of one view hold at most about this many values. */
  private static final int MOST_VALUES = 1 << 16;

  public static List<Group> of(int columns) {
    int size = Math.max(1, Math.min(MOST_COLUMNS, MOST_VALUES / columns));
    int count = (columns + size - 1) / size;
    return IntStream.range(0, count)
        .mapToObj(g -> new Group(border(g, columns, count), border(g + 1, columns, count)))
        .toList();
  }

  public int size() {
    return to - from;
  }

  private static int border(long group, int columns, long groups) {
    return (int) (group * columns / groups);
  }
}
