package sparkrpca.frames.clock;

import java.io.Serializable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.layouts.ClockReading;

/**
 * What the user says of time. Each part may be absent.
 *
 * @param zone that the cameras' clocks are set to, and that times are shown in
 * @param start the wall clock at each recording's first frame
 * @param from where to start reading
 * @param to where to stop; a frame at this time is not read
 */
@Internal
public record ClockSettings(
    @Nullable ZoneId zone, @Nullable ClockReading start, @Nullable Bound from, @Nullable Bound to)
    implements Serializable {

  public static final ClockSettings NONE = new ClockSettings(null, null, null, null);

  public ClockSettings {
    if (from != null && to != null && to.isAtOrBefore(from, zone == null ? ZoneOffset.UTC : zone)) {
      throw new IllegalArgumentException(to.words() + " is not after " + from.words());
    }
  }

  /** Reads the value of a flag or option that names a zone. */
  public static ZoneId zoneOf(String flag, String name) {
    String known =
        ZoneId.getAvailableZoneIds().stream()
            .filter(name::equalsIgnoreCase)
            .findFirst()
            .orElse(name);
    try {
      return ZoneId.of(known);
    } catch (DateTimeException e) {
      throw new IllegalArgumentException(
          flag + " is '" + name + "'; give a zone such as Europe/Berlin, UTC or +01:00", e);
    }
  }

  /** Reads the value of a flag or option that gives a date and time. */
  public static ClockReading startOf(String flag, String text) {
    return ClockReading.parse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    flag + " is '" + text + "'; give a date and time such as 2025-03-14T23:57:00"));
  }

  /** The zone in which times without an offset are reckoned. */
  public ZoneId reckoning() {
    return zone == null ? ZoneOffset.UTC : zone;
  }

  /** The ends of the range that were given. */
  public List<Bound> bounds() {
    return Stream.concat(Stream.ofNullable(from), Stream.ofNullable(to)).toList();
  }

  /** The range as the user gave it. */
  public String rangeWords() {
    return bounds().stream().map(Bound::words).collect(Collectors.joining(" "));
  }
}
