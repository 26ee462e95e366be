package sparkrpca.frames.layouts;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A file's path that says when it was recorded.
 *
 * @param bareOffset the offset as written, if it is only a sign and digits; else empty
 * @param home its folder, less whatever says when
 * @param before its name up to the time
 * @param after its name from there on, less the extension and any further times
 * @param counterStep if the time of day is a plain run of digits, which might be a counter, the
 *     seconds that its last digit counts; else 0
 */
record DatedName(
    WrittenDate date,
    LocalTime time,
    @Nullable ZoneOffset offset,
    String bareOffset,
    String home,
    String before,
    String after,
    int counterStep) {

  /** The first number of 01_23-57-00 or 0001_235700 is a channel or a counter. */
  private static final String NO_LEADING_NUMBER =
      "(?!(?:\\d\\d?_\\d\\d(?<inner>[-.:])\\d\\d\\k<inner>\\d\\d|\\d{4}[-_]\\d{6})(?!\\d))";

  /** Chinese, Japanese and Korean put the half of the day first. */
  private static final String HALF_FIRST = "(?:(?<halfFirst>上午|午前|오전|(?<late>下午|午後|오후))\\h?)?";

  /** One digit is an hour in 9.57 and 9-57-00, but not in 1-23-57-00. */
  private static final String SHORT_HOUR =
      "\\d(?=[.:]|(?<dash>[-_])\\d\\d\\k<dash>\\d\\d(?!\\d|[-_.:]\\d\\d(?!\\d)))";

  /** 235700, 235700123, 23-57-00.123, 23h57m00s, 9.57.00pm or 2357, and perhaps a zone. */
  private static final String TIME_OF_DAY =
      HALF_FIRST
          + NO_LEADING_NUMBER
          + "(?<hour>[01]\\d|2[0-3]|"
          + SHORT_HOUR
          + ")(?<mark>[-_.:h]?)(?<minute>[0-5]\\d)"
          + "(?:(?:(?<![-.:]\\d\\d)_|[-.:m])?(?<second>[0-5]\\d)s?(?:(?:[.,]|(?=\\d{3}))(?<fraction>\\d{1,9}))?)?(?!\\d)"
          + "(?:[\\h_-]?(?<half>[AaPp])(?:[Mm](?![a-z]|(?<=[-_]..)[A-Z])|\\.\\h?[Mm]\\.?))?"
          + "(?:(?<utc>Z(?![A-Za-z])|[ _-]?(?:UTC|GMT)(?![+-]\\d))"
          + "|(?:[ _]?(?:UTC|GMT))(?<named>[+-]\\d\\d?(?::?\\d\\d)?)"
          + "|(?<offset>\\+[01]\\d:?\\d\\d|(?<!\\D\\d{4})-(?:0[2-9]|1[01]):?[03]0)(?!\\d)"
          + "| [A-Z]{1,2}[SD]T| [CEW]ET)?";

  private static final Pattern AFTER_DATE =
      Pattern.compile("(?:[-_ ,T.@]| at ){0,3}" + TIME_OF_DAY);
  private static final Pattern BEFORE_DATE =
      Pattern.compile("(?<!\\d)" + TIME_OF_DAY + "[-_ ,]{1,3}$");
  private static final Pattern ALONE = Pattern.compile("(?<!\\d)" + TIME_OF_DAY);

  /** Within an hour's folder: 57.00, 57M00S with Yi's length after it, or 57. */
  private static final Pattern IN_HOUR =
      Pattern.compile("([0-5]\\d)(?:[-_.M]?([0-5]\\d)(?:S\\d{0,2})?)?(?!\\p{Alnum})");

  /** Seconds since 1970, from 2010 to 2036, in whole seconds or finer. */
  private static final Pattern EPOCH =
      Pattern.compile(
          "(?<!\\d)(12[7-9]\\d{7}|1[3-9]\\d{8}|20\\d{8})(?:\\.(\\d{1,9})|((?:\\d{3}){0,3}))(?!\\d)");

  /** Reads a path; empty if it does not give both a date and a time of day. */
  static Optional<DatedName> of(DatedFolder folder, String name) {
    return inName(folder, name)
        .or(() -> belowDate(folder, name))
        .or(() -> sinceEpoch(folder, name));
  }

  /** This name, with what looked like its offset taken for a counter or the time of its end. */
  DatedName withoutBareOffset() {
    return bareOffset.isEmpty()
        ? this
        : new DatedName(date, time, null, "", home, before, bareOffset + after, counterStep);
  }

  private static Optional<DatedName> inName(DatedFolder folder, String name) {
    for (WrittenDate date : WrittenDate.findAll(name)) {
      Matcher m = AFTER_DATE.matcher(name).region(date.end(), name.length());
      if (m.lookingAt()) {
        return Optional.of(timed(folder, date, m, name.substring(0, date.start()), name));
      }
      // Some put the camera between the date and the time.
      for (m = ALONE.matcher(name).region(date.end(), name.length()); m.find(); ) {
        if (isWholeTime(m, name)) {
          String before = name.substring(0, date.start()) + name.substring(date.end(), m.start());
          return Optional.of(timed(folder, date, m, before, name));
        }
      }
      m = BEFORE_DATE.matcher(name).region(0, date.start());
      if (m.find() && isWholeTime(m, name)) {
        String rest = name.substring(0, m.end()) + name.substring(date.end());
        return Optional.of(timed(folder, date, m, name.substring(0, m.start()), rest));
      }
    }
    return Optional.empty();
  }

  private static Optional<DatedName> belowDate(DatedFolder folder, String name) {
    WrittenDate date = folder.date();
    if (date == null || !WrittenDate.findAll(name).isEmpty()) {
      return Optional.empty();
    }
    List<String> parts = folder.clockParts();
    Matcher m = ALONE.matcher(name);
    while (m.find()) {
      if (isWholeTime(m, name) || (parts.isEmpty() && !m.group("mark").isEmpty())) {
        return Optional.of(timed(folder, date, m, name.substring(0, m.start()), name));
      }
    }
    m = IN_HOUR.matcher(name);
    if (parts.isEmpty() || !m.lookingAt()) {
      return Optional.empty();
    }
    boolean frigate = folder.frigate() && name.matches("\\d\\d\\.\\d\\d");
    List<String> clock = new ArrayList<>(frigate ? parts.subList(0, 1) : parts);
    clock.add(m.group(1));
    if (m.group(2) != null || parts.size() == 1) {
      clock.add(m.group(2) == null ? "00" : m.group(2));
    }
    String text = String.join(":", clock.subList(clock.size() - 3, clock.size()));
    if (!ALONE.matcher(text).matches()) {
      return Optional.empty();
    }
    LocalTime time = LocalTime.parse(text);
    ZoneOffset offset = frigate ? ZoneOffset.UTC : null;
    String after = name.substring(m.end());
    return Optional.of(new DatedName(date, time, offset, "", folder.homeAt(time), "", after, 0));
  }

  /** Digits that go on from a word, as in frame001000, count. */
  private static boolean isWholeTime(Matcher m, String name) {
    boolean afterWord = m.start() > 0 && Character.isLetterOrDigit(name.charAt(m.start() - 1));
    return m.group("second") != null && !(afterWord && m.group("mark").isEmpty());
  }

  private static Optional<DatedName> sinceEpoch(DatedFolder folder, String name) {
    Matcher m = EPOCH.matcher(name);
    // 2025031423 is an hour of 2025, and no second of 2034.
    if (!m.find() || !WrittenDate.findAll(m.group(1)).isEmpty()) {
      return Optional.empty();
    }
    int nanos = ClockReading.nanos(m.group(2) == null ? m.group(3) + "0" : m.group(2));
    LocalDateTime utc =
        LocalDateTime.ofEpochSecond(Long.parseLong(m.group(1)), nanos, ZoneOffset.UTC);
    // The folders may be in another zone, so their hour is not known.
    String home =
        folder.date() == null ? folder.home() : folder.home().replaceAll("/\\d\\d(?=/|$)", "");
    return Optional.of(
        new DatedName(
            new WrittenDate(m.start(), m.end(), utc.toLocalDate(), utc.toLocalDate()),
            utc.toLocalTime(),
            ZoneOffset.UTC,
            "",
            home,
            name.substring(0, m.start()),
            name.substring(m.end()),
            0));
  }

  private static DatedName timed(
      DatedFolder folder, WrittenDate date, Matcher m, String before, String name) {
    int hour = ClockReading.number(m.group("hour"));
    if ((m.group("half") != null || m.group("halfFirst") != null) && hour <= 12) {
      hour =
          hour % 12 + ("p".equalsIgnoreCase(m.group("half")) || m.group("late") != null ? 12 : 0);
    }
    LocalTime time =
        LocalTime.of(
            hour,
            ClockReading.number(m.group("minute")),
            ClockReading.number(m.group("second")),
            ClockReading.nanos(m.group("fraction")));
    return new DatedName(
        date,
        time,
        // Pixel phones name their files in UTC.
        m.group("utc") != null || before.equals("PXL_") ? ZoneOffset.UTC : offset(m),
        Objects.requireNonNullElse(m.group("offset"), ""),
        folder.homeAt(time),
        before,
        withoutEnd(name.substring(m.end())),
        counterStep(m));
  }

  private static int counterStep(Matcher m) {
    if (!m.group("mark").isEmpty() || m.group("fraction") != null) {
      return 0;
    }
    return m.group("second") == null ? 60 : 1;
  }

  private static @Nullable ZoneOffset offset(Matcher m) {
    String text = m.group("named") == null ? m.group("offset") : m.group("named");
    try {
      return text == null ? null : ZoneOffset.of(text.replaceFirst("^(.)(\\d:?\\d\\d)$", "$10$2"));
    } catch (DateTimeException noSuchOffset) {
      return null;
    }
  }

  /** Many names go on to say when the file ends. */
  private static String withoutEnd(String after) {
    for (WrittenDate date : WrittenDate.findAll(after)) {
      Matcher m = AFTER_DATE.matcher(after).region(date.end(), after.length());
      if (m.lookingAt()) {
        return after.substring(0, date.start()) + after.substring(m.end());
      }
    }
    return after.replaceFirst("^-\\d\\d([-.:])\\d\\d\\1\\d\\d", "");
  }
}
