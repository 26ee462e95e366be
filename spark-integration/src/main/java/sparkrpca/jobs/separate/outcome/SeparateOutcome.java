package sparkrpca.jobs.separate.outcome;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;
import sparkrpca.datasets.MaskScore;
import sparkrpca.events.Event;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.ScoreJob;
import sparkrpca.jobs.SettingsSummary;
import sparkrpca.jobs.separate.SeparateSettings;
import sparkrpca.jobs.separate.findings.StoredFindings;
import sparkrpca.jobs.separate.findings.StreamCounts;
import sparkrpca.jobs.separate.stretches.Tally;
import sparkrpca.jobs.separate.stretches.Undecoded;
import sparkrpca.linalg.Simd;
import sparkrpca.report.LazyList;

/**
 * A finished archive job, as its events file, report, summary and closing lines.
 *
 * @param failedClips by their full paths
 * @param keptFrames those that an earlier run had separated
 */
@Internal
public record SeparateOutcome(
    SeparateSettings settings,
    Footage footage,
    StoredFindings findings,
    List<Skipped> failedClips,
    long keptFrames,
    double startSeconds,
    double separateSeconds) {

  /** Streams and skipped files past this many are left to the summary. */
  private static final int MOST_LINES = 20;

  /** Writes the events file, the report and, last, the summary. */
  public void write(JavaSparkContext spark, OutputFolder out) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Method", settings.method().method() + (settings.causal() ? ", causal" : ""));
    facts.put("Streams", String.format(Locale.ROOT, "%,d", findings.counts().size()));
    facts.put("Frames", String.format(Locale.ROOT, "%,d", frames()));
    facts.put("Separated in", String.format(Locale.ROOT, "%,.1f s", separateSeconds));
    List<String> reasons = skipped().stream().map(Skipped::reason).toList();
    List<String> notes = new ArrayList<>(footage.notes());
    footage.passedOver().forEach(file -> notes.add("Passed over: " + file));
    quickWarning().ifPresent(notes::add);
    Set<String> uncut = failedClips.stream().map(Skipped::file).collect(Collectors.toSet());
    boolean clips = settings.products().contains(Product.CLIPS);
    new ArchiveReport(
            out,
            footage.recordings(),
            findings,
            findings.details(spark, footage.recordings()),
            clip -> clips && !uncut.contains(out.path(clip)))
        .write(
            facts,
            reasons,
            notes,
            settings.products().contains(Product.OVERLAY) ? CameraFiles.OVERLAY : "");
    out.finish(summary());
  }

  /** The closing lines. */
  public List<String> describe(OutputFolder out) {
    List<String> lines = new FootageSummary(footage).lines(settings.scan());
    List<RecordedStream> streams = footage.streams();
    streams.stream().limit(MOST_LINES).map(this::line).forEach(lines::add);
    skipped().stream().limit(MOST_LINES).forEach(file -> lines.add("Skipped: " + file.reason()));
    if (streams.size() > MOST_LINES || skipped().size() > MOST_LINES) {
      lines.add("... and more; " + OutputFolder.SUMMARY + " has the rest");
    }
    if (scores().size() > 1) {
      lines.add(
          String.format(Locale.ROOT, "Mean F %.4f over %d streams", meanF(), scores().size()));
    }
    quickWarning().ifPresent(lines::add);
    if (keptFrames > 0) {
      lines.add("Kept the results of " + counted(keptFrames, "frame") + " from an earlier run");
    }
    lines.add(
        String.format(
            Locale.ROOT,
            "Separated %s in %.1f s (%,.0f a second). Open %s",
            counted(newFrames(), "frame"),
            separateSeconds,
            newFrames() / separateSeconds,
            out.path(OutputFolder.REPORT)));
    return lines;
  }

  private String line(RecordedStream stream) {
    StreamCounts counts = findings.counts().get(stream.position());
    long changes = counts.count(Event.Kind.SCENE_CHANGE);
    long stopped = counts.count(Event.Kind.STOPPED);
    MaskScore score = counts.tally().score();
    return "%s: %s, %s%s%s%s"
        .formatted(
            stream.name(),
            counted(counts.tally().frames(), "frame"),
            counted(counts.count(Event.Kind.ACTIVITY), "activity event"),
            changes == 0 ? "" : ", " + counted(changes, "scene change"),
            stopped == 0 ? "" : ", " + counted(stopped, "stopped thing"),
            score.frames() == 0 ? "" : "; " + ScoreJob.describe(score));
  }

  private Map<String, Object> summary() {
    Map<String, Object> used =
        SettingsSummary.of(settings.separator().withTracker(settings.method()));
    used.put("causal", settings.causal());
    used.put(
        "write",
        settings.products().stream().sorted().map(p -> p.name().toLowerCase(Locale.ROOT)).toList());
    used.put("strict", settings.strict());
    used.put("fps", settings.imageRate() > 0 ? settings.imageRate() : null);
    ClockSettings clock = settings.clock();
    used.put("range", clock.bounds().isEmpty() ? null : clock.rangeWords());
    used.put("quick", settings.quick());
    used.put("kernels", Simd.enabled() ? "vector" : "scalar");

    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("command", settings.scan() ? "scan" : "separate");
    summary.put("settings", used);
    summary.put("frames", frames());
    summary.put("skipped_frames", tallies().mapToLong(Tally::skippedFrames).sum());
    List<RecordedStream> streams = footage.streams();
    List<Recording> owners = new ArrayList<>();
    footage.recordings().forEach(it -> owners.addAll(Collections.nCopies(it.streams().size(), it)));
    summary.put(
        "streams", new LazyList<>(streams.size(), i -> stream(owners.get(i), streams.get(i))));
    summary.put("skipped", skipped());
    if (!scores().isEmpty()) {
      summary.put("mean_f", meanF());
    }
    Map<String, Object> timings = new LinkedHashMap<>();
    timings.put("start_seconds", startSeconds);
    timings.put("separate_seconds", separateSeconds);
    timings.put("frames_per_second", newFrames() / separateSeconds);
    timings.put("kept_frames", keptFrames);
    summary.put("timings", timings);
    new FootageSummary(footage).addTo(summary);
    if (settings.quick()) {
      summary.put("undecoded_frames", undecoded().frames());
      summary.put("longest_undecoded_seconds", undecoded().longestSeconds());
    }
    return summary;
  }

  private Map<String, Object> stream(Recording recording, RecordedStream recorded) {
    StreamCounts counts = findings.counts().get(recorded.position());
    Map<String, Object> stream = new LinkedHashMap<>();
    stream.put("name", recorded.name());
    stream.put("source", recorded.path());
    stream.put("width", recorded.width());
    stream.put("height", recorded.height());
    stream.put("frames", counts.tally().frames());
    stream.put("skipped_frames", counts.tally().skippedFrames());
    stream.put("activity_events", counts.count(Event.Kind.ACTIVITY));
    stream.put("scene_changes", counts.count(Event.Kind.SCENE_CHANGE));
    MaskScore score = counts.tally().score();
    if (score.frames() > 0) {
      Map<String, Object> scored = new LinkedHashMap<>();
      scored.put("f", score.f());
      scored.put("precision", score.precision());
      scored.put("recall", score.recall());
      scored.put("frames", score.frames());
      scored.put("foreground_pixels", score.foregroundPixels());
      scored.put("scored_pixels", score.scoredPixels());
      stream.put("score", scored);
    }
    FootageSummary.addTimes(recording.timeline(recorded), stream);
    return stream;
  }

  private Stream<Tally> tallies() {
    return findings.counts().stream().map(StreamCounts::tally);
  }

  private Undecoded undecoded() {
    return tallies().map(Tally::undecoded).reduce(Undecoded.NONE, Undecoded::plus);
  }

  private Optional<String> quickWarning() {
    return settings.quick() ? Optional.of(undecoded().warning(frames())) : Optional.empty();
  }

  private long frames() {
    return tallies().mapToLong(Tally::frames).sum();
  }

  /** Those that this run went through, readable or not if it kept others. */
  private long newFrames() {
    return keptFrames == 0
        ? frames()
        : footage.recordings().stream().mapToLong(Recording::frames).sum() - keptFrames;
  }

  private List<Skipped> skipped() {
    List<Skipped> skipped = new ArrayList<>(footage.skipped());
    tallies().forEach(tally -> skipped.addAll(tally.skipped()));
    skipped.addAll(failedClips);
    return skipped;
  }

  private List<MaskScore> scores() {
    return tallies().map(Tally::score).filter(score -> score.frames() > 0).toList();
  }

  private double meanF() {
    return scores().stream().mapToDouble(MaskScore::f).average().orElseThrow();
  }

  private static String counted(long count, String thing) {
    return String.format(Locale.ROOT, "%d %s%s", count, thing, count == 1 ? "" : "s");
  }
}
