package sparkrpca.jobs.separate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import sparkrpca.archive.Observations;
import sparkrpca.events.Observation;
import sparkrpca.frames.recordings.Timeline;

/**
 * A recording's blobs, frame by frame, on their way from the stretches to the {@link EventTask}.
 */
final class BlobLog {
  private final WorkFiles work;
  private final int recording;
  private final List<Observation> frames = new ArrayList<>();

  BlobLog(WorkFiles work, int recording) {
    this.work = work;
    this.recording = recording;
  }

  /** Adds the next frame, in the recording's numbering. */
  void add(Observation frame) {
    frames.add(Observations.trimmed(frame));
    if (frames.size() == Observations.PART_FRAMES) {
      flush();
    }
  }

  void flush() {
    if (!frames.isEmpty()) {
      work.writeBlobs(recording, frames.get(0).stamp().frame(), Observations.pack(frames));
      frames.clear();
    }
  }

  /** Hands over, in order, all that was written of the recording. */
  void replay(Timeline timeline, Consumer<Observation> next) {
    for (String path : work.blobFiles(recording)) {
      Observations.unpack(work.read(path), timeline, next);
    }
  }
}
