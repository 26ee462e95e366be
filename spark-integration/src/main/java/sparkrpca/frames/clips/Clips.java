package sparkrpca.frames.clips;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;
import sparkrpca.tasks.InTasks;

/** Inputs after opening: those that can be read, and the files or ends of files that cannot. */
@Internal
public record Clips(List<Clip> readable, List<Skipped> skipped) {
  /** One input: its clip, why there is none, or a clip and what is wrong with its end. */
  public record Opened(@Nullable Clip clip, @Nullable Skipped skipped) implements Serializable {}

  /**
   * Opens inputs, several of them in parallel on Spark. Fails if none can be read, or when strict,
   * if any cannot.
   */
  public static Clips open(
      Supplier<JavaSparkContext> spark,
      Storage storage,
      List<Input> inputs,
      double imageRate,
      boolean strict) {
    List<Opened> opened = InTasks.map(spark, inputs, input -> open(storage, input, imageRate));
    Clips clips = new Clips(new ArrayList<>(), new ArrayList<>());
    for (Opened one : opened) {
      if (one.clip() != null) {
        clips.readable.add(one.clip());
      }
      if (one.skipped() != null) {
        clips.skipped.add(one.skipped());
      }
    }
    Skipped.check(clips.skipped, !clips.readable.isEmpty(), strict);
    return clips;
  }

  /** Opens one input here. */
  public static Opened open(Storage storage, Input input, double imageRate) {
    try {
      Clip clip = Clip.open(storage, input, imageRate);
      return new Opened(clip, clip.damage().orElse(null));
    } catch (InputException | UncheckedIOException e) {
      return new Opened(null, Skipped.because(input.path(), e));
    }
  }
}
