package sparkrpca.streaming.order;

import java.io.Serializable;
import sparkrpca.Internal;

/**
 * How long a stream waits for missing rows and for silent keys. It may change between runs.
 *
 * @param reorderRows the most rows of a key that are held behind a gap
 * @param reorderSeconds the longest that they are held
 * @param waitWhenQuiet whether they are still held after a micro-batch brings nothing for their key
 * @param idleSeconds the silence after which a key's model is dropped, or 0 for never
 */
@Internal
public record ReorderPolicy(
    int reorderRows, double reorderSeconds, boolean waitWhenQuiet, double idleSeconds)
    implements Serializable {

  /** About two seconds of video, and keys that never expire. */
  public static final ReorderPolicy DEFAULTS =
      new ReorderPolicy(
          /* reorderRows= */ 50,
          /* reorderSeconds= */ 10,
          /* waitWhenQuiet= */ false,
          /* idleSeconds= */ 0);

  /** The most rows that may be held. */
  public static final int MOST_ROWS = 100_000;

  /** The longest wait: 30 years. */
  public static final double MOST_SECONDS = 1e9;

  public ReorderPolicy {
    check("reorderRows", reorderRows, MOST_ROWS);
    checkSeconds("reorderSeconds", reorderSeconds);
    checkSeconds("idleSeconds", idleSeconds);
  }

  /** Refuses a wait that is negative or past the longest, under the name that the user gave it. */
  public static void checkSeconds(String name, double seconds) {
    check(name, seconds, MOST_SECONDS);
  }

  public long reorderMillis() {
    return (long) Math.ceil(1000 * reorderSeconds);
  }

  public long idleMillis() {
    return (long) Math.ceil(1000 * idleSeconds);
  }

  /** Whether a key may need attention when it has no new rows. */
  public boolean needsTimers() {
    return reorderRows > 0 || idleSeconds > 0;
  }

  private static void check(String name, double value, double most) {
    if (!(value >= 0 && value <= most)) {
      throw new IllegalArgumentException(
          name + " is " + value + "; it must be from 0 to " + (long) most);
    }
  }
}
