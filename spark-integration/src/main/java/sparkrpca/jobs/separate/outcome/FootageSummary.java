package sparkrpca.jobs.separate.outcome;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import sparkrpca.frames.recordings.ClockSource;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.report.LazyList;
import sparkrpca.storage.Storage;

/** Tells the user how the files were understood: which were joined, their times, and the gaps. */
record FootageSummary(Footage footage) {

  /** Lines of one kind past this many are left to the summary. */
  private static final int MOST_LINES = 10;

  /** Adds to {@code summary.json}. */
  void addTo(Map<String, Object> summary) {
    List<Recording> recordings = footage.recordings();
    summary.put("recordings", new LazyList<>(recordings.size(), i -> describe(recordings.get(i))));
    summary.put("passed_over", footage.passedOver());
    summary.put("notes", footage.notes());
  }

  /** Adds a stream's wall-clock times to its entry. */
  static void addTimes(Timeline timeline, Map<String, Object> entry) {
    entry.put("time_source", timeline.source().name().toLowerCase(Locale.ROOT));
    entry.put("timezone", timeline.knownZone() == null ? null : nameOf(timeline.zone()));
    entry.put("start", timeline.start() == null ? null : timeline.iso(timeline.start()));
    entry.put("end", timeline.end() == null ? null : timeline.iso(timeline.end()));
  }

  /** The closing lines. */
  List<String> lines(boolean evenIfUndated) {
    List<String> lines = new ArrayList<>();
    addSome(
        footage.recordings().stream()
            .filter(
                it ->
                    evenIfUndated
                        || it.parts().size() > 1
                        || it.timeline().source() != ClockSource.NONE)
            .map(FootageSummary::headline),
        lines);
    addSome(footage.recordings().stream().flatMap(FootageSummary::breaks), lines);
    addSome(footage.notes().stream().map(note -> "Note: " + note), lines);
    addSome(footage.passedOver().stream().map(file -> "Passed over: " + file), lines);
    return lines;
  }

  private static void addSome(Stream<String> all, List<String> lines) {
    List<String> some = all.toList();
    lines.addAll(some.subList(0, Math.min(MOST_LINES, some.size())));
    if (some.size() > MOST_LINES) {
      lines.add("... and " + (some.size() - MOST_LINES) + " more in " + OutputFolder.SUMMARY);
    }
  }

  private static String headline(Recording recording) {
    Timeline timeline = recording.timeline();
    int files = timeline.segments().size();
    String times =
        timeline.source() == ClockSource.NONE
            ? "no wall-clock time (--start-time gives one)"
            : "%s to %s, times from %s"
                .formatted(
                    timeline.iso(timeline.start()),
                    timeline.iso(timeline.end()),
                    timeline.source().words());
    return "Recording %s: %s file%s, %s"
        .formatted(recording.stream(), files, files == 1 ? "" : "s", times);
  }

  private static Stream<String> breaks(Recording recording) {
    Timeline timeline = recording.timeline();
    return timeline.breaks().stream()
        .map(
            one ->
                String.format(
                    Locale.ROOT,
                    "%s in %s: %.1f s from %s, before %s",
                    one.seconds() > 0 ? "Gap" : "Overlap",
                    recording.stream(),
                    Math.abs(one.seconds()),
                    timeline.iso(one.seconds() > 0 ? one.ended() : one.resumed()),
                    Storage.name(one.after())));
  }

  private static Map<String, Object> describe(Recording recording) {
    Timeline timeline = recording.timeline();
    Map<String, Object> entry = new LinkedHashMap<>();
    entry.put("name", recording.stream());
    entry.put("streams", recording.streams().stream().map(RecordedStream::name).toList());
    entry.put("files", recording.parts().stream().map(part -> part.clip().path()).toList());
    addTimes(timeline, entry);
    for (boolean gap : new boolean[] {true, false}) {
      List<Timeline.Break> breaks =
          timeline.breaks().stream().filter(one -> (one.seconds() > 0) == gap).toList();
      entry.put(
          gap ? "gaps" : "overlaps",
          new LazyList<>(breaks.size(), i -> describe(timeline, breaks.get(i))));
    }
    return entry;
  }

  private static Map<String, Object> describe(Timeline timeline, Timeline.Break one) {
    boolean gap = one.seconds() > 0;
    Map<String, Object> told = new LinkedHashMap<>();
    told.put("start", timeline.iso(gap ? one.ended() : one.resumed()));
    told.put("end", timeline.iso(gap ? one.resumed() : one.ended()));
    told.put("seconds", Math.abs(one.seconds()));
    told.put("files", List.of(one.before(), one.after()));
    return told;
  }

  private static String nameOf(ZoneId zone) {
    return zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId();
  }
}
