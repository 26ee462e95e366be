package sparkrpca.frames.recordings;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.frames.clock.ClockSettings;

/**
 * How inputs become recordings.
 *
 * @param rate frames a second of images and of raw video that states none, or 0 if unknown
 * @param strict whether a file that cannot be read is a failure
 */
@Internal
public record FootageSettings(Joining joining, ClockSettings clock, double rate, boolean strict)
    implements Serializable {

  /** What becomes of a camera's files. */
  public enum Joining {
    /** Each is a recording and a stream. */
    NONE,

    /** They are one recording, and each is a stream. */
    RECORDING,

    /** They are one recording and one stream. */
    STREAM
  }
}
