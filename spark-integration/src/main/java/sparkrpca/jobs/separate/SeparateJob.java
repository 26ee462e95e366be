package sparkrpca.jobs.separate;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.Internal;
import sparkrpca.archive.Stretch;
import sparkrpca.events.Event;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.FramesParquet;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.SolverOptions;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.jobs.clips.ClipJob;
import sparkrpca.jobs.clips.ClipOrder;
import sparkrpca.linalg.Subspace;
import sparkrpca.report.EventsCsv;
import sparkrpca.tasks.JavaSerialized;
import sparkrpca.tasks.Progress;

/** Separates archived video: a task for each stretch of each stream. */
@Internal
public final class SeparateJob {
  private SeparateJob() {}

  /**
   * Runs the job and returns its outcome in words. Spark is not asked for until the inputs are
   * found.
   */
  public static List<String> run(
      Supplier<JavaSparkContext> spark,
      List<String> paths,
      OutputFolder out,
      SeparateSettings settings) {
    Inputs.Listing listing = Inputs.list(out.storage(), paths, CameraFiles.RESERVED);
    List<String> read = listing.inputs().stream().map(Input::path).toList();
    return run(
        spark,
        listing,
        out,
        settings,
        streams -> {
          out.keepApart(streams, read);
          out.clear(read);
        });
  }

  /**
   * As above; {@code makeRoom} is given the streams' names once the inputs have opened and Spark
   * has started.
   */
  static List<String> run(
      Supplier<JavaSparkContext> spark,
      Inputs.Listing listing,
      OutputFolder out,
      SeparateSettings settings,
      Consumer<List<String>> makeRoom) {
    long started = System.nanoTime();
    Footage footage =
        Footage.open(spark, out.storage(), listing, CameraFiles.RESERVED, settings.footage());
    JavaSparkContext context = spark.get();
    List<Stretch> wholes = footage.recordings().stream().map(Stretch::whole).toList();
    List<CameraFiles> folders =
        footage.streams().stream().map(stream -> new CameraFiles(out, stream.name())).toList();
    List<String> outputs = new ArrayList<>(List.of(EventsCsv.NAME, FramesParquet.PARTS));
    folders.forEach(files -> outputs.addAll(files.outputs(settings.products())));
    makeRoom.accept(folders.stream().map(CameraFiles::stream).toList());
    out.declare(outputs);

    long planned = System.nanoTime();
    List<ClipResult> results = separate(context, wholes, out, settings);
    if (settings.products().contains(Product.OVERLAY)) {
      folders.forEach(files -> out.storage().delete(files.overlayParts()));
    }
    ClipJob.Outcome clips = cutClips(context, footage, results, out, settings);
    SeparateOutcome outcome =
        new SeparateOutcome(
            settings,
            footage,
            results,
            clips,
            (planned - started) / 1e9,
            (System.nanoTime() - planned) / 1e9);
    outcome.write(out);
    return outcome.describe(out);
  }

  private static List<ClipResult> separate(
      JavaSparkContext spark, List<Stretch> wholes, OutputFolder out, SeparateSettings settings) {
    long frames = wholes.stream().mapToLong(Stretch::length).sum();
    try (Progress progress = new Progress(spark, StretchTask.STEPS_PER_FRAME * frames)) {
      StretchTask task = new StretchTask(settings, out, streamCount(wholes), progress.counter());
      if (settings.solver() == null) {
        return runAll(spark, wholes, task, null);
      }
      List<ClipResult> results = new ArrayList<>();
      for (Stretch whole : wholes) {
        Subspace model =
            ClipFit.run(
                spark,
                out.storage(),
                whole,
                settings.separator(),
                SolverOptions.settings(settings.solver()));
        results.addAll(runAll(spark, List.of(whole), task, model));
      }
      return results;
    }
  }

  /**
   * Only digests are shuffled, to merge each stream's, and the driver gets them without details.
   */
  private static List<ClipResult> runAll(
      JavaSparkContext spark, List<Stretch> wholes, StretchTask task, @Nullable Subspace model) {
    List<Stretch> stretches =
        Stretch.plan(wholes, task.settings().separator(), task.settings().causal());
    JavaRDD<JavaSerialized<Stretch>> tasks =
        spark.parallelize(stretches.stream().map(JavaSerialized::new).toList(), stretches.size());
    task.out().declare(List.of(WorkFiles.FOLDER, TracksParquet.PARTS));
    SortedMap<Integer, ClipResult> results = new TreeMap<>();
    tasks
        .map(JavaSerialized::open)
        .flatMapToPair(
            stretch ->
                task.run(stretch, model).entrySet().stream()
                    .map(one -> new Tuple2<>(one.getKey(), new JavaSerialized<>(one.getValue())))
                    .iterator())
        .reduceByKey((a, b) -> new JavaSerialized<>(a.open().merge(b.open())), streamCount(wholes))
        .map(
            merged -> {
              ClipResult result = merged._2().open();
              result.finish(merged._1(), new CameraFiles(task.out(), result.digest().stream()));
              return new Tuple2<>(merged._1(), new JavaSerialized<>(result));
            })
        .collect()
        .forEach(pair -> results.put(pair._1(), pair._2().open()));
    EventTask.runAll(
        spark,
        wholes.stream().map(Stretch::clip).toList(),
        new WorkFiles(task.out()),
        task.settings().separator().holdFrames(),
        results);
    return List.copyOf(results.values());
  }

  private static ClipJob.Outcome cutClips(
      JavaSparkContext spark,
      Footage footage,
      List<ClipResult> results,
      OutputFolder out,
      SeparateSettings settings) {
    ClipJob job = new ClipJob();
    if (settings.products().contains(Product.CLIPS)) {
      for (Recording recording : footage.recordings()) {
        for (RecordedStream stream : recording.streams()) {
          CameraFiles files = new CameraFiles(out, stream.name());
          results.get(stream.position()).digest().events().stream()
              .filter(event -> event.kind() == Event.Kind.ACTIVITY)
              .forEach(
                  event ->
                      job.add(recording, ClipOrder.of(files.clip(event.number()), event, stream)));
        }
      }
    }
    ClipJob.Outcome outcome = job.run(spark, out);
    Skipped.check(outcome.failed(), true, settings.strict());
    return outcome;
  }

  private static int streamCount(List<Stretch> wholes) {
    return wholes.stream().mapToInt(whole -> whole.clip().streams().size()).sum();
  }
}
