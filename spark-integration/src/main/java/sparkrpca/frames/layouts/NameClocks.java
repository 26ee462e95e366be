package sparkrpca.frames.layouts;

import java.time.LocalDateTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Storage;

/** Reads times from paths. One name can mislead, so each is judged with those beside it. */
@Internal
public final class NameClocks {

  /** A path's time, and the rest of it. {@code home} is the one that most of its folder's give. */
  record Named(ClockReading reading, String home, DatedName name) {
    static Named of(DatedName name, DateOrder order) {
      LocalDateTime local = order.day(name.date()).atTime(name.time());
      return new Named(new ClockReading(local, name.offset(), order.settled()), name.home(), name);
    }
  }

  /** What differs between the names of one series: numbers, and the half of the day. */
  private static final Pattern VARYING =
      Pattern.compile("(?i)\\p{Nd}+(?:[\\h_-]?[ap](?=\\.?\\h?m))?");

  /** After this, a clock goes on to 100 and a counter to 60. */
  private static final int LAST_BEFORE_CARRY = 59;

  private NameClocks() {}

  /** The time of each path, or an empty list unless they all have one. */
  public static List<ClockReading> ofAll(List<String> paths) {
    Map<String, Named> read = readMost(paths);
    return read.size() < paths.size()
        ? List.of()
        : paths.stream().map(path -> Objects.requireNonNull(read.get(path)).reading()).toList();
  }

  /** As {@link #read} if most have a time, and else empty. The paths are in natural order. */
  static Map<String, Named> readMost(List<String> paths) {
    String middle = paths.get(paths.size() / 2);
    if (DatedName.of(DatedFolder.of(Storage.parent(middle)), baseName(middle)).isEmpty()) {
      return Map.of();
    }
    Map<String, Named> read = read(paths);
    return 2 * read.size() > paths.size() ? read : Map.of();
  }

  /** Those of the paths that have a time. */
  static Map<String, Named> read(List<String> paths) {
    Map<String, DatedFolder> folders = new HashMap<>();
    Map<String, Map<String, Optional<DatedName>>> alike = new HashMap<>();
    for (String path : paths) {
      DatedFolder folder = folders.computeIfAbsent(Storage.parent(path), DatedFolder::of);
      String shape = folder.home() + "/" + VARYING.matcher(Storage.name(path)).replaceAll("#");
      alike
          .computeIfAbsent(shape, key -> new HashMap<>())
          .put(path, DatedName.of(folder, baseName(path)));
    }
    Map<String, Named> read = new HashMap<>();
    for (Map<String, Optional<DatedName>> group : alike.values()) {
      List<DatedName> names = group.values().stream().flatMap(Optional::stream).toList();
      if (!names.isEmpty() && !areCounters(names, group.size())) {
        DateOrder order = DateOrder.of(names.stream().map(DatedName::date).toList());
        // A counter passes through 0200 and 0230, which look like offsets; the rest of it does not.
        boolean offsets = names.stream().noneMatch(name -> name.bareOffset().isEmpty());
        group.forEach(
            (path, name) ->
                name.map(it -> offsets ? it : it.withoutBareOffset())
                    .ifPresent(it -> read.put(path, Named.of(it, order))));
      }
    }
    return withCommonHomes(read);
  }

  /** A channel's folder 01 looks like an hour's to the files of that hour, but not to the rest. */
  private static Map<String, Named> withCommonHomes(Map<String, Named> read) {
    Map<String, Map<String, Integer>> votes = new HashMap<>();
    read.forEach(
        (path, named) ->
            votes
                .computeIfAbsent(Storage.parent(path), key -> new TreeMap<>())
                .merge(named.home, 1, Integer::sum));
    read.replaceAll(
        (path, named) -> {
          Map<String, Integer> homes = Objects.requireNonNull(votes.get(Storage.parent(path)));
          String home = Collections.max(homes.entrySet(), Map.Entry.comparingByValue()).getKey();
          return new Named(named.reading, home, named.name);
        });
    return read;
  }

  /**
   * Whether the digits after a date count files, as in 20250314_0001 and 2025-03-14/000001. They do
   * if some are no time of day, or if they go from 0 or 1 in steps of one and never from 59 to 100.
   */
  private static boolean areCounters(List<DatedName> names, int files) {
    int unit = names.stream().mapToInt(DatedName::counterStep).min().orElseThrow();
    if (unit == 0) {
      return false;
    }
    int[] seconds =
        names.stream().mapToInt(name -> name.time().toSecondOfDay()).distinct().sorted().toArray();
    int last = seconds[seconds.length - 1];
    return 10 * names.size() < 9 * files
        || (last > 0 && last <= unit * Math.min(seconds.length, LAST_BEFORE_CARRY));
  }

  static String baseName(String path) {
    return FrameFiles.plainDigits(FrameFiles.baseName(Storage.name(path)));
  }
}
