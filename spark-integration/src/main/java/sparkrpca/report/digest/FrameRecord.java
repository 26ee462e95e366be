package sparkrpca.report.digest;

import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.vision.Blob;
import sparkrpca.vision.Separation;

/**
 * What was found in one frame: a row of the frames table.
 *
 * @param time in seconds, if known
 * @param changeLag at a scene change, how many frames earlier it began
 */
@Internal
public record FrameRecord(
    String stream,
    long frame,
    @Nullable Double time,
    double foregroundShare,
    List<Blob> blobs,
    int rank,
    boolean sceneChange,
    int changeLag) {

  /** The blobs are those of {@code found}, which are dear to find twice. */
  public static FrameRecord of(
      String stream, long frame, @Nullable Double time, Separation found, List<Blob> blobs) {
    return new FrameRecord(
        stream,
        frame,
        time,
        found.foregroundShare(),
        blobs,
        found.rank(),
        found.sceneChange(),
        found.changeLag());
  }
}
