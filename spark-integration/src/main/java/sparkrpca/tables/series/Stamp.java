package sparkrpca.tables.series;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date or a time as exports write them.
 *
 * @param wall what the local clock shows, in seconds from 1970, or from midnight if there is no
 *     date
 * @param offset the seconds by which that clock is ahead of UTC; 0 if the text does not say
 * @param dated whether there is a date
 */
record Stamp(double wall, int offset, boolean dated) {
  static final int MINUTE = 60;
  static final int HOUR = 3600;
  static final int DAY = 86_400;

  private static final int LONGEST = 80;

  private static final Pattern CLOCK =
      Pattern.compile(
          "T?(?<!\\d)(?<hour>\\d\\d?):(?<minute>\\d\\d)(?::(?<second>\\d\\d(?:[.,]\\d+)?))?"
              + "[ \u202f]?(?<half>[AaPp]\\.?[Mm]\\b\\.?)? ?(?:Z|[A-Z]{2,5}\\b)? ?"
              + "(?:(?<sign>[+-])(?<hours>\\d\\d?):?(?<minutes>\\d\\d)?(?![-/.\\d]))?"
              + "(?: ?[\\[(].*[\\])]| [A-Z]{3,5}$)?");

  private static final Pattern COMPACT =
      Pattern.compile(
          "((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)(?:[T_ -]?(\\d\\d)(\\d\\d)?(\\d\\d)?Z?)?");
  private static final Pattern QUARTER = Pattern.compile("(\\d{4})[ /-]?Q([1-4])");
  private static final Pattern TOKEN = Pattern.compile("\\d+|[A-Za-z]+");
  private static final Pattern FILLER =
      Pattern.compile("(mon|tue|wed|thu|fri|sat|sun)[a-z]*|st|nd|rd|th|at|of");
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december");

  /** Years of two digits from this one on are of the last century, as POSIX has it. */
  private static final int FIRST_OLD_YEAR = 69;

  /** The place of the day in a date whose year is not its first and longest part. */
  enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST,
    YEAR_FIRST
  }

  /** Seconds from 1970 in UTC, which rise through a change of the clocks if the text shows it. */
  double instant() {
    return wall - offset;
  }

  /** The time that a text names, or null. */
  static @Nullable Stamp parse(String cell, DateOrder order) {
    if (cell.isEmpty() || cell.length() > LONGEST) {
      return null;
    }
    String text = spelledOut(cell);
    Matcher clock = CLOCK.matcher(text);
    boolean timed = clock.find();
    String date =
        timed ? text.substring(0, clock.start()) + " " + text.substring(clock.end()) : text;
    double seconds = timed ? seconds(clock) : 0;
    boolean dated = !date.isBlank();
    double wall = seconds + (dated ? DAY * days(date, order) : 0);
    return Double.isNaN(wall) ? null : new Stamp(wall, timed ? offset(clock) : 0, dated);
  }

  private static String spelledOut(String cell) {
    Matcher compact = COMPACT.matcher(cell);
    if (compact.matches()) {
      String day = compact.group(1) + "-" + compact.group(2) + "-" + compact.group(3);
      return compact.group(4) == null
          ? day
          : day
              + " "
              + compact.group(4)
              + ":"
              + or00(compact.group(5))
              + ":"
              + or00(compact.group(6));
    }
    Matcher quarter = QUARTER.matcher(cell);
    return quarter.matches()
        ? quarter.group(1) + "-" + (3 * Integer.parseInt(quarter.group(2)) - 2)
        : cell;
  }

  private static String or00(@Nullable String digits) {
    return digits == null ? "00" : digits;
  }

  private static double seconds(Matcher clock) {
    int hour = Integer.parseInt(clock.group("hour"));
    int minute = Integer.parseInt(clock.group("minute"));
    String half = clock.group("half");
    if (half != null) {
      hour = hour % 12 + (Character.toLowerCase(half.charAt(0)) == 'p' ? 12 : 0);
    }
    double second = Double.parseDouble(or00(clock.group("second")).replace(',', '.'));
    return hour > 24 || minute >= 60 || second >= 61
        ? Double.NaN
        : hour * HOUR + minute * MINUTE + second;
  }

  private static int offset(Matcher clock) {
    if (clock.group("sign") == null) {
      return 0;
    }
    int size =
        HOUR * Integer.parseInt(clock.group("hours"))
            + MINUTE * Integer.parseInt(or00(clock.group("minutes")));
    return clock.group("sign").equals("-") ? -size : size;
  }

  /** From 1970, or NaN if the text is no date. */
  private static double days(String date, DateOrder order) {
    List<String> numbers = new ArrayList<>();
    int month = 0;
    for (Matcher token = TOKEN.matcher(date); token.find(); ) {
      String word = token.group().toLowerCase(Locale.ROOT);
      if (Character.isDigit(word.charAt(0)) && word.length() <= 4) {
        numbers.add(word);
      } else if (month == 0 && month(word) > 0) {
        month = month(word);
      } else if (!FILLER.matcher(word).matches()) {
        return Double.NaN;
      }
    }
    if (numbers.isEmpty()) {
      return Double.NaN;
    }
    boolean yearFirst = numbers.get(0).length() == 4 || order == DateOrder.YEAR_FIRST;
    String year = numbers.remove(yearFirst ? 0 : numbers.size() - 1);
    if (month > 0) {
      numbers.add(0, Integer.toString(month));
    } else if (numbers.size() == 2 && !yearFirst && order == DateOrder.DAY_FIRST) {
      numbers.add(numbers.remove(0));
    }
    // A month alone needs its year in full, and 2024.5 is a number.
    if (numbers.size() == 1 && year.length() == 4 && (month > 0 || !date.contains("."))) {
      numbers.add("1");
    }
    if (numbers.size() != 2 || year.length() % 2 != 0) {
      return Double.NaN;
    }
    int written = Integer.parseInt(year);
    int century = year.length() == 4 ? 0 : written >= FIRST_OLD_YEAR ? 1900 : 2000;
    try {
      return (double)
          LocalDate.of(
                  century + written,
                  Integer.parseInt(numbers.get(0)),
                  Integer.parseInt(numbers.get(1)))
              .toEpochDay();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  private static int month(String word) {
    for (int i = 0; i < MONTHS.size() && word.length() >= 3; i++) {
      if (MONTHS.get(i).startsWith(word)) {
        return i + 1;
      }
    }
    return 0;
  }
}
