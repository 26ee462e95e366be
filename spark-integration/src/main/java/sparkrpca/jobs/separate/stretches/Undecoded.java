package sparkrpca.jobs.separate.stretches;

import java.io.Serializable;
import java.util.Locale;
import sparkrpca.Internal;

/**
 * The frames that a quick scan did not look at.
 *
 * @param longestSeconds the longest time between two key frames that enclose some of them
 */
@Internal
public record Undecoded(long frames, double longestSeconds) implements Serializable {
  public static final Undecoded NONE = new Undecoded(0, 0);

  public Undecoded plus(Undecoded other) {
    return new Undecoded(frames + other.frames, Math.max(longestSeconds, other.longestSeconds));
  }

  /** What may have been missed, in a job of so many frames. */
  public String warning(long allFrames) {
    return frames == 0
        ? "--quick found no frames to leave out, so all were decoded"
        : String.format(
            Locale.ROOT,
            "--quick left out %.0f%% of the frames, between key frames up to %.1f s apart;"
                + " what came and went within that time may be missed",
            Math.floor(100.0 * frames / allFrames),
            longestSeconds);
  }
}
