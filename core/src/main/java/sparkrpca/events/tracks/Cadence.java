package sparkrpca.events.tracks;

import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/** How far apart a camera's frames are: video or photographs, and where the footage breaks off. */
@Internal
public final class Cadence {
  /** Frames without times are taken to be this far apart, in seconds. */
  private static final double UNTIMED_INTERVAL = 1.0 / 12;

  /** From this interval on, a thing can come and go between two frames. */
  private static final double PHOTOGRAPH_INTERVAL = 0.75;

  /** What comes this much later is another occasion, unless the camera always waits so long. */
  private static final double BREAK_SECONDS = 10;

  private static final double PHOTOGRAPH_BREAK_SECONDS = 60;
  private static final double REGULAR_WITHIN = 0.2;
  private static final double SMOOTHING = 0.1;

  /** More images than this with one time show a clock that stands, not a coarse one. */
  private static final int MOST_TIES = 60;

  private double lastSeconds = Double.NaN;
  private double lastClock = Double.NaN;
  private double lastInterval = Double.NaN;
  private double usualInterval = Double.NaN;

  /** The latest intervals that were 0 on a clock too coarse to part its images. */
  private int ties;

  /** A bit for each of the latest intervals, set if it was long. */
  private int longIntervals;

  private boolean photographs;
  private boolean filmed;

  /** Takes the next frame's time, and says whether the footage broke off before it. */
  public boolean advance(Stamp stamp) {
    boolean timed = !Double.isNaN(stamp.time());
    double seconds = timed ? stamp.time() : stamp.clock();
    // Time runs on through a gap between live files, or between images that were given a frame
    // rate. Only the clock shows it.
    double onClock = stamp.clock() - lastClock;
    double interval = onClock > BREAK_SECONDS ? onClock : seconds - lastSeconds;
    boolean first = Double.isNaN(lastInterval);
    boolean regular = Math.abs(interval - lastInterval) <= REGULAR_WITHIN * interval;
    // Images that are named by whole seconds share the time until their clock next ticks.
    int sharing = ties + 1;
    ties = !timed && interval == 0 ? Math.min(MOST_TIES, sharing) : 0;
    boolean slow = interval / sharing >= PHOTOGRAPH_INTERVAL;
    longIntervals = longIntervals << 1 | (slow ? 1 : 0);
    photographs = Integer.bitCount(longIntervals) >= (first ? 1 : 2) || (!timed && !filmed);
    if (interval > 0 && (photographs || !slow)) {
      double step = Math.min(1, interval / sharing);
      double rate = 1 - Math.pow(1 - SMOOTHING, sharing);
      usualInterval =
          Double.isNaN(usualInterval) ? step : usualInterval + rate * (step - usualInterval);
    }
    lastClock = stamp.clock();
    lastSeconds = seconds;
    lastInterval = interval;
    return !regular && interval > (photographs ? PHOTOGRAPH_BREAK_SECONDS : BREAK_SECONDS);
  }

  /**
   * Whether each frame must speak for itself. Images without a frame rate do until they prove a
   * film, and whenever their clock shows them far apart.
   */
  public boolean photographs() {
    return photographs;
  }

  /** The frames in this many seconds, at least one. A photograph stands for a second at most. */
  public long frames(double seconds) {
    double interval = Double.isNaN(usualInterval) ? UNTIMED_INTERVAL : usualInterval;
    return Math.max(1, Math.round(seconds / interval));
  }

  /** Notes that something moved in many small steps, as only happens in a film. */
  void sawSmoothMotion() {
    filmed = true;
  }

  SavedState save() {
    return new SavedState("cadence")
        .put("lastSeconds", lastSeconds)
        .put("lastClock", lastClock)
        .put("lastInterval", lastInterval)
        .put("usualInterval", usualInterval)
        .put("ties", ties)
        .put("longIntervals", longIntervals)
        .put("photographs", photographs)
        .put("filmed", filmed);
  }

  static Cadence restore(SavedState state) {
    Cadence cadence = new Cadence();
    cadence.lastSeconds = state.getDouble("lastSeconds");
    cadence.lastClock = state.getDouble("lastClock");
    cadence.lastInterval = state.getDouble("lastInterval");
    cadence.usualInterval = state.getDouble("usualInterval");
    cadence.ties = state.has("ties") ? state.getInt("ties", 0, MOST_TIES) : 0;
    cadence.longIntervals = (int) state.getLong("longIntervals");
    cadence.photographs = state.getBoolean("photographs");
    cadence.filmed = state.getBoolean("filmed");
    return cadence;
  }
}
