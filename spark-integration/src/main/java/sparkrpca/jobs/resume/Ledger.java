package sparkrpca.jobs.resume;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.state.SavedState;
import sparkrpca.storage.Fingerprint;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.Waves;

/**
 * Which steps of one kind have begun and which are done, kept in the output folder by the tasks
 * that do them.
 *
 * <p>A step's key is a fingerprint of all that its results follow from. So a step that is done need
 * not be done again, and a step whose inputs have changed is another step. Before it writes
 * anything, a step records its {@link Footprint}, by which it can be undone; its result comes last.
 */
@Internal
public record Ledger(OutputFolder out, String kind) implements Serializable {
  /** What to declare to the output folder. */
  public static final String FOLDER = ".rpca-work";

  private static final String BEGUN = ".begun";
  private static final String DONE = ".done";
  private static final Pattern MARKER = Pattern.compile("([0-9a-f]{16})(\\.begun|\\.done)");

  /** Many steps are undone in one task, which lists their folders only once. */
  private static final double UNDO_MILLIS = 10;

  public void begin(long key, Footprint footprint) {
    WorkFile.write(out.storage(), marker(key, BEGUN), footprint.save());
  }

  public void finish(long key, SavedState result) {
    WorkFile.write(out.storage(), marker(key, DONE), result);
  }

  /** For a task that is tried again, and may have done some of its steps. */
  public boolean isDoneOnRetry(long key) {
    TaskContext task = TaskContext.get();
    return task != null
        && task.attemptNumber() > 0
        && out.storage().stat(marker(key, DONE)).isPresent();
  }

  /** What a step that is done left for later ones. */
  public SavedState result(long key) {
    return read(marker(key, DONE));
  }

  /** The path of a further file of a step. It goes when the step is undone. */
  public String part(long key, String name) {
    return Storage.child(parts(key), name);
  }

  public void writePart(long key, String name, SavedState part) {
    WorkFile.write(out.storage(), part(key, name), part);
  }

  public SavedState readPart(long key, String name) {
    return read(part(key, name));
  }

  /**
   * Undoes, in tasks, each step of an earlier run that is unfinished or no longer planned. The
   * driver holds eight bytes for each step.
   *
   * @param plan hands over the keys of this run's steps; it is not asked if nothing has begun
   * @return tells which steps are done
   */
  public LongPredicate keepOnly(JavaSparkContext spark, Consumer<LongConsumer> plan) {
    Storage storage = out.storage();
    if (storage.stat(folder()).isEmpty()) {
      return key -> false;
    }
    LongStream.Builder planned = LongStream.builder();
    plan.accept(planned);
    LongStream.Builder begun = LongStream.builder();
    LongStream.Builder done = LongStream.builder();
    storage.list(
        folder(),
        entry -> {
          Matcher marker = MARKER.matcher(entry.name());
          if (marker.matches()) {
            (marker.group(2).equals(DONE) ? done : begun)
                .add(HexFormat.fromHexDigitsToLong(marker.group(1)));
          } else if (Storage.isUnfinished(entry.name())) {
            storage.delete(entry.path());
          }
        });
    LongPredicate kept = among(planned.build()).and(among(done.build()));
    Waves<Long, Long> undoing = new Waves<>(spark, this::undo, key -> {});
    begun.build().filter(kept.negate()).forEach(key -> undoing.add(key, UNDO_MILLIS));
    undoing.finish();
    return kept;
  }

  /** In an order that may be broken off anywhere and started again. */
  private List<Long> undo(List<Long> keys) {
    Storage storage = out.storage();
    Footprint all = new Footprint();
    for (long key : keys) {
      storage.delete(marker(key, DONE));
      if (storage.stat(marker(key, BEGUN)).isPresent()) {
        all.add(read(marker(key, BEGUN)));
      }
    }
    all.remove(out);
    for (long key : keys) {
      storage.delete(parts(key));
      storage.delete(marker(key, BEGUN));
    }
    return keys;
  }

  private SavedState read(String path) {
    try {
      return WorkFile.read(out.storage(), path);
    } catch (UncheckedIOException e) {
      out.require(path);
      throw e;
    }
  }

  private static LongPredicate among(LongStream keys) {
    long[] sorted = keys.sorted().toArray();
    return key -> Arrays.binarySearch(sorted, key) >= 0;
  }

  private String folder() {
    return out.path(FOLDER + "/" + kind);
  }

  private String marker(long key, String state) {
    return Storage.child(folder(), Fingerprint.name(key) + state);
  }

  private String parts(long key) {
    return out.path(FOLDER + "/" + kind + "-parts/" + Fingerprint.name(key));
  }
}
