package sparkrpca.frames.clock;

import java.time.Duration;
import java.time.Instant;
import sparkrpca.Internal;

/** Arithmetic on wall-clock times in seconds. */
@Internal
public final class Seconds {

  /** Names give whole seconds, so files that miss each other by less than this follow directly. */
  public static final double SLACK = 1.5;

  private Seconds() {}

  public static Instant after(Instant clock, double seconds) {
    return clock.plusSeconds((long) seconds).plusNanos(Math.round(1e9 * (seconds % 1)));
  }

  public static double between(Instant from, Instant to) {
    Duration span = Duration.between(from, to);
    return span.getSeconds() + span.getNano() / 1e9;
  }
}
