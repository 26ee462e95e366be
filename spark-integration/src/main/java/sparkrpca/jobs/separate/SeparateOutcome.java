package sparkrpca.jobs.separate;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import sparkrpca.datasets.MaskScore;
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
import sparkrpca.jobs.clips.ClipJob;
import sparkrpca.linalg.Simd;
import sparkrpca.report.digest.StreamDigest;

/**
 * A finished archive job, as its events file, report, summary and closing lines.
 *
 * @param results in the order of the streams
 */
record SeparateOutcome(
    SeparateSettings settings,
    Footage footage,
    List<ClipResult> results,
    ClipJob.Outcome clips,
    double startSeconds,
    double separateSeconds) {

  /** Streams and skipped files past this many are left to the summary. */
  private static final int MOST_LINES = 20;

  void write(OutputFolder out) {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Method", settings.method().method() + (settings.causal() ? ", causal" : ""));
    facts.put("Streams", String.format(Locale.ROOT, "%,d", results.size()));
    facts.put("Frames", String.format(Locale.ROOT, "%,d", frames()));
    facts.put("Separated in", String.format(Locale.ROOT, "%,.1f s", separateSeconds));
    List<String> reasons = skipped().stream().map(Skipped::reason).toList();
    List<String> notes = new ArrayList<>(footage.notes());
    footage.passedOver().forEach(file -> notes.add("Passed over: " + file));
    new ArchiveReport(out, footage.recordings(), results, clips.written())
        .write(
            facts,
            reasons,
            notes,
            settings.products().contains(Product.OVERLAY) ? CameraFiles.OVERLAY : "");
    out.finish(summary());
    new WorkFiles(out).delete();
  }

  List<String> describe(OutputFolder out) {
    List<String> lines = new FootageSummary(footage).lines(settings.scan());
    for (ClipResult result : results.subList(0, Math.min(MOST_LINES, results.size()))) {
      StreamDigest digest = result.digest();
      lines.add(
          "%s: %s, %s%s%s%s"
              .formatted(
                  digest.stream(),
                  counted(digest.frames(), "frame"),
                  counted(digest.activityCount(), "activity event"),
                  digest.sceneChangeCount() == 0
                      ? ""
                      : ", " + counted(digest.sceneChangeCount(), "scene change"),
                  digest.stoppedCount() == 0
                      ? ""
                      : ", " + counted(digest.stoppedCount(), "stopped thing"),
                  result.score().frames() == 0 ? "" : "; " + ScoreJob.describe(result.score())));
    }
    skipped().stream().limit(MOST_LINES).forEach(file -> lines.add("Skipped: " + file.reason()));
    if (results.size() > MOST_LINES || skipped().size() > MOST_LINES) {
      lines.add("... and more; " + OutputFolder.SUMMARY + " has the rest");
    }
    if (scores().size() > 1) {
      lines.add(
          String.format(Locale.ROOT, "Mean F %.4f over %d streams", meanF(), scores().size()));
    }
    lines.add(
        String.format(
            Locale.ROOT,
            "Separated %s in %.1f s (%,.0f a second). Open %s",
            counted(frames(), "frame"),
            separateSeconds,
            frames() / separateSeconds,
            out.path(OutputFolder.REPORT)));
    return lines;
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
    used.put("kernels", Simd.enabled() ? "vector" : "scalar");

    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("command", settings.scan() ? "scan" : "separate");
    summary.put("settings", used);
    summary.put("frames", frames());
    summary.put("skipped_frames", results.stream().mapToLong(ClipResult::skippedFrames).sum());
    List<Map<String, Object>> streams = new ArrayList<>();
    for (Recording recording : footage.recordings()) {
      for (RecordedStream recorded : recording.streams()) {
        Map<String, Object> stream = stream(recorded, results.get(recorded.position()));
        FootageSummary.addTimes(recording.timeline(recorded), stream);
        streams.add(stream);
      }
    }
    summary.put("streams", streams);
    summary.put("skipped", skipped());
    if (!scores().isEmpty()) {
      summary.put("mean_f", meanF());
    }
    Map<String, Object> timings = new LinkedHashMap<>();
    timings.put("start_seconds", startSeconds);
    timings.put("separate_seconds", separateSeconds);
    timings.put("frames_per_second", frames() / separateSeconds);
    summary.put("timings", timings);
    new FootageSummary(footage).addTo(summary);
    return summary;
  }

  private static Map<String, Object> stream(RecordedStream recorded, ClipResult result) {
    Map<String, Object> stream = new LinkedHashMap<>();
    stream.put("name", recorded.name());
    stream.put("source", recorded.path());
    stream.put("width", recorded.width());
    stream.put("height", recorded.height());
    stream.put("frames", result.digest().frames());
    stream.put("skipped_frames", result.skippedFrames());
    stream.put("activity_events", result.digest().activityCount());
    stream.put("scene_changes", result.digest().sceneChangeCount());
    MaskScore score = result.score();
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
    return stream;
  }

  private long frames() {
    return results.stream().mapToLong(result -> result.digest().frames()).sum();
  }

  private List<Skipped> skipped() {
    List<Skipped> skipped = new ArrayList<>(footage.skipped());
    results.forEach(result -> skipped.addAll(result.skipped()));
    skipped.addAll(clips.failed());
    return skipped;
  }

  private Map<String, MaskScore> scores() {
    Map<String, MaskScore> scores = new LinkedHashMap<>();
    results.stream()
        .filter(r -> r.score().frames() > 0)
        .forEach(r -> scores.put(r.digest().stream(), r.score()));
    return scores;
  }

  private double meanF() {
    return scores().values().stream().mapToDouble(MaskScore::f).average().orElseThrow();
  }

  private static String counted(long count, String thing) {
    return String.format(Locale.ROOT, "%d %s%s", count, thing, count == 1 ? "" : "s");
  }
}
