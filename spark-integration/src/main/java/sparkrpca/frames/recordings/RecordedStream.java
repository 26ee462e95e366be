package sparkrpca.frames.recordings;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/**
 * The frames of a recording that are written under one name: all of them for {@code scan}, and one
 * file's for {@code separate}. A stream has its own frame numbers and times.
 *
 * @param position among all the job's streams
 * @param path its file, or the folder of its files
 * @param truth the folder of its ground truth
 * @param first the recording's number for its first frame
 * @param end the recording's number for the frame after its last
 * @param skipped its own number for its first frame; 0 unless a range left frames out
 * @param start the recording's time at its own time 0
 */
@Internal
public record RecordedStream(
    int position,
    String name,
    String path,
    @Nullable String truth,
    int width,
    int height,
    long first,
    long end,
    long skipped,
    double start)
    implements Serializable {

  public long frames() {
    return end - first;
  }

  /** This stream's number for a frame of the recording. */
  public long frame(long inRecording) {
    return inRecording - first + skipped;
  }

  /** The recording's number for a frame of this stream. */
  public long inRecording(long frame) {
    return frame - skipped + first;
  }

  /** This stream's time for a time of the recording. */
  public @Nullable Double time(@Nullable Double inRecording) {
    if (inRecording == null || start == 0) {
      return inRecording;
    }
    return Timeline.tidy(inRecording - start);
  }
}
