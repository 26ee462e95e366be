package sparkrpca.jobs.separate.stretches;

import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.archive.Feed;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.datasets.LabelImage;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.GroundTruth;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.report.digest.DigestRecorder;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.report.digest.Shot;
import sparkrpca.report.digest.Thumbnails;
import sparkrpca.vision.Separation;
import sparkrpca.vision.SeparatorSettings;

/**
 * Writes one stream's results within a stretch, as they come. A file's name follows from the input,
 * so a rerun replaces it.
 */
final class StreamWriter implements AutoCloseable {
  private final RecordedStream stream;
  private final CameraFiles files;
  private final Set<Product> products;
  private final ShareBuilder result;
  private final DigestRecorder recorder;
  private final Consumer<FrameRecord> rows;
  private final @Nullable Overlay overlay;
  private final Thumbnails thumbnails;

  /** It sees only this stretch, and serves only to pick thumbnails while the pixels are here. */
  private final EventTracker scout = new EventTracker(SeparatorSettings.DEFAULTS.holdFrames());

  private @Nullable GroundTruth truth;

  /** A writer that hands the rows of the frames table to {@code rows}. */
  StreamWriter(
      RecordedStream stream,
      OutputFolder out,
      Set<Product> products,
      ShareBuilder result,
      Consumer<FrameRecord> rows,
      @Nullable Overlay overlay) {
    this.stream = stream;
    this.rows = rows;
    this.overlay = overlay;
    this.products = products;
    this.result = result;
    files = new CameraFiles(out, stream.name());
    recorder = new DigestRecorder(result.digest());
    thumbnails =
        new Thumbnails(
            (frame, jpeg) -> {
              files.writeThumbnail(frame, jpeg);
              result.thumbnails().add(frame);
            });
    try {
      truth = stream.truth() == null ? null : new GroundTruth(out.storage(), stream.truth());
    } catch (InputException e) {
      noteUnscored(e);
    }
  }

  /** Adds a readable frame, labelled with the stream's own number and time. */
  void add(Feed.Label label, Separation found, Observation seen) {
    if (products.contains(Product.MASKS)) {
      files.writeMask(label.name(), MaskPng.encode(found.mask(), found.width(), found.height()));
    }
    if (products.contains(Product.BACKGROUNDS)) {
      files.writeBackground(label.name(), ImageEncoder.png(found.background()));
    }
    if (overlay != null) {
      overlay.add(label.number(), label.time(), found);
    }
    if (truth != null) {
      try {
        truth
            .score(label.name(), new LabelImage(found.width(), found.height(), found.mask()))
            .ifPresent(result::add);
      } catch (InputException e) {
        noteUnscored(e);
      }
    }
    FrameRecord record =
        FrameRecord.of(files.stream(), label.number(), label.time(), found, seen.blobs());
    recorder.add(record, () -> Shot.of(found));
    Stamp own =
        new Stamp(label.number(), seen.stamp().time(), seen.stamp().clock(), "", Double.NaN);
    scout.next(new Observation(own, seen.picture(), seen.blobs(), seen.changeLag()));
    thumbnails.add(label.number(), found, scout, scout.take().events());
    rows.accept(record);
  }

  void finish() {
    recorder.finish();
    thumbnails.finish();
    if (overlay != null) {
      result.setOverlay(overlay.finish(files.out().storage()));
    }
  }

  /** Ground truth only ever gives a score, so a fault in it must not cost the masks. */
  private void noteUnscored(InputException e) {
    result.note(new Skipped(String.valueOf(stream.truth()), "not scored: " + e.getMessage()));
  }

  @Override
  public void close() {
    if (overlay != null) {
      overlay.close();
    }
  }
}
