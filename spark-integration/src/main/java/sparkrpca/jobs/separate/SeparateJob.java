package sparkrpca.jobs.separate;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.IndexShelf;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.FramesParquet;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.jobs.clips.ClipJob;
import sparkrpca.jobs.clips.ClipOrder;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.jobs.resume.RunRecord;
import sparkrpca.jobs.resume.Start;
import sparkrpca.jobs.separate.findings.Overlays;
import sparkrpca.jobs.separate.findings.StoredFindings;
import sparkrpca.jobs.separate.outcome.SeparateOutcome;
import sparkrpca.jobs.separate.stretches.StretchStage;
import sparkrpca.report.EventsCsv;
import sparkrpca.storage.Storage;

/**
 * Separates archived video in stages: stretches, events, overlays and clips. Each stage keeps a
 * {@link Ledger}, so a resumed job does only what is missing.
 */
@Internal
public final class SeparateJob {
  private final long started = System.nanoTime();
  private final JavaSparkContext spark;
  private final Inputs.Listing listing;
  private final OutputFolder out;
  private final SeparateSettings settings;

  SeparateJob(
      JavaSparkContext spark, Inputs.Listing listing, OutputFolder out, SeparateSettings settings) {
    this.spark = spark;
    this.listing = listing;
    this.out = out;
    this.settings = settings;
  }

  /**
   * Runs the job and returns its outcome in words. Spark is not asked for until the inputs are
   * found, and no earlier result is touched until they have opened.
   */
  public static List<String> run(
      Supplier<JavaSparkContext> spark,
      List<String> paths,
      OutputFolder out,
      SeparateSettings settings,
      Start start) {
    Inputs.Listing listing = Inputs.list(out.storage(), paths, CameraFiles.RESERVED);
    boolean resumed = new RunRecord(out, settings.flags()).canResume(start, listing);
    SeparateJob job = new SeparateJob(spark.get(), listing, out, settings);
    return job.separate(job.prepare(start, resumed));
  }

  /** Opens the inputs, and makes room for their results. A refusal leaves no new folder behind. */
  private Footage prepare(Start start, boolean resumed) {
    Storage storage = out.storage();
    boolean existed = storage.stat(out.root()).isPresent();
    if (existed && start == Start.AFRESH) {
      storage.delete(out.path(OutputFolder.INDEXES));
    }
    try {
      Footage footage = open();
      List<String> read = listing.inputs().stream().map(Input::path).toList();
      out.keepApart(footage.streams().stream().map(RecordedStream::name).toList(), read);
      if (resumed) {
        out.reopen(read);
      } else {
        out.clear(spark, read);
        // Even if the list of outputs was lost, no step of another run may count as done.
        storage.delete(out.path(Ledger.FOLDER));
      }
      return footage;
    } catch (InputException | IllegalArgumentException e) {
      if (!existed && start == Start.AFRESH) {
        storage.delete(out.root(), entry -> entry.name().equals(OutputFolder.INDEXES));
      }
      throw e;
    }
  }

  Footage open() {
    out.requireShared(spark);
    return Footage.open(
        () -> spark,
        out.storage(),
        listing,
        CameraFiles.RESERVED,
        settings.footage(),
        new IndexShelf(out.storage(), out.path(OutputFolder.INDEXES)));
  }

  List<String> separate(Footage footage) {
    new RunRecord(out, settings.flags()).write(footage);
    declare(footage);
    long planned = System.nanoTime();
    List<Recording> recordings = footage.recordings();
    StretchStage.Done stretches = new StretchStage(spark, out, settings, listing).run(recordings);
    StoredFindings findings =
        StoredFindings.find(
            spark, out, recordings, stretches.keys(), settings.separator().holdFrames());
    if (settings.products().contains(Product.OVERLAY)) {
      Overlays.join(spark, out, recordings, stretches.keys());
    }
    List<Skipped> failedClips =
        settings.products().contains(Product.CLIPS) ? cutClips(recordings, findings) : List.of();
    Skipped.check(failedClips, true, settings.strict());
    SeparateOutcome outcome =
        new SeparateOutcome(
            settings,
            footage,
            findings,
            failedClips,
            stretches.keptFrames(),
            (planned - started) / 1e9,
            (System.nanoTime() - planned) / 1e9);
    outcome.write(spark, out);
    return outcome.describe(out);
  }

  private void declare(Footage footage) {
    List<String> outputs =
        new ArrayList<>(
            List.of(EventsCsv.NAME, FramesParquet.PARTS, TracksParquet.PARTS, Ledger.FOLDER));
    for (RecordedStream stream : footage.streams()) {
      outputs.addAll(new CameraFiles(out, stream.name()).outputs(settings.products()));
    }
    out.declare(outputs);
  }

  private List<Skipped> cutClips(List<Recording> recordings, StoredFindings findings) {
    ClipJob.Orders orders =
        (recording, take) -> {
          for (RecordedStream stream : recording.streams()) {
            CameraFiles files = new CameraFiles(out, stream.name());
            findings
                .events(recording, stream)
                .filter(event -> event.kind() == Event.Kind.ACTIVITY)
                .forEach(
                    event -> take.accept(ClipOrder.of(files.clip(event.number()), event, stream)));
          }
        };
    return new ClipJob(recordings, listing, orders).run(spark, out);
  }
}
