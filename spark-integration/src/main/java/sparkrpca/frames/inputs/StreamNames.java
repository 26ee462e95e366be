package sparkrpca.frames.inputs;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkrpca.Internal;

/** Names streams after their paths, so that no two share a folder even where case is ignored. */
@Internal
public final class StreamNames {
  private StreamNames() {}

  /**
   * Each path's last part; while it clashes, its parents go in front, and at last a number behind.
   */
  public static List<String> distinct(List<String> paths, Set<String> reserved) {
    List<List<String>> parts =
        paths.stream()
            .map(path -> List.of(path.replaceFirst("^([^/]*:)?/+", "").split("/", -1)))
            .toList();
    int[] depths = new int[paths.size()];
    boolean grew = true;
    while (grew) {
      grew = false;
      Map<String, List<Integer>> byName =
          IntStream.range(0, depths.length)
              .boxed()
              .collect(Collectors.groupingBy(i -> fold(name(parts.get(i), depths[i]))));
      for (Map.Entry<String, List<Integer>> group : byName.entrySet()) {
        long homes = group.getValue().stream().map(i -> fold(paths.get(i))).distinct().count();
        for (int i : group.getValue()) {
          if ((homes > 1 || reserved.contains(group.getKey()))
              && depths[i] < parts.get(i).size() - 1) {
            depths[i]++;
            grew = true;
          }
        }
      }
    }
    Set<String> taken = new HashSet<>(reserved);
    List<String> names = new ArrayList<>();
    for (int i = 0; i < depths.length; i++) {
      String wanted = name(parts.get(i), depths[i]);
      String name = wanted;
      for (int copy = 2; !taken.add(fold(name)); copy++) {
        name = wanted + "_" + copy;
      }
      names.add(name);
    }
    return names;
  }

  private static String name(List<String> parts, int parents) {
    String name = String.join("_", parts.subList(parts.size() - 1 - parents, parts.size()));
    return name.matches("\\.*") ? "stream" : name;
  }

  private static String fold(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
