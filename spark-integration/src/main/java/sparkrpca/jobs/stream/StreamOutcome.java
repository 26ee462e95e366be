package sparkrpca.jobs.stream;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.SettingsSummary;
import sparkrpca.jobs.stream.camera.CameraNames;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.ReportedStream;
import sparkrpca.report.VideoReport;
import sparkrpca.streaming.order.Verdict;

/** A stream's totals over all its runs, as its events file, report, summary and closing lines. */
record StreamOutcome(
    OutputFolder out,
    StreamSource source,
    StreamSettings settings,
    StreamLedger ledger,
    StreamPace pace) {

  int cameras() {
    synchronized (ledger) {
      return ledger.cameras().size();
    }
  }

  /** Writes the events and the report as they stand. The query goes on meanwhile. */
  void publish() {
    List<Iterator<byte[]>> events = new ArrayList<>();
    List<ReportedStream> streams = new ArrayList<>();
    List<String> reasons;
    long frames;
    synchronized (ledger) {
      for (CameraTotals camera : ledger.cameras().values()) {
        events.add(camera.lines(out));
        streams.add(camera.latest(out));
      }
      reasons = ledger.skipped().stream().map(Skipped::reason).toList();
      frames = ledger.count(Verdict.ANSWERED);
    }
    out.storage().write(out.path(EventsCsv.NAME), file -> writeEvents(events, file));
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Method", settings.separator().tracker().method() + ", streaming");
    facts.put("Streams", String.format(Locale.ROOT, "%,d", streams.size()));
    facts.put("Frames", String.format(Locale.ROOT, "%,d", frames));
    long shown = streams.stream().mapToLong(ReportedStream::frames).sum();
    if (shown < frames) {
      facts.put("Latest frames shown", String.format(Locale.ROOT, "%,d", shown));
    }
    out.storage()
        .write(
            out.path(OutputFolder.REPORT),
            new VideoReport(
                    streams,
                    facts,
                    reasons,
                    List.of(),
                    "",
                    (stream, frame) -> new CameraFiles(out, stream.folder()).readThumbnail(frame))
                .render());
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

  private static void writeEvents(List<Iterator<byte[]>> cameras, OutputStream file)
      throws IOException {
    file.write(EventsCsv.header());
    for (Iterator<byte[]> chapters : cameras) {
      while (chapters.hasNext()) {
        file.write(chapters.next());
      }
    }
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

  private Map<String, Object> stream(String name, CameraTotals camera) {
    Map<String, Object> stream = new LinkedHashMap<>();
    stream.put("name", name);
    stream.put("folder", CameraNames.files(out, name).stream());
    putCounts(stream, camera::count);
    stream.put("activity_events", camera.activityCount());
    stream.put("scene_changes", camera.sceneChangeCount());
    return stream;
  }

  private static void putCounts(Map<String, Object> into, ToLongFunction<Verdict> count) {
    into.put("frames", count.applyAsLong(Verdict.ANSWERED));
    into.put("skipped_frames", count.applyAsLong(Verdict.INVALID));
    into.put("late_frames", count.applyAsLong(Verdict.LATE));
    into.put("duplicate_frames", count.applyAsLong(Verdict.DUPLICATE));
  }
}
