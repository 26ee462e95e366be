package sparkrpca.frames.layouts;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date within a name or path.
 *
 * @param start its position in the text
 * @param end the position after it
 * @param dayFirst the date, unless it was written with the month before the day and the year last
 * @param monthFirst the date, unless it was written with the day before the month
 */
record WrittenDate(
    int start, int end, @Nullable LocalDate dayFirst, @Nullable LocalDate monthFirst) {

  private static final String YEAR = "((?:19[7-9]|20[0-9])\\d)";

  /** 20250314, 2025-03-14, 2025_0314, 2025Y03M14D, 2025-03/14 and 2025/3/14. */
  private static final List<Pattern> YEAR_FIRST =
      List.of(
          Pattern.compile("(?<!\\d)" + YEAR + "[-_./Y]?([01]\\d)[-_./M]?([0-3]\\d)D?"),
          Pattern.compile("(?<!\\d)" + YEAR + "[-_./](\\d\\d?)[-_./](\\d\\d?)(?!\\d)"));

  private static final Pattern YEAR_LAST =
      Pattern.compile("(?<!\\d)(\\d\\d?)([-_.])(\\d\\d?)\\2" + YEAR + "(?!\\d)(,?)");

  /** 14032025, with the same groups. It is taken for a date only before six more digits. */
  private static final Pattern YEAR_LAST_PLAIN =
      Pattern.compile("(?<!\\d)(\\d\\d)()(\\d\\d)(20\\d\\d)()(?=[-_T ]?\\d{6}(?!\\d))");

  /** Dashcams' 250314_235700. Six digits are taken for a date only before six more. */
  private static final Pattern SHORT_YEAR =
      Pattern.compile("(?<!\\d)([1-3]\\d)([01]\\d)([0-3]\\d)(?=[-_T]\\d{6}(?!\\d))");

  private static final int CENTURY = 2000;

  /** The dates in a text, the likelier forms first. None overlaps another. */
  static List<WrittenDate> findAll(String text) {
    List<WrittenDate> dates = new ArrayList<>();
    for (Pattern pattern : YEAR_FIRST) {
      pattern.matcher(text).results().forEach(m -> add(dates, yearFirst(m, 0)));
    }
    for (Pattern pattern : List.of(YEAR_LAST, YEAR_LAST_PLAIN)) {
      pattern.matcher(text).results().forEach(m -> add(dates, yearLast(m)));
    }
    SHORT_YEAR.matcher(text).results().forEach(m -> add(dates, yearFirst(m, CENTURY)));
    return dates;
  }

  /** The last date in a text that has its year at the end. */
  static Optional<WrittenDate> endingInYear(String text) {
    return findAll(text).stream()
        .filter(date -> YEAR_LAST.matcher(text).region(date.start, date.end).matches())
        .reduce((earlier, later) -> later);
  }

  private static void add(List<WrittenDate> dates, WrittenDate date) {
    boolean exists = date.dayFirst != null || date.monthFirst != null;
    if (exists && dates.stream().allMatch(o -> o.end <= date.start || date.end <= o.start)) {
      dates.add(date);
    }
  }

  private static WrittenDate yearFirst(MatchResult m, int century) {
    LocalDate day = date(century + Integer.parseInt(m.group(1)), m.group(2), m.group(3));
    return new WrittenDate(m.start(), m.end(), day, day);
  }

  /** Those who write dots put the day first; UniFi puts the month first and a comma after. */
  private static WrittenDate yearLast(MatchResult m) {
    int year = Integer.parseInt(m.group(4));
    LocalDate dayFirst = date(year, m.group(3), m.group(1));
    LocalDate monthFirst = date(year, m.group(1), m.group(3));
    if (dayFirst != null && m.group(2).equals(".")) {
      monthFirst = null;
    } else if (monthFirst != null && !m.group(5).isEmpty()) {
      dayFirst = null;
    }
    return new WrittenDate(m.start(), m.end(), dayFirst, monthFirst);
  }

  private static @Nullable LocalDate date(int year, String month, String day) {
    try {
      return LocalDate.of(year, Integer.parseInt(month), Integer.parseInt(day));
    } catch (DateTimeException noSuchDay) {
      return null;
    }
  }
}
