package sparkrpca.jobs.separate.stretches;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import sparkrpca.Internal;
import sparkrpca.events.Observation;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;

/** What a stretch leaves in the ledger for the later stages. */
@Internal
public record StretchResult(Ledger ledger, long key, SavedState saved) {
  private static final String KIND = "stretch";

  /**
   * What it found in one stream.
   *
   * @param stream the recording's number for the stream's first frame
   * @param thumbnails the frames that have one, in the stream's own numbering
   * @param overlayStart the stream's time at which its part of the overlay starts; NaN without one
   */
  public record Share(
      long stream, Tally tally, long[] thumbnails, double overlayStart, byte[] savedDigest) {

    /** Its timeline and pictures. */
    public StreamDigest digest() {
      return StreamDigest.restore(StateFormat.decode(savedDigest, "a stretch's digest"));
    }

    private SavedState save() {
      return new SavedState("share")
          .put("stream", stream)
          .put("tally", tally.save())
          .put("thumbnails", thumbnails)
          .put("overlayStart", overlayStart)
          .put("digest", savedDigest);
    }

    private static Share restore(SavedState state) {
      return new Share(
          state.getLong("stream"),
          Tally.restore(state.getChild("tally")),
          state.getLongs("thumbnails"),
          state.getDouble("overlayStart"),
          state.getBytes("digest"));
    }
  }

  public static Ledger ledger(OutputFolder out) {
    return new Ledger(out, "stretches");
  }

  public static StretchResult read(OutputFolder out, long key) {
    return new StretchResult(ledger(out), key, ledger(out).result(key).expect(KIND));
  }

  /** Marks a stretch as done. */
  public static void write(OutputFolder out, long key, List<Share> shares, BlobLog blobs) {
    ledger(out)
        .finish(
            key,
            new SavedState(KIND).putList("shares", shares, Share::save).put("blobs", blobs.save()));
  }

  /** In the order of the streams. */
  public List<Share> shares() {
    return saved.getList("shares", Share::restore);
  }

  /** The share of one stream, unless it got no frame of that. */
  public Optional<Share> shareOf(RecordedStream stream) {
    return shares().stream().filter(share -> share.stream == stream.first()).findFirst();
  }

  /** The file with a stretch's part of a stream's overlay. */
  public static String overlay(OutputFolder out, long key, RecordedStream stream) {
    return ledger(out).part(key, "overlay-" + stream.first() + ".mp4");
  }

  /** Hands over its frames' blobs in order. */
  public void replay(Timeline timeline, Consumer<Observation> next) {
    BlobLog.replay(ledger, key, saved.getChild("blobs"), timeline, next);
  }
}
