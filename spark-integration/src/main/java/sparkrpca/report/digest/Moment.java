package sparkrpca.report.digest;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/** A point of a timeline, with its pictures if they were kept. */
@Internal
public record Moment(Point point, @Nullable Pictures pictures) implements Serializable {

  /** The frame and the background as JPEG, and the mask as PNG. */
  public record Pictures(byte[] frame, byte[] background, byte[] mask) implements Serializable {
    public int bytes() {
      return frame.length + background.length + mask.length;
    }
  }

  static Moment busier(Moment a, Moment b) {
    return a.point.beats(b.point) ? a : b;
  }

  SavedState save() {
    SavedState state = point.save();
    return pictures == null
        ? state
        : state
            .put("picture", pictures.frame)
            .put("background", pictures.background)
            .put("mask", pictures.mask);
  }

  static Moment restore(SavedState state) {
    return new Moment(
        Point.restore(state),
        state.has("picture")
            ? new Pictures(
                state.getBytes("picture"), state.getBytes("background"), state.getBytes("mask"))
            : null);
  }
}
