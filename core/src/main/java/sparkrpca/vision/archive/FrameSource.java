package sparkrpca.vision.archive;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.WorkingFrame;

/** A recording whose frames can be read out of turn, for the survey. */
@Internal
public interface FrameSource {
  long frames();

  /** Null if there is no such frame, or if it cannot be read. */
  @Nullable WorkingFrame read(long number, SeparatorSettings settings);

  /** The nearest frame at or before one that is cheap to reach, such as a key frame. */
  default long cheapFrameAt(long number) {
    return number;
  }

  /** Frames in memory. */
  static FrameSource of(List<Frame> frames) {
    return new FrameSource() {
      @Override
      public long frames() {
        return frames.size();
      }

      @Override
      public @Nullable WorkingFrame read(long number, SeparatorSettings settings) {
        return number < frames.size() ? WorkingFrame.of(frames.get((int) number), settings) : null;
      }
    };
  }
}
