package sparkrpca.jobs.separate;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.report.EventsCsv;
import sparkrpca.report.ReportedStream;
import sparkrpca.report.VideoReport;

/** The events file and the review page of an archive job. */
final class ArchiveReport {
  private final OutputFolder out;
  private final List<ReportedStream> streams = new ArrayList<>();

  /**
   * The results are in the order of the streams.
   *
   * @param clips those that were written, as paths within the output folder
   */
  ArchiveReport(
      OutputFolder out, List<Recording> recordings, List<ClipResult> results, Set<String> clips) {
    this.out = out;
    for (Recording recording : recordings) {
      for (RecordedStream stream : recording.streams()) {
        ClipResult result = results.get(stream.position());
        CameraFiles files = new CameraFiles(out, stream.name());
        streams.add(
            new ReportedStream(
                recording.streams().size() == 1 ? stream.name() : recording.stream(),
                stream.name(),
                result.digest(),
                () -> new WorkFiles(out).withDetails(stream.position(), result.digest()),
                recording.timeline().knownZone(),
                recorded(recording.timeline(stream)),
                result.score(),
                event -> clips.contains(files.clip(event)) ? files.clip(event) : ""));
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
                file.write(EventsCsv.lines(stream));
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
