package sparkrpca.tables.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A division of rows into groups.
 *
 * @param of for each row, its group; they are numbered from 0 as they first appear
 */
record Groups(int[] of, int count) {
  static Groups of(int rows, IntFunction<Object> label) {
    Map<Object, Integer> numbers = new HashMap<>();
    int[] groups = new int[rows];
    for (int i = 0; i < rows; i++) {
      groups[i] = numbers.computeIfAbsent(label.apply(i), unused -> numbers.size());
    }
    return new Groups(groups, numbers.size());
  }

  static Groups single(int rows) {
    return new Groups(new int[rows], 1);
  }

  /** The rows that are together in both. */
  Groups and(Groups other) {
    return of(of.length, i -> (long) of[i] * other.count + other.of[i]);
  }

  /** Each group's rows, in order. */
  List<int[]> members() {
    List<int[]> members = new ArrayList<>();
    IntStream.of(sizes()).forEach(size -> members.add(new int[size]));
    int[] filled = new int[count];
    for (int i = 0; i < of.length; i++) {
      members.get(of[i])[filled[of[i]]++] = i;
    }
    return members;
  }

  int[] sizes() {
    int[] sizes = new int[count];
    IntStream.of(of).forEach(group -> sizes[group]++);
    return sizes;
  }

  /** The size of the group that the median row is in. */
  int usualSize() {
    int[] sizes = sizes();
    int[] byRow = IntStream.of(of).map(group -> sizes[group]).toArray();
    Arrays.sort(byRow);
    return byRow[byRow.length / 2];
  }
}
