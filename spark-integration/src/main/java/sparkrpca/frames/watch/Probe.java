package sparkrpca.frames.watch;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.InTasks;

/**
 * What the driver knows of the insides of arriving files. It opens none of them itself, and keeps
 * what it is told until a file changes.
 */
@Internal
public final class Probe {
  /** A task costs about as much to launch as this many images do to look at on an object store. */
  private static final int IMAGES_PER_TASK = 20;

  private final Storage storage;
  private final Function<List<Inspection>, List<Inspection.Result>> inspector;
  private final Map<Entry, Inspection.Result> known = new HashMap<>();

  Probe(Storage storage, Function<List<Inspection>, List<Inspection.Result>> inspector) {
    this.storage = storage;
    this.inspector = inspector;
  }

  /** With the frames a second of raw video that states none, or 0. */
  public static Probe inTasks(JavaSparkContext spark, Storage storage, double rate) {
    return new Probe(storage, wanted -> inspect(spark, storage, rate, wanted));
  }

  /** Learns at one go what will be asked for. Whatever else is asked for costs a job of its own. */
  void prepare(List<Inspection> wanted) {
    List<Inspection> missing = wanted.stream().filter(this::isMissing).toList();
    List<Inspection.Result> results = missing.isEmpty() ? List.of() : inspector.apply(missing);
    for (int i = 0; i < missing.size(); i++) {
      known.put(missing.get(i).file(), results.get(i));
    }
  }

  Inspection.Result of(Entry file) {
    return result(new Inspection(file, false));
  }

  /** The size of an image's pixels, or 0 if it does not decode. */
  long decodedBytes(Entry image) {
    return result(new Inspection(image, true)).pixelBytes();
  }

  /** The index of a video, which a replayed micro-batch needs again. */
  public VideoIndex index(String path) {
    return storage
        .stat(path)
        .map(file -> of(file).index())
        .orElseThrow(() -> new InputException(path + " is gone or can no longer be read"));
  }

  /** Forgets all files but these. */
  void retain(Set<Entry> files) {
    known.keySet().retainAll(files);
  }

  private Inspection.Result result(Inspection wanted) {
    prepare(List.of(wanted));
    return Objects.requireNonNull(known.get(wanted.file()));
  }

  private boolean isMissing(Inspection wanted) {
    Inspection.Result result = known.get(wanted.file());
    return result == null || (wanted.measure() && result.pixelBytes() < 0);
  }

  /** Deals the files out to at most a task for each core. */
  private static List<Inspection.Result> inspect(
      JavaSparkContext spark, Storage storage, double rate, List<Inspection> wanted) {
    long worthwhile = wanted.stream().filter(Inspection::isVideo).count();
    worthwhile += (wanted.size() - worthwhile + IMAGES_PER_TASK - 1) / IMAGES_PER_TASK;
    int tasks = (int) Math.min(worthwhile, spark.defaultParallelism());
    List<ArrayList<Inspection>> hands = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      if (i < tasks) {
        hands.add(new ArrayList<>());
      }
      hands.get(i % tasks).add(wanted.get(i));
    }
    List<Inspection.Result[]> done =
        InTasks.onExecutors(
            spark,
            hands,
            hand ->
                hand.stream().map(one -> one.run(storage, rate)).toArray(Inspection.Result[]::new));
    List<Inspection.Result> results = new ArrayList<>();
    for (int i = 0; i < wanted.size(); i++) {
      results.add(done.get(i % tasks)[i / tasks]);
    }
    return results;
  }
}
