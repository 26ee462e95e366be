package sparkrpca.archive;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.linalg.Subspace;
import sparkrpca.storage.Storage;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.image.WorkingFrame;

/**
 * Decodes and separates one stretch in one place, so that no pixel crosses the network.
 *
 * @param causal whether to use only the past, as a stream does
 * @param strict whether an unreadable frame is an error
 * @param quick whether to decode only where key frames or the sizes of packets show something
 */
@Internal
public record StretchRun(
    Storage storage, SeparatorSettings settings, boolean causal, boolean strict, boolean quick)
    implements Serializable {

  /** Takes a stretch's frames in order, in the recording's numbering. */
  public interface Sink {
    /** A frame has been read, or could not be. This runs ahead of {@link #add}. */
    void read(DecodedFrame frame);

    /** The next result. For an unreadable frame, it is what was found in its stand-in. */
    void add(Feed.Label label, Separation found);

    /** Frames will not be decoded, in an interval of so many seconds between key frames. */
    default void passOver(long first, long frames, double intervalSeconds) {}
  }

  /** Separates a stretch, from a batch model of its first view if there is one. */
  public void run(Stretch stretch, @Nullable Subspace model, Sink sink) {
    // Reducing first rounds a little differently, and causal masks must equal the ML stage's.
    Image.Layout layout = causal ? Image.Layout.PLANES : Image.Layout.working(settings);
    try (FrameReader reader = stretch.clip().reader(storage, layout)) {
      int context = causal ? 0 : ArchiveSeparator.contextFrames();
      Feed feed =
          new Feed(
              quick ? screened(stretch, reader, sink) : reader,
              settings,
              Math.max(0, stretch.from() - context),
              stretch.to() + context,
              slot -> {
                if (slot.number() >= stretch.from() && slot.number() < stretch.to()) {
                  if (strict && slot.image() == null) {
                    throw new Skipped(slot.source(), slot.problem()).refusal();
                  }
                  sink.read(slot);
                }
              });
      if (causal) {
        runCausally(feed, sink);
      } else if (feed.hasNext() && feed.position() < stretch.to()) {
        surveyAndTrack(stretch, feed, model, sink);
      }
    }
  }

  private FrameReader screened(Stretch stretch, FrameReader reader, Sink sink) {
    QuickReader screened = new QuickReader(stretch, reader, storage, settings);
    for (QuickReader.Gap gap : screened.gaps()) {
      long first = Math.max(stretch.from(), gap.key().number() + 1);
      long end = Math.min(stretch.to(), gap.end());
      if (first < end) {
        sink.passOver(first, end - first, gap.seconds());
      }
    }
    return screened;
  }

  private void runCausally(Feed feed, Sink sink) {
    Separator separator = new Separator(settings);
    Separation found = null;
    for (long number = feed.position(); feed.hasNext(); number++) {
      WorkingFrame frame = feed.next();
      Feed.Label label = feed.label(number);
      if (found == null || label.readable()) {
        found = separator.nextReduced(frame);
      }
      sink.add(label, found);
    }
  }

  private void surveyAndTrack(Stretch stretch, Feed feed, @Nullable Subspace model, Sink sink) {
    try (FrameReader reader = stretch.clip().reader(storage, Image.Layout.working(settings))) {
      ArchiveSeparator archive =
          new ArchiveSeparator(settings, new ClipFrames(stretch.clip(), reader));
      if (model != null) {
        archive.start(model);
      }
      archive.separate(
          feed,
          feed.position(),
          stretch.from(),
          stretch.to(),
          (found, number) -> {
            Feed.stopIfKilled();
            sink.add(feed.label(number), found);
          });
    }
  }
}
