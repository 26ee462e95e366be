package sparkrpca.jobs.separate.stretches;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.archive.Stretch;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.jobs.separate.SeparateSettings;
import sparkrpca.linalg.Subspace;
import sparkrpca.storage.Fingerprint;
import sparkrpca.tasks.Progress;
import sparkrpca.tasks.Waves;

/** Separates, in waves of tasks, each stretch that no earlier run has. */
@Internal
public record StretchStage(
    JavaSparkContext spark, OutputFolder out, SeparateSettings settings, Inputs.Listing listing) {
  // What a stretch takes, more or less.
  private static final double STRETCH_MILLIS = 50;
  private static final double FRAME_MILLIS = 0.3;
  private static final double PIXELS_A_MILLI = 100_000;

  /**
   * The stretches, all of them done.
   *
   * @param keys for each recording
   * @param keptFrames in those that an earlier run did
   */
  public record Done(List<StretchKeys> keys, long keptFrames) {}

  private record Step(Stretch stretch, long key) implements Serializable {}

  public Done run(List<Recording> recordings) {
    List<StretchKeys> keys = recordings.stream().map(this::keysOf).toList();
    LongPredicate done =
        StretchResult.ledger(out)
            .keepOnly(spark, plan -> keys.forEach(it -> Arrays.stream(it.keys()).forEach(plan)));
    long[] left = new long[recordings.size()];
    Arrays.setAll(left, i -> framesLeft(recordings.get(i), keys.get(i), done));
    long allLeft = Arrays.stream(left).sum();
    int streams = recordings.stream().mapToInt(it -> it.streams().size()).sum();
    try (Progress progress = new Progress(spark, StretchTask.STEPS_PER_FRAME * allLeft)) {
      StretchTask task = new StretchTask(settings, out, streams, progress.counter());
      Waves<Step, Long> waves = waves(task, null);
      for (int i = 0; i < left.length; i++) {
        if (left[i] > 0 && settings.solver() == null) {
          add(recordings.get(i), keys.get(i), done, waves);
        } else if (left[i] > 0) {
          Waves<Step, Long> own = waves(task, fit(recordings.get(i)));
          add(recordings.get(i), keys.get(i), done, own);
          own.finish();
        }
      }
      waves.finish();
    }
    return new Done(keys, recordings.stream().mapToLong(Recording::frames).sum() - allLeft);
  }

  private List<Stretch> stretches(Recording recording) {
    return Stretch.plan(recording, settings.separator(), settings.causal());
  }

  private StretchKeys keysOf(Recording recording) {
    List<Stretch> stretches = stretches(recording);
    // A batch solver's model follows from the whole recording.
    long fitted = settings.solver() == null ? 0 : recording.fingerprint(listing).value();
    StretchKeys keys = new StretchKeys(new long[stretches.size()], new long[stretches.size()]);
    for (int i = 0; i < stretches.size(); i++) {
      Stretch stretch = stretches.get(i);
      keys.starts()[i] = stretch.from();
      keys.keys()[i] = fingerprint(stretch).add(fitted).value();
    }
    return keys;
  }

  /** Of all that a stretch can see, but the settings, which a resumed run must share. */
  private Fingerprint fingerprint(Stretch stretch) {
    Recording slice = stretch.clip();
    Fingerprint print = slice.fingerprint(listing).add(stretch.from(), stretch.to());
    for (RecordedStream it : stretch.streams()) {
      print.add(it.name(), it.width(), it.height(), it.first(), it.skipped(), it.start());
      print.add(Math.min(it.end(), stretch.to() + 1));
      print.add(slice.nameAt(Math.max(it.first(), stretch.from())));
      print.add(it.truth() == null ? null : listing.versionOf(it.truth()));
    }
    return print;
  }

  private static long framesLeft(Recording recording, StretchKeys keys, LongPredicate done) {
    long[] starts = keys.starts();
    return IntStream.range(0, starts.length)
        .filter(i -> !done.test(keys.keys()[i]))
        .mapToLong(i -> (i + 1 < starts.length ? starts[i + 1] : recording.frames()) - starts[i])
        .sum();
  }

  private void add(
      Recording recording, StretchKeys keys, LongPredicate done, Waves<Step, Long> waves) {
    double frameMillis = FRAME_MILLIS + recording.width() * (recording.height() / PIXELS_A_MILLI);
    List<Stretch> stretches = stretches(recording);
    for (int i = 0; i < stretches.size(); i++) {
      if (!done.test(keys.keys()[i])) {
        Stretch stretch = stretches.get(i);
        waves.add(
            new Step(stretch, keys.keys()[i]), STRETCH_MILLIS + frameMillis * stretch.length());
      }
    }
  }

  private @Nullable Subspace fit(Recording recording) {
    return RecordingFit.run(
        spark,
        out.storage(),
        Stretch.whole(recording),
        settings.separator(),
        SolverOptions.settings(settings.method()));
  }

  private Waves<Step, Long> waves(StretchTask task, @Nullable Subspace model) {
    return new Waves<>(spark, steps -> run(task, model, steps), key -> {});
  }

  private static List<Long> run(StretchTask task, @Nullable Subspace model, List<Step> steps) {
    // An executor may have joined since the start.
    task.out().require(task.out().path(OutputFolder.RUN));
    for (Step step : steps) {
      if (!StretchResult.ledger(task.out()).isDoneOnRetry(step.key)) {
        task.run(step.stretch, step.key, model);
      }
    }
    return steps.stream().map(Step::key).toList();
  }
}
