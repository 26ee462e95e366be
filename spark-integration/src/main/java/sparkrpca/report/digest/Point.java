package sparkrpca.report.digest;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * A frame on a stream's timeline.
 *
 * @param time in seconds, or NaN if unknown
 * @param share of the pixels that are foreground
 */
@Internal
public record Point(long frame, double time, double share, int rank) implements Serializable {
  static Point of(FrameRecord record) {
    double time = record.time() == null ? Double.NaN : record.time();
    return new Point(record.frame(), time, record.foregroundShare(), record.rank());
  }

  /** Busier, or as busy and later; a total order, so that merging in any order agrees. */
  boolean beats(Point other) {
    return share != other.share ? share > other.share : frame > other.frame;
  }

  SavedState save() {
    return new SavedState("point")
        .put("frame", frame)
        .put("time", time)
        .put("share", share)
        .put("rank", rank);
  }

  static Point restore(SavedState state) {
    return new Point(
        state.getLong("frame"),
        state.getDouble("time"),
        state.getDouble("share"),
        state.getInt("rank", 0, Integer.MAX_VALUE));
  }
}
