package sparkrpca.frames.clock;

import java.io.Serializable;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.layouts.ClockReading;

/**
 * One end of a range: a wall-clock time, or an offset from a recording's first frame.
 *
 * @param words as the user gave it, with its flag
 * @param clock null for an offset
 * @param seconds the offset
 */
@Internal
public record Bound(String words, @Nullable ClockReading clock, double seconds)
    implements Serializable {

  private static final String NUMBER = "(\\d{1,9}(?:\\.\\d+)?)";
  private static final Pattern WITH_COLONS =
      Pattern.compile("(?:(\\d{1,6}):)?(\\d{1,6}):([0-5]\\d(?:\\.\\d+)?)");
  private static final Pattern WITH_UNITS =
      Pattern.compile("(?=\\d)(?:%sh)?(?:%sm(?:in)?)?(?:%ss?)?".formatted(NUMBER, NUMBER, NUMBER));

  /**
   * Reads 2025-03-14T23:58, 2025-03-14, 90, 1h30m or 1:30:00.
   *
   * @param end whether a date alone means the end of that day, and not its start
   */
  public static Bound parse(String flag, String text, boolean end) {
    String given = text.strip();
    String words = flag + " " + given;
    boolean day = given.matches("\\d{4}-\\d\\d-\\d\\d");
    Optional<ClockReading> clock = ClockReading.parse(day ? given + "T00:00" : given);
    if (clock.isPresent()) {
      LocalDateTime local = clock.get().local().plusDays(day && end ? 1 : 0);
      return new Bound(words, new ClockReading(local, clock.get().offset(), true), 0);
    }
    for (Pattern form : List.of(WITH_COLONS, WITH_UNITS)) {
      Matcher m = form.matcher(given);
      if (m.matches()) {
        double seconds = 0;
        for (int unit = 1; unit <= m.groupCount(); unit++) {
          seconds = 60 * seconds + (m.group(unit) == null ? 0 : Double.parseDouble(m.group(unit)));
        }
        return new Bound(words, null, seconds);
      }
    }
    throw new IllegalArgumentException(
        "%s is '%s'; give a time such as 2025-03-14T23:58, or an offset such as 90, 1h30m or 1:30:00"
            .formatted(flag, text));
  }

  /** Whether this is sure to come before another, whatever the recording. */
  boolean isAtOrBefore(Bound other, ZoneId zone) {
    if (clock == null || other.clock == null) {
      return clock == null && other.clock == null && seconds <= other.seconds;
    }
    return !clock.later(zone).isAfter(other.clock.earlier(zone));
  }
}
