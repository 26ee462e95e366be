package sparkrpca.frames.layouts;

import java.time.LocalDate;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Storage;

/** Reads times from paths. One name can mislead, so each is judged with those beside it. */
@Internal
public final class NameClocks {

  /** A path's time, and the rest of it. {@code home} is the one that most of its folder's give. */
  record Named(ClockReading reading, String home, DatedName name) {}

  private NameClocks() {}

  /** The time of each path, or an empty list unless they all have one. */
  public static List<ClockReading> ofAll(List<String> paths) {
    String first = paths.get(0);
    if (DatedName.of(DatedFolder.of(Storage.parent(first)), baseName(first)).isEmpty()) {
      return List.of();
    }
    Map<String, Named> read = read(paths);
    return read.size() < paths.size()
        ? List.of()
        : paths.stream().map(path -> Objects.requireNonNull(read.get(path)).reading()).toList();
  }

  /** Those of the paths that have a time. */
  static Map<String, Named> read(List<String> paths) {
    Map<String, DatedFolder> folders = new HashMap<>();
    Map<String, Map<String, Optional<DatedName>>> alike = new HashMap<>();
    for (String path : paths) {
      DatedFolder folder = folders.computeIfAbsent(Storage.parent(path), DatedFolder::of);
      String shape = folder.home() + "/" + Storage.name(path).replaceAll("\\p{Nd}+", "#");
      alike
          .computeIfAbsent(shape, key -> new HashMap<>())
          .put(path, DatedName.of(folder, baseName(path)));
    }
    Map<String, Named> read = new HashMap<>();
    for (Map<String, Optional<DatedName>> group : alike.values()) {
      List<DatedName> names = group.values().stream().flatMap(Optional::stream).toList();
      if (!names.isEmpty() && !areCounters(names, group.size())) {
        Function<DatedName, ClockReading> reader = reader(names);
        group.forEach(
            (path, name) ->
                name.ifPresent(it -> read.put(path, new Named(reader.apply(it), it.home(), it))));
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
   * if some are no time of day, or if they go from 0 or 1 in steps of one.
   */
  private static boolean areCounters(List<DatedName> names, int files) {
    int unit = names.stream().mapToInt(DatedName::counterStep).min().orElseThrow();
    if (unit == 0) {
      return false;
    }
    int[] seconds =
        names.stream().mapToInt(name -> name.time().toSecondOfDay()).distinct().sorted().toArray();
    int last = seconds[seconds.length - 1];
    return 10 * names.size() < 9 * files || (last > 0 && last <= unit * seconds.length);
  }

  /** Where the year is last, one date such as 14-03-2025 settles the order for all. */
  private static Function<DatedName, ClockReading> reader(List<DatedName> names) {
    long dayFirst = span(names, WrittenDate::dayFirst);
    long monthFirst = span(names, WrittenDate::monthFirst);
    boolean settled =
        (dayFirst == Long.MAX_VALUE) != (monthFirst == Long.MAX_VALUE)
            || names.stream()
                .allMatch(name -> Objects.equals(name.date().dayFirst(), name.date().monthFirst()));
    return name -> {
      WrittenDate date = name.date();
      boolean byDay =
          date.monthFirst() == null || (date.dayFirst() != null && dayFirst <= monthFirst);
      LocalDate day = Objects.requireNonNull(byDay ? date.dayFirst() : date.monthFirst());
      return new ClockReading(day.atTime(name.time()), name.offset(), settled);
    };
  }

  /** The days from the first to the last when read this way; the most if one cannot be. */
  private static long span(List<DatedName> names, Function<WrittenDate, @Nullable LocalDate> way) {
    LongSummaryStatistics days = new LongSummaryStatistics();
    for (DatedName name : names) {
      LocalDate day = way.apply(name.date());
      if (day == null) {
        return Long.MAX_VALUE;
      }
      days.accept(day.toEpochDay());
    }
    return days.getMax() - days.getMin();
  }

  static String baseName(String path) {
    return FrameFiles.plainDigits(FrameFiles.baseName(Storage.name(path)));
  }
}
