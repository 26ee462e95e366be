package sparkrpca.frames.recordings;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.Clips;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Skipped;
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

  /** Opens inputs, each as a recording of its own. */
  public static Footage open(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      List<Input> inputs,
      double imageRate,
      boolean strict) {
    Clips clips = Clips.open(spark, storage, inputs, imageRate, strict);
    Map<String, Input> byName = new HashMap<>();
    inputs.forEach(input -> byName.put(input.stream(), input));
    List<Recording> recordings = new ArrayList<>();
    for (Clip opened : clips.readable()) {
      Clip clip =
          opened instanceof VideoClip video
              ? new VideoClip(video.stream(), video.index().counted(storage))
              : opened;
      Input input = Objects.requireNonNull(byName.get(clip.stream()));
      int position = recordings.size();
      RecordedStream stream =
          new RecordedStream(
              position,
              clip.stream(),
              clip.path(),
              input.truth(),
              clip.width(),
              clip.height(),
              0,
              clip.frames(),
              0,
              0);
      Timeline.Segment whole =
          new Timeline.Segment(clip.path(), 0, clip.frames(), 0, clip.seconds(), 0, null);
      recordings.add(
          new Recording(
              position,
              clip.stream(),
              clip.path(),
              clip.frames(),
              clip.seconds(),
              clip.width(),
              clip.height(),
              List.of(new Recording.Part(clip, 0, clip.frames(), 0, 0)),
              List.of(stream),
              new Timeline(List.of(whole), ClockSource.NONE, null)));
    }
    return new Footage(recordings, clips.skipped(), List.of(), List.of());
  }

  /** Every recording's streams, in the order of their positions. */
  public List<RecordedStream> streams() {
    return recordings.stream().flatMap(recording -> recording.streams().stream()).toList();
  }
}
