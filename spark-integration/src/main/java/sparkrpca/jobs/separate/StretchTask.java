package sparkrpca.jobs.separate;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.linalg.Subspace;
import sparkrpca.report.StreamDigest;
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

  ClipResult run(Stretch stretch, @Nullable Subspace model) {
    ClipResult result =
        new ClipResult(new StreamDigest(stretch.clip().stream(), streams, stretch.clip().frames()));
    try (Scratch scratch = Scratch.create();
        StretchWriter writer =
            new StretchWriter(stretch, out, settings.products(), result, scratch)) {
      if (settings.causal()) {
        runCausally(stretch, writer, result);
      } else {
        runBothWays(stretch, model, writer, result, scratch);
      }
      writer.finish();
    }
    return result;
  }

  private void runCausally(Stretch stretch, StretchWriter writer, ClipResult result) {
    Separator separator = new Separator(settings.separator());
    try (FrameReader reader = reader(stretch)) {
      Feed feed = new Feed(reader, stretch.from(), stretch.to(), slot -> count(slot, result));
      Separation found = null;
      for (long number = feed.position(); feed.hasNext(); number++) {
        Frame frame = feed.next();
        Feed.Label label = feed.label(number);
        if (label.readable()) {
          found = separator.next(frame);
          writer.add(label, found);
        }
        progress.step();
      }
      if (found != null) {
        result.setBackground(feed.position(), found.background());
      }
    }
  }

  /**
   * A stretch is one part, unless its video cannot seek. Then the parts follow each other here, and
   * as their contexts overlap, two readers take them in turns so that neither has to go back.
   */
  private void runBothWays(
      Stretch stretch,
      @Nullable Subspace model,
      StretchWriter writer,
      ClipResult result,
      Scratch scratch) {
    int context = ArchiveSeparator.contextFrames();
    try (FrameReader even = reader(stretch);
        FrameReader odd = reader(stretch)) {
      for (long part = 0, from = stretch.from();
          from < stretch.to();
          part++, from += stretch.longest()) {
        long begin = from;
        long end = Math.min(stretch.to(), from + stretch.longest());
        Feed feed =
            new Feed(
                part % 2 == 0 ? even : odd,
                Math.max(0, begin - context),
                end + context,
                slot -> {
                  if (slot.number() >= begin && slot.number() < end) {
                    count(slot, result);
                  }
                });
        long first = feed.position();
        if (feed.hasNext() && first < end) {
          ArchiveSeparator.separate(
              settings.separator(),
              model,
              feed,
              (int) Math.max(0, begin - first),
              (int) (end - Math.max(begin, first)),
              scratch.folder(),
              (found, index) -> {
                Feed.stopIfKilled();
                Feed.Label label = feed.label(first + index);
                if (label.readable()) {
                  writer.add(label, found);
                }
                if (label.number() == Math.min(end, feed.position()) - 1) {
                  result.setBackground(label.number(), found.background());
                }
                progress.step();
              });
        }
        if (feed.streamEnded() && feed.position() <= end) {
          return;
        }
      }
    }
  }

  private void count(DecodedFrame slot, ClipResult result) {
    progress.step();
    if (slot.image() == null) {
      Skipped skipped = new Skipped(slot.source(), slot.problem());
      if (settings.strict()) {
        throw skipped.refusal();
      }
      result.skipFrame(skipped);
    }
  }

  private FrameReader reader(Stretch stretch) {
    return stretch.clip().reader(out.storage(), Image.Layout.PLANES);
  }
}
