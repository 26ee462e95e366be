package sparkrpca.jobs.separate.stretches;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import sparkrpca.datasets.MaskScore;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.state.StateFormat;

/**
 * Gathers a stretch's {@link StretchResult.Share} of one stream, beside the files that it writes.
 */
final class ShareBuilder {
  private final NavigableSet<Long> thumbnails = new TreeSet<>();
  private final Set<Skipped> skipped = new LinkedHashSet<>();
  private final StreamDigest digest;
  private MaskScore score = MaskScore.EMPTY;
  private Undecoded undecoded = Undecoded.NONE;
  private long skippedFrames;
  private double overlayStart = Double.NaN;

  ShareBuilder(StreamDigest digest) {
    this.digest = digest;
  }

  StreamDigest digest() {
    return digest;
  }

  /** The frames that have a thumbnail. */
  NavigableSet<Long> thumbnails() {
    return thumbnails;
  }

  void add(MaskScore frameScore) {
    score = score.plus(frameScore);
  }

  /** Notes the second at which its part of the overlay starts. */
  void setOverlay(double start) {
    overlayStart = start;
  }

  void leaveOut(Undecoded more) {
    undecoded = undecoded.plus(more);
  }

  void skipFrame(Skipped frame) {
    skippedFrames++;
    note(frame);
  }

  /** Names a file that was passed over, frame or not. */
  void note(Skipped file) {
    if (skipped.size() < Tally.MOST_NAMED) {
      skipped.add(file);
    }
  }

  StretchResult.Share share(long stream) {
    return new StretchResult.Share(
        stream,
        new Tally(digest.frames(), skippedFrames, List.copyOf(skipped), score, undecoded),
        thumbnails.stream().mapToLong(Long::longValue).toArray(),
        overlayStart,
        StateFormat.encode(digest.save()));
  }
}
