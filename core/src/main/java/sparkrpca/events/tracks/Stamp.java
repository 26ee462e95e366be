package sparkrpca.events.tracks;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * When a frame was taken, and where it is stored. What is not known is NaN or empty.
 *
 * @param time in seconds, as the frames table has it
 * @param clock the wall clock, in seconds since 1970
 * @param fileTime in seconds from the start of its file
 */
@Internal
public record Stamp(long frame, double time, double clock, String file, double fileTime)
    implements Serializable {

  public static Stamp of(long frame, double time) {
    return new Stamp(frame, time, Double.NaN, "", Double.NaN);
  }

  public SavedState save() {
    return new SavedState("stamp")
        .put("frame", frame)
        .put("time", time)
        .put("clock", clock)
        .put("file", file)
        .put("fileTime", fileTime);
  }

  public static Stamp restore(SavedState state) {
    return new Stamp(
        state.getLong("frame"),
        state.getDouble("time"),
        state.getDouble("clock"),
        state.getString("file"),
        state.getDouble("fileTime"));
  }
}
