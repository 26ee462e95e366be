package sparkrpca.jobs.separate.stretches;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Feed;
import sparkrpca.archive.Stretch;
import sparkrpca.archive.StretchRun;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.separate.SeparateSettings;
import sparkrpca.linalg.Subspace;
import sparkrpca.tasks.Progress;
import sparkrpca.tasks.Scratch;
import sparkrpca.vision.Separation;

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

  /** Does the step with this key. */
  void run(Stretch planned, long key, @Nullable Subspace model) {
    Stretch stretch =
        new Stretch(planned.clip().fetched(out.storage()), planned.from(), planned.to());
    try (Scratch scratch = Scratch.create();
        StretchWriter writer =
            new StretchWriter(stretch, key, out, settings.products(), streams, scratch)) {
      new StretchRun(
              out.storage(),
              settings.separator(),
              settings.causal(),
              settings.strict(),
              settings.quick())
          .run(
              stretch,
              model,
              new StretchRun.Sink() {
                @Override
                public void read(DecodedFrame frame) {
                  progress.step();
                  if (frame.image() == null) {
                    writer.skip(frame);
                  }
                }

                @Override
                public void passOver(long first, long frames, double intervalSeconds) {
                  writer.leaveOut(first, new Undecoded(frames, intervalSeconds));
                }

                @Override
                public void add(Feed.Label label, Separation found) {
                  writer.add(label, found);
                  progress.step();
                }
              });
      writer.finish();
    }
  }
}
