package sparkrpca.jobs.separate.stretches;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import sparkrpca.Internal;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;

/**
 * When an overlay shows a stream's frames. It starts with the first frame that was read, and leaves
 * out the gaps between files: nobody sits through those, and MP4 cannot hold one of seven hours.
 */
@Internal
public final class OverlayTimes implements Serializable {
  private static final long serialVersionUID = 1;

  /** Times that are closer than this differ only by rounding. */
  private static final double ROUNDING_SECONDS = 1e-4;

  private final double start;

  /** By the stream's time at the end of each gap, the length of all gaps so far. */
  private final NavigableMap<Double, Double> gaps = new TreeMap<>();

  /** Given a slice of the recording, it counts from the slice's first file. */
  public OverlayTimes(Recording recording, RecordedStream stream) {
    List<Timeline.Segment> files = recording.timeline(stream).segments();
    start = files.get(0).start();
    double sum = 0;
    for (int i = 1; i < files.size(); i++) {
      Timeline.Segment before = files.get(i - 1);
      double gap = files.get(i).start() - before.start() - before.seconds();
      if (before.seconds() > 0 && gap > ROUNDING_SECONDS) {
        sum += gap;
        gaps.put(files.get(i).start() - ROUNDING_SECONDS, sum);
      }
    }
  }

  /** The overlay's second for one of the stream's; NaN for NaN. */
  public double at(double time) {
    Map.Entry<Double, Double> passed = gaps.floorEntry(time);
    return time - start - (passed == null ? 0 : passed.getValue());
  }
}
