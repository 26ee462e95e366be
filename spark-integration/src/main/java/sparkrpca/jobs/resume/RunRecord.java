package sparkrpca.jobs.resume;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.state.SavedState;

/**
 * What the results in an output folder were made with.
 *
 * @param flags the value of each flag that changes results
 */
@Internal
public record RunRecord(OutputFolder out, Map<String, String> flags) {
  private static final String KIND = "archive-run";

  /** Raise it when a release gives other results, or lays its work files out otherwise. */
  private static final int EDITION = 1;

  /** Whether there is a run to go on with. Refuses one that cannot be, and changes nothing. */
  public boolean canResume(Start start, Inputs.Listing listing) {
    if (start == Start.AFRESH) {
      return false;
    }
    boolean mayDrop = start == Start.RESUME_AND_OVERWRITE;
    if (out.storage().stat(path()).isEmpty()) {
      if (!mayDrop && out.isInUse()) {
        throw new InputException(
            out.root()
                + " holds no run that can be resumed; add --overwrite, or pick another --out");
      }
      return false;
    }
    SavedState saved = WorkFile.read(out.storage(), path()).expect(KIND);
    if (saved.getLong("edition") != EDITION) {
      throw new InputException(
          out.root() + " was made by another release; pass --overwrite in place of --resume");
    }
    requireSame(saved.getChild("flags"));
    Optional<String> gone =
        Arrays.stream(saved.getString("files").split("\0", -1))
            .filter(file -> !listing.versions().containsKey(file))
            .findFirst();
    if (gone.isPresent() && !mayDrop) {
      throw new InputException(
          "%s has results of %s, which is no longer among the inputs; bring it back, or pass --overwrite beside --resume to drop them"
              .formatted(out.root(), gone.get()));
    }
    return true;
  }

  /** Notes the flags, and the files that this run reads. */
  public void write(Footage footage) {
    SavedState values = new SavedState("flags");
    flags.forEach(values::put);
    String files =
        footage.recordings().stream()
            .flatMap(recording -> recording.timeline().segments().stream())
            .map(Timeline.Segment::file)
            .collect(Collectors.joining("\0"));
    WorkFile.write(
        out.storage(),
        path(),
        new SavedState(KIND).put("edition", EDITION).put("flags", values).put("files", files));
  }

  private void requireSame(SavedState saved) {
    flags.forEach(
        (flag, value) -> {
          String before = saved.has(flag) ? saved.getString(flag) : "none";
          if (!before.equals(value)) {
            throw new IllegalArgumentException(
                "%s was made with %s %s, not %s; go back to that, or pass --overwrite in place of --resume"
                    .formatted(out.root(), flag, before, value));
          }
        });
  }

  private String path() {
    return out.path(OutputFolder.RUN);
  }
}
