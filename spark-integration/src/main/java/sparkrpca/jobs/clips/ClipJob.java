package sparkrpca.jobs.clips;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.tasks.InTasks;
import sparkrpca.tasks.Scratch;

/** Cuts events out of their recordings, in Spark tasks, so that no footage reaches the driver. */
@Internal
public final class ClipJob {

  /**
   * What came of the orders.
   *
   * @param written the clips' paths, relative to the output folder
   */
  public record Outcome(Set<String> written, List<Skipped> failed) {}

  /** An order with the slice of its recording that it needs. */
  private record Cut(Recording slice, ClipOrder order) implements Serializable {}

  /** Why a clip could not be cut; null if it was. */
  private record Answer(@Nullable Skipped failure) implements Serializable {}

  private final List<Cut> cuts = new ArrayList<>();

  public void add(Recording recording, ClipOrder order) {
    cuts.add(new Cut(recording.slice(order.from(recording), order.to(recording)), order));
  }

  /** Writes the clips. One whose footage has gone since it was read costs only that clip. */
  public Outcome run(JavaSparkContext spark, OutputFolder out) {
    List<Answer> answers =
        cuts.isEmpty() ? List.of() : InTasks.onExecutors(spark, cuts, cut -> write(cut, out));
    Outcome outcome = new Outcome(new HashSet<>(), new ArrayList<>());
    for (int i = 0; i < answers.size(); i++) {
      Skipped failure = answers.get(i).failure;
      if (failure == null) {
        outcome.written.add(cuts.get(i).order.path());
      } else {
        outcome.failed.add(failure);
      }
    }
    return outcome;
  }

  private static Answer write(Cut cut, OutputFolder out) {
    String path = out.path(cut.order.path());
    try (Scratch scratch = Scratch.create()) {
      Path file = scratch.folder().resolve("clip.mp4");
      try {
        if (!new ClipCutter(out.storage(), cut.slice, cut.order).cut(file)) {
          throw new InputException("none of its frames can be read");
        }
      } catch (InputException | UncheckedIOException e) {
        return new Answer(
            new Skipped(path, path + " was not cut: " + Skipped.because(path, e).reason()));
      }
      out.storage().write(path, to -> Files.copy(file, to));
      return new Answer(null);
    }
  }
}
