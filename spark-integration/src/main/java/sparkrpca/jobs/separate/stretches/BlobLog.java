package sparkrpca.jobs.separate.stretches;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import sparkrpca.Internal;
import sparkrpca.archive.Observations;
import sparkrpca.events.Observation;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.state.SavedState;

/** A stretch's blobs, frame by frame, on their way to the task that finds the events. */
@Internal
public final class BlobLog {
  private static final String PART = "blobs-";

  private final Ledger ledger;
  private final long key;
  private final List<Observation> frames = new ArrayList<>();
  private int parts;

  /** The log of the stretch with this key. */
  public BlobLog(OutputFolder out, long key) {
    ledger = StretchResult.ledger(out);
    this.key = key;
  }

  /** Adds the next frame, in the recording's numbering. */
  public void add(Observation frame) {
    frames.add(Observations.trimmed(frame));
    if (frames.size() == Observations.PART_FRAMES) {
      ledger.writePart(key, PART + parts++, Observations.pack(frames));
      frames.clear();
    }
  }

  /** The frames that are not yet in a file of their own, which is all of most stretches. */
  SavedState save() {
    return new SavedState("log").put("parts", parts).put("rest", Observations.pack(frames));
  }

  static void replay(
      Ledger ledger, long key, SavedState saved, Timeline timeline, Consumer<Observation> next) {
    for (long part = 0; part < saved.getLong("parts"); part++) {
      Observations.unpack(ledger.readPart(key, PART + part), timeline, next);
    }
    Observations.unpack(saved.getChild("rest"), timeline, next);
  }
}
