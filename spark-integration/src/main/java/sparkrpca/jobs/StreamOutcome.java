package sparkrpca.jobs;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import sparkrpca.frames.Skipped;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.StreamDigest;
import sparkrpca.report.VideoReport;
import sparkrpca.streaming.Verdict;

/** A stream's totals over all its runs, as its events file, report, summary and closing lines. */
record StreamOutcome(
    OutputFolder out,
    StreamSource source,
    StreamSettings settings,
    StreamLedger ledger,
    StreamPace pace) {

  /** Writes the events and the report as they stand. */
  void publish() {
    synchronized (ledger) {
      List<StreamDigest> digests =
          ledger.cameras().values().stream().map(StreamLedger.Camera::digest).toList();
      out.storage().write(out.path(EventsCsv.NAME), file -> EventsCsv.write(digests, file));
      Map<String, String> facts = new LinkedHashMap<>();
      facts.put("Method", settings.separator().tracker().method() + ", streaming");
      facts.put("Streams", String.format(Locale.ROOT, "%,d", digests.size()));
      facts.put("Frames", String.format(Locale.ROOT, "%,d", ledger.count(Verdict.ANSWERED)));
      List<String> reasons = ledger.skipped().stream().map(Skipped::reason).toList();
      out.storage()
          .write(
              out.path(OutputFolder.REPORT), VideoReport.render(digests, Map.of(), facts, reasons));
    }
  }

  /** Publishes, writes the summary that marks a clean stop, and returns the closing line. */
  String finish() {
    publish();
    out.finish(summary());
    return String.format(
        Locale.ROOT,
        "Separated %d frames in %.1f s (%,.0f a second); in all %d frames, with %d skipped, %d late and %d duplicate. Open %s",
        pace.frames(),
        pace.seconds(),
        pace.rate(),
        ledger.count(Verdict.ANSWERED),
        ledger.count(Verdict.INVALID),
        ledger.count(Verdict.LATE),
        ledger.count(Verdict.DUPLICATE),
        out.path(OutputFolder.REPORT));
  }

  private Map<String, Object> summary() {
    Map<String, Object> used = SettingsSummary.of(settings.separator());
    used.put("source", source.identity());
    used.put(
        "write",
        settings.products().stream().sorted().map(p -> p.name().toLowerCase(Locale.ROOT)).toList());
    used.put("strict", settings.strict());

    Map<String, Object> summary = new LinkedHashMap<>();
    summary.put("command", "stream");
    summary.put("settings", used);
    putCounts(summary, ledger::count);
    List<Map<String, Object>> streams = new ArrayList<>();
    ledger.cameras().forEach((name, camera) -> streams.add(stream(name, camera)));
    summary.put("streams", streams);
    summary.put("skipped", ledger.skipped());
    Map<String, Object> timings = new LinkedHashMap<>();
    timings.put("frames", pace.frames());
    timings.put("batches", pace.batches());
    timings.put("separate_seconds", pace.seconds());
    timings.put("frames_per_second", pace.rate());
    summary.put("timings", timings);
    return summary;
  }

  private Map<String, Object> stream(String name, StreamLedger.Camera camera) {
    Map<String, Object> stream = new LinkedHashMap<>();
    stream.put("name", name);
    stream.put("folder", CameraProcessor.files(out, name).stream());
    putCounts(stream, camera::count);
    stream.put("activity_events", camera.digest().activityCount());
    stream.put("scene_changes", camera.digest().sceneChangeCount());
    return stream;
  }

  private static void putCounts(Map<String, Object> into, ToLongFunction<Verdict> count) {
    into.put("frames", count.applyAsLong(Verdict.ANSWERED));
    into.put("skipped_frames", count.applyAsLong(Verdict.INVALID));
    into.put("late_frames", count.applyAsLong(Verdict.LATE));
    into.put("duplicate_frames", count.applyAsLong(Verdict.DUPLICATE));
  }
}
