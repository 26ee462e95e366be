package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.linalg.Subspace;
import sparkrpca.tasks.Progress;
import sparkrpca.tasks.Scratch;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;
import sparkrpca.vision.archive.ArchiveSeparator;

/**
 * Decodes, separates and writes one stretch, so that no pixel crosses the network.
 *
 * @param streams how many the job has
 */
record StretchTask(
    SeparateSettings settings, OutputFolder out, int streams, Progress.Counter progress)
    implements Serializable {

  /** Progress counts a frame when it is read and again when it is written. */
  static final int STEPS_PER_FRAME = 2;

  /** The results by the position of their stream. */
  Map<Integer, ClipResult> run(Stretch stretch, @Nullable Subspace model) {
    try (Scratch scratch = Scratch.create();
        StretchWriter writer =
            new StretchWriter(stretch, out, settings.products(), streams, scratch);
        FrameReader reader = stretch.clip().reader(out.storage(), Image.Layout.PLANES)) {
      int context = settings.causal() ? 0 : ArchiveSeparator.contextFrames();
      Feed feed =
          new Feed(
              reader,
              Math.max(0, stretch.from() - context),
              stretch.to() + context,
              slot -> {
                if (slot.number() >= stretch.from() && slot.number() < stretch.to()) {
                  count(slot, writer);
                }
              });
      if (settings.causal()) {
        runCausally(feed, writer);
      } else if (feed.hasNext() && feed.position() < stretch.to()) {
        surveyAndTrack(stretch, feed, model, writer);
      }
      return writer.finish();
    }
  }

  private void runCausally(Feed feed, StretchWriter writer) {
    Separator separator = new Separator(settings.separator());
    Separation found = null;
    for (long number = feed.position(); feed.hasNext(); number++) {
      Frame frame = feed.next();
      Feed.Label label = feed.label(number);
      if (found == null || label.readable()) {
        found = separator.next(frame);
      }
      writer.add(label, found);
      progress.step();
    }
  }

  private void surveyAndTrack(
      Stretch stretch, Feed feed, @Nullable Subspace model, StretchWriter writer) {
    try (FrameReader reader = stretch.clip().reader(out.storage(), Image.Layout.PLANES)) {
      ArchiveSeparator archive =
          new ArchiveSeparator(settings.separator(), new ClipFrames(stretch.clip(), reader));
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
            writer.add(feed.label(number), found);
            progress.step();
          });
    }
  }

  private void count(DecodedFrame slot, StretchWriter writer) {
    progress.step();
    if (slot.image() == null) {
      if (settings.strict()) {
        throw new Skipped(slot.source(), slot.problem()).refusal();
      }
      writer.skip(slot);
    }
  }
}
