package sparkrpca.jobs.separate.outcome;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.separate.findings.StoredFindings;
import sparkrpca.jobs.separate.findings.StreamCounts;
import sparkrpca.jobs.separate.stretches.OverlayTimes;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.ReportedStream;
import sparkrpca.report.VideoReport;
import sparkrpca.report.digest.StreamDigest;

/** The events file and the review page of an archive job. */
final class ArchiveReport {
  private final OutputFolder out;
  private final List<ReportedStream> streams = new ArrayList<>();

  /**
   * The report of these findings.
   *
   * @param details by the position of the stream, for those that the report details
   * @param isCut tells by its path within the output folder whether a clip was written
   */
  ArchiveReport(
      OutputFolder out,
      List<Recording> recordings,
      StoredFindings findings,
      Map<Integer, StreamDigest> details,
      Predicate<String> isCut) {
    this.out = out;
    for (Recording recording : recordings) {
      for (RecordedStream stream : recording.streams()) {
        StreamCounts counts = findings.counts().get(stream.position());
        CameraFiles files = new CameraFiles(out, stream.name());
        streams.add(
            new ReportedStream(
                recording.streams().size() == 1 ? stream.name() : recording.stream(),
                stream.name(),
                stream.name(),
                counts.tally().frames(),
                counts::count,
                () -> findings.events(recording, stream),
                () -> Objects.requireNonNull(details.get(stream.position())),
                recording.timeline().knownZone(),
                recorded(recording.timeline(stream)),
                counts.tally().score(),
                event -> isCut.test(files.clip(event)) ? files.clip(event) : "",
                new OverlayTimes(recording, stream)::at));
      }
    }
  }

  /** See {@link VideoReport} for the arguments. */
  void write(Map<String, String> facts, List<String> skipped, List<String> notes, String overlay) {
    out.storage()
        .write(
            out.path(EventsCsv.NAME),
            file -> {
              file.write(EventsCsv.header());
              for (ReportedStream stream : streams) {
                EventsCsv.write(stream, file);
              }
            });
    VideoReport report =
        new VideoReport(
            streams,
            facts,
            skipped,
            notes,
            overlay,
            (stream, frame) -> new CameraFiles(out, stream.folder()).readThumbnail(frame));
    out.storage().write(out.path(OutputFolder.REPORT), report.render());
  }

  /** A trail camera is on watch between its photographs, so only videos have gaps. */
  private static List<ReportedStream.Span> recorded(Timeline timeline) {
    List<Timeline.Segment> timed =
        timeline.segments().stream().filter(segment -> segment.clock() != null).toList();
    List<ReportedStream.Span> spans = new ArrayList<>();
    Instant start = timed.isEmpty() ? null : timed.get(0).clock();
    Instant lastStart = timed.isEmpty() ? null : timed.get(timed.size() - 1).clock();
    if (start == null || lastStart == null) {
      return spans;
    }
    for (Timeline.Break gap : timeline.breaks()) {
      spans.add(new ReportedStream.Span(start, gap.ended()));
      start = gap.resumed();
    }
    long lastMillis = Math.round(1000 * timed.get(timed.size() - 1).seconds());
    spans.add(new ReportedStream.Span(start, lastStart.plusMillis(lastMillis)));
    return spans;
  }
}
