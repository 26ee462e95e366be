package sparkrpca.frames.layouts;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/**
 * A time as a name, a container, EXIF data or the user states it.
 *
 * @param offset from UTC; null if only the face of the clock is stated
 * @param certain false if the text can be read in another way too, so that it only orders files
 */
@Internal
public record ClockReading(LocalDateTime local, @Nullable ZoneOffset offset, boolean certain)
    implements Serializable {

  private static final Pattern WRITTEN =
      Pattern.compile(
          "(\\d{4})[-:/](\\d\\d)[-:/](\\d\\d)[T _](\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d{1,9}))?)?"
              + " ?(Z|[+-]\\d\\d(?::?\\d\\d)?)?");

  /** Reads ISO 8601, or EXIF's form of it; empty for anything else. */
  public static Optional<ClockReading> parse(String text) {
    Matcher m = WRITTEN.matcher(text.strip().toUpperCase(Locale.ROOT));
    if (!m.matches()) {
      return Optional.empty();
    }
    try {
      LocalDate day = LocalDate.of(number(m.group(1)), number(m.group(2)), number(m.group(3)));
      LocalTime time =
          LocalTime.of(
              number(m.group(4)), number(m.group(5)), number(m.group(6)), nanos(m.group(7)));
      ZoneOffset offset = m.group(8) == null ? null : ZoneOffset.of(m.group(8));
      return Optional.of(new ClockReading(day.atTime(time), offset, true));
    } catch (DateTimeException noSuchTime) {
      return Optional.empty();
    }
  }

  /** The instant, or the earlier one where the zone's clocks show this time twice. */
  public Instant earlier(ZoneId zone) {
    return local.atZone(offset == null ? zone : offset).toInstant();
  }

  /** The instant, or the later one where the zone's clocks show this time twice. */
  public Instant later(ZoneId zone) {
    return local.atZone(offset == null ? zone : offset).withLaterOffsetAtOverlap().toInstant();
  }

  /** Digits that a pattern may have left out. */
  static int number(@Nullable String digits) {
    return digits == null ? 0 : Integer.parseInt(digits);
  }

  /** The digits after a decimal point, if any. */
  static int nanos(@Nullable String decimals) {
    return decimals == null ? 0 : Integer.parseInt((decimals + "00000000").substring(0, 9));
  }
}
