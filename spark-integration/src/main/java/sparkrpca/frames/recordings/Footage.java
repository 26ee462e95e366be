package sparkrpca.frames.recordings;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.inputs.StreamNames;
import sparkrpca.storage.Storage;

/**
 * A job's inputs as recordings.
 *
 * @param skipped the files, or ends of files, that cannot be read
 * @param passedOver the files that are neither video nor images
 * @param notes what the user should know of how the files were understood, in sentences
 */
@Internal
public record Footage(
    List<Recording> recordings,
    List<Skipped> skipped,
    List<String> passedOver,
    List<String> notes) {

  /**
   * Sorts inputs into cameras, opens those files that may be in the user's range, in parallel on
   * Spark, and joins them. Fails if nothing can be read, or when strict, if anything cannot.
   *
   * @param reserved names that no stream may take
   */
  public static Footage open(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      Inputs.Listing listing,
      Set<String> reserved,
      FootageSettings settings) {
    return open(spark, storage, listing, reserved, settings, null);
  }

  /**
   * As above, with the videos' key frames left on a shelf if one is given. A task then needs its
   * slice {@link Recording#fetched}.
   */
  public static Footage open(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      Inputs.Listing listing,
      Set<String> reserved,
      FootageSettings settings,
      @Nullable IndexShelf shelf) {
    // Each channel of a stack reports its file's damage.
    Set<Skipped> unreadable = new LinkedHashSet<>();
    List<OpenedCamera> cameras =
        Opening.cameras(spark, storage, listing, settings, shelf, unreadable);
    List<Skipped> skipped = new ArrayList<>(unreadable);
    List<String> names =
        StreamNames.distinct(cameras.stream().map(OpenedCamera::home).toList(), reserved);
    List<Recording> recordings = new ArrayList<>();
    List<String> notes = new ArrayList<>();
    List<String> outside = new ArrayList<>();
    int streams = 0;
    for (int i = 0; i < cameras.size(); i++) {
      String name = names.get(i);
      Assembly assembly = new Assembly(storage, settings, cameras.get(i));
      Optional<String> obstacle = assembly.obstacle();
      if (obstacle.isPresent()) {
        String file = cameras.get(i).files().get(0).member().input().path();
        skipped.add(new Skipped(file, name + " " + obstacle.get()));
        continue;
      }
      Optional<Recording> recording = assembly.build(name, recordings.size(), streams);
      if (recording.isPresent()) {
        recordings.add(recording.get());
        streams += recording.get().streams().size();
        assembly.doubts().forEach(doubt -> notes.add(name + " " + doubt));
      } else {
        outside.add(
            "%s has no frame within %s; it %s"
                .formatted(name, settings.clock().rangeWords(), assembly.extent()));
      }
    }
    if (recordings.isEmpty() && !outside.isEmpty()) {
      throw new InputException(
          outside.get(0) + ". A time without a date is an offset from the first frame");
    }
    Skipped.check(skipped, !recordings.isEmpty(), settings.strict());
    notes.addAll(outside);
    return new Footage(recordings, skipped, listing.passedOver(), notes);
  }

  /** Every recording's streams, in the order of their positions. */
  public List<RecordedStream> streams() {
    return recordings.stream().flatMap(recording -> recording.streams().stream()).toList();
  }
}
