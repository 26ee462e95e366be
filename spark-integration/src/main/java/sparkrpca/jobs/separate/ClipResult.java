package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.MaskScore;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.vision.Frame;

/**
 * What tasks report of a stream, beside the files they wrote. Its size does not grow with the
 * frames.
 */
final class ClipResult implements Serializable {
  private static final long serialVersionUID = 1;

  /** Skipped frames past this many are counted but not named. */
  private static final int MOST_NAMED = 1000;

  private final NavigableSet<Long> thumbnails = new TreeSet<>();
  private final List<Skipped> skipped = new ArrayList<>();
  private final SortedMap<Double, String> overlayParts = new TreeMap<>();
  private StreamDigest digest;
  private MaskScore score = MaskScore.EMPTY;
  private long skippedFrames;
  private long backgroundFrame = -1;
  private byte[] background = new byte[0];

  ClipResult(StreamDigest digest) {
    this.digest = digest;
  }

  StreamDigest digest() {
    return digest;
  }

  /** The frames that have a thumbnail. */
  NavigableSet<Long> thumbnails() {
    return thumbnails;
  }

  MaskScore score() {
    return score;
  }

  List<Skipped> skipped() {
    return skipped;
  }

  long skippedFrames() {
    return skippedFrames;
  }

  void add(MaskScore frameScore) {
    score = score.plus(frameScore);
  }

  void addOverlay(SortedMap<Double, String> parts) {
    overlayParts.putAll(parts);
  }

  void skipFrame(Skipped frame) {
    skippedFrames++;
    note(frame);
  }

  /** Names a file that was passed over, frame or not. */
  void note(Skipped file) {
    if (skipped.size() < MOST_NAMED && !skipped.contains(file)) {
      skipped.add(file);
    }
  }

  void setBackground(long frame, Frame picture) {
    backgroundFrame = frame;
    background = ImageEncoder.png(picture);
  }

  ClipResult merge(ClipResult other) {
    digest.merge(other.digest);
    thumbnails.addAll(other.thumbnails);
    add(other.score);
    addOverlay(other.overlayParts);
    skippedFrames += other.skippedFrames;
    other.skipped.forEach(this::note);
    if (other.backgroundFrame > backgroundFrame) {
      backgroundFrame = other.backgroundFrame;
      background = other.background;
    }
    return this;
  }

  /** Writes the files that need the whole stream, and lets go of what they took. */
  ClipResult finish(int position, CameraFiles files) {
    new WorkFiles(files.out()).writeDetails(position, WorkFiles.Details.PICTURES, digest);
    digest = digest.withoutDetails();
    if (background.length > 0) {
      files.writeBackground(background);
      background = new byte[0];
    }
    if (!overlayParts.isEmpty()) {
      Overlay.join(files, overlayParts);
    }
    skipped.sort(Comparator.comparing(Skipped::reason));
    return this;
  }
}
