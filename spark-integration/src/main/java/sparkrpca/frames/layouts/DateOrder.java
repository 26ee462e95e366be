package sparkrpca.frames.layouts;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.inputs.FrameFiles;

/**
 * Whether the day or the month comes first in dates that end in the year. One such as 14-03-2025
 * settles it for all; failing that, the reading that puts them closer together is taken.
 */
record DateOrder(boolean dayFirst, boolean settled) {

  static DateOrder of(List<WrittenDate> dates) {
    long byDay = span(dates, WrittenDate::dayFirst);
    long byMonth = span(dates, WrittenDate::monthFirst);
    return new DateOrder(
        byDay <= byMonth,
        (byDay == Long.MAX_VALUE) != (byMonth == Long.MAX_VALUE)
            || dates.stream().allMatch(it -> Objects.equals(it.dayFirst(), it.monthFirst())));
  }

  /** The natural order of these paths; if all have such a date, as if its year came first. */
  static Comparator<String> ofPaths(List<String> paths) {
    Map<String, WrittenDate> dates = new HashMap<>();
    for (String path : paths) {
      Optional<WrittenDate> date = WrittenDate.endingInYear(path);
      if (date.isEmpty()) {
        return FrameFiles.PATH_ORDER;
      }
      dates.put(path, date.get());
    }
    DateOrder order = of(List.copyOf(dates.values()));
    Map<String, String> rewritten = new HashMap<>();
    dates.forEach(
        (path, date) ->
            rewritten.put(
                path,
                path.substring(0, date.start()) + order.day(date) + path.substring(date.end())));
    return Comparator.comparing(path -> rewritten.getOrDefault(path, path), FrameFiles.PATH_ORDER);
  }

  LocalDate day(WrittenDate date) {
    boolean byDay = date.monthFirst() == null || (date.dayFirst() != null && dayFirst);
    return Objects.requireNonNull(byDay ? date.dayFirst() : date.monthFirst());
  }

  /** The days from the first to the last when read this way; the most if one cannot be. */
  private static long span(
      List<WrittenDate> dates, Function<WrittenDate, @Nullable LocalDate> way) {
    LongSummaryStatistics days = new LongSummaryStatistics();
    for (WrittenDate date : dates) {
      LocalDate day = way.apply(date);
      if (day == null) {
        return Long.MAX_VALUE;
      }
      days.accept(day.toEpochDay());
    }
    return days.getMax() - days.getMin();
  }
}
