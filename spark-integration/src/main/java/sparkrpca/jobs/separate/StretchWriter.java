package sparkrpca.jobs.separate;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Feed;
import sparkrpca.archive.Observations;
import sparkrpca.archive.Stretch;
import sparkrpca.events.Observation;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.tasks.Scratch;
import sparkrpca.vision.Separation;

/** Takes a stretch's results in the recording's numbering, and writes each to its stream. */
final class StretchWriter implements AutoCloseable {
  private final Stretch stretch;
  private final OutputFolder out;
  private final Set<Product> products;
  private final int streams;
  private final Scratch scratch;
  private final BlobLog blobs;
  private final Map<Integer, ClipResult> results = new TreeMap<>();
  private @Nullable StreamWriter writer;
  private int writing = -1;

  /**
   * A writer of this stretch.
   *
   * @param streams how many the job has
   */
  StretchWriter(
      Stretch stretch, OutputFolder out, Set<Product> products, int streams, Scratch scratch) {
    this.stretch = stretch;
    this.out = out;
    this.products = products;
    this.streams = streams;
    this.scratch = scratch;
    blobs = new BlobLog(new WorkFiles(out), stretch.clip().position());
  }

  /** Adds the next frame. For one that is unreadable, give what was found in its stand-in. */
  void add(Feed.Label label, Separation found) {
    RecordedStream stream = stretch.clip().streamAt(label.number());
    long frame = stream.frame(label.number());
    if (label.readable()) {
      Observation seen =
          Observation.of(
              Observations.stamp(stretch.clip().timeline(), label.number(), label.time()), found);
      blobs.add(seen);
      writerOf(stream)
          .add(new Feed.Label(frame, stream.time(label.time()), label.name(), true), found, seen);
    }
    if (label.number() == Math.min(stream.end(), stretch.to()) - 1) {
      resultOf(stream).setBackground(frame, found.background());
    }
  }

  /** Counts and names a frame that cannot be read. It may come ahead of its turn. */
  void skip(DecodedFrame frame) {
    resultOf(stretch.clip().streamAt(frame.number()))
        .skipFrame(new Skipped(frame.source(), frame.problem()));
  }

  /** The results by the position of their stream. */
  Map<Integer, ClipResult> finish() {
    finishStream();
    blobs.flush();
    return results;
  }

  private StreamWriter writerOf(RecordedStream stream) {
    if (writer == null || writing != stream.position()) {
      finishStream();
      long first = stream.frame(Math.max(stretch.from(), stream.first()));
      writer = new StreamWriter(stream, first, out, products, resultOf(stream), scratch);
      writing = stream.position();
    }
    return writer;
  }

  private ClipResult resultOf(RecordedStream stream) {
    return results.computeIfAbsent(
        stream.position(),
        position -> new ClipResult(new StreamDigest(stream.name(), streams, stream.frames())));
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
