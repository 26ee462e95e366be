package sparkrpca.jobs.separate.stretches;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Feed;
import sparkrpca.archive.Stamps;
import sparkrpca.archive.Stretch;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.events.Observation;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.FramesParquet;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.resume.Footprint;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.storage.Fingerprint;
import sparkrpca.tasks.Scratch;
import sparkrpca.vision.Separation;

/** Takes a stretch's results in the recording's numbering, and writes each to its stream. */
final class StretchWriter implements AutoCloseable {
  /** Rows in a file of the frames table; it bounds the memory of a long causal run. */
  private static final int PART_ROWS = 20_000;

  private final Stretch stretch;
  private final long key;
  private final OutputFolder out;
  private final Set<Product> products;
  private final int streams;
  private final Scratch scratch;
  private final BlobLog blobs;
  private final List<FrameRecord> rows = new ArrayList<>();

  /** By the recording's number for the stream's first frame. */
  private final Map<Long, ShareBuilder> results = new TreeMap<>();

  private @Nullable StreamWriter writer;
  private int writing = -1;
  private long firstRow;

  /**
   * Begins the step with this key.
   *
   * @param streams how many the job has
   */
  StretchWriter(
      Stretch stretch,
      long key,
      OutputFolder out,
      Set<Product> products,
      int streams,
      Scratch scratch) {
    this.stretch = stretch;
    this.key = key;
    this.out = out;
    this.products = products;
    this.streams = streams;
    this.scratch = scratch;
    blobs = new BlobLog(out, key);
    firstRow = stretch.from();
    StretchResult.ledger(out).begin(key, footprint());
  }

  /** Adds the next frame. For one that is unreadable, give what was found in its stand-in. */
  void add(Feed.Label label, Separation found) {
    RecordedStream stream = stretch.clip().streamAt(label.number());
    long frame = stream.frame(label.number());
    if (label.readable()) {
      Observation seen =
          Observation.of(Stamps.of(stretch.clip().timeline(), label.number(), label.time()), found);
      blobs.add(seen);
      writerOf(stream)
          .add(new Feed.Label(frame, stream.time(label.time()), label.name(), true), found, seen);
    }
    if (label.number() == stream.end() - 1) {
      new CameraFiles(out, stream.name()).writeBackground(ImageEncoder.png(found.background()));
    }
    if (rows.size() == PART_ROWS) {
      writeRows();
      firstRow = label.number() + 1;
    }
  }

  /** Counts and names a frame that cannot be read. It may come ahead of its turn. */
  void skip(DecodedFrame frame) {
    resultOf(stretch.clip().streamAt(frame.number()))
        .skipFrame(new Skipped(frame.source(), frame.problem()));
  }

  /** Counts frames that are not decoded, from this one on. */
  void leaveOut(long first, Undecoded frames) {
    resultOf(stretch.clip().streamAt(first)).leaveOut(frames);
  }

  /** Marks the step as done. */
  void finish() {
    finishStream();
    writeRows();
    List<StretchResult.Share> shares = new ArrayList<>();
    results.forEach((stream, result) -> shares.add(result.share(stream)));
    StretchResult.write(out, key, shares, blobs);
  }

  private Footprint footprint() {
    Footprint footprint =
        new Footprint()
            .add(FramesParquet.STEM + tableName(), stretch.from(), stretch.to(), ".parquet");
    for (RecordedStream stream : stretch.streams()) {
      CameraFiles files = new CameraFiles(out, stream.name());
      long from = Math.max(stretch.from(), stream.first());
      long to = Math.min(stretch.to(), stream.end());
      footprint.add(files.thumbnailFolder(), stream.frame(from), stream.frame(to), ".jpg");
      if (to == stream.end()) {
        footprint.add(files.background());
      }
      for (String folder : files.frameFolders(products)) {
        if (LongStream.range(from, to).allMatch(frame -> isNumbered(stream, frame))) {
          footprint.add(folder, stream.frame(from), stream.frame(to), ".png");
        } else {
          LongStream.range(from, to)
              .forEach(frame -> footprint.add(folder + stretch.clip().nameAt(frame) + ".png"));
        }
      }
    }
    return footprint;
  }

  private boolean isNumbered(RecordedStream stream, long frame) {
    return stretch.clip().nameAt(frame).equals(DecodedFrame.nameOf(stream.frame(frame)));
  }

  private String tableName() {
    return Fingerprint.name(Fingerprint.of(stretch.clip().stream())) + "-";
  }

  private void writeRows() {
    if (!rows.isEmpty()) {
      FramesParquet.write(out, tableName() + String.format(Locale.ROOT, "%09d", firstRow), rows);
      rows.clear();
    }
  }

  private StreamWriter writerOf(RecordedStream stream) {
    if (writer == null || writing != stream.position()) {
      finishStream();
      Overlay overlay =
          products.contains(Product.OVERLAY)
              ? new Overlay(
                  stretch.clip(), stream, StretchResult.overlay(out, key, stream), scratch)
              : null;
      writer = new StreamWriter(stream, out, products, resultOf(stream), rows::add, overlay);
      writing = stream.position();
    }
    return writer;
  }

  private ShareBuilder resultOf(RecordedStream stream) {
    return results.computeIfAbsent(
        stream.first(),
        first -> new ShareBuilder(new StreamDigest(stream.name(), streams, stream.frames())));
  }

  private void finishStream() {
    if (writer != null) {
      writer.finish();
      close();
    }
  }

  @Override
  public void close() {
    if (writer != null) {
      writer.close();
      writer = null;
    }
  }
}
