package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.events.Event;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Findings;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.TrackPoint;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.tasks.JavaSerialized;

/**
 * Finds one recording's events. A single tracker reads the blobs that all its stretches left, so
 * tracks run on through the cuts, and no event depends on where they fall. Blobs are few beside
 * pixels, so this takes a small share of the job's time. An event is cut only where it passes from
 * one stream to the next.
 *
 * @param recording its position
 */
record EventTask(
    WorkFiles work, int holdFrames, int recording, Timeline timeline, List<Separated> streams)
    implements Serializable {

  /** Rows in a file of the tracks table. */
  private static final int PART_ROWS = 200_000;

  private static final int TASKS_PER_CORE = 8;

  /** What was ignored fades, so it is noted this often. */
  private static final int IGNORED_EVERY_FRAMES = 500;

  /**
   * A stream whose masks are done.
   *
   * @param frames how many could be read
   * @param thumbnails the frames that have one, in its own numbering
   */
  record Separated(RecordedStream stream, long frames, NavigableSet<Long> thumbnails)
      implements Serializable {}

  /** Runs a task for each recording, and adds the events to the results of its streams. */
  static void runAll(
      JavaSparkContext spark,
      List<Recording> recordings,
      WorkFiles work,
      int holdFrames,
      Map<Integer, ClipResult> results) {
    List<JavaSerialized<EventTask>> tasks =
        recordings.stream()
            .map(recording -> new JavaSerialized<>(of(recording, work, holdFrames, results)))
            .toList();
    spark
        .parallelize(tasks, Math.min(tasks.size(), TASKS_PER_CORE * spark.defaultParallelism()))
        .map(task -> new JavaSerialized<>(new HashMap<>(task.open().run())))
        .collect()
        .forEach(
            found ->
                found
                    .open()
                    .forEach(
                        (position, events) ->
                            resultAt(results, position).digest().addEvents(events)));
  }

  static EventTask of(
      Recording recording, WorkFiles work, int holdFrames, Map<Integer, ClipResult> results) {
    List<Separated> streams = new ArrayList<>();
    for (RecordedStream stream : recording.streams()) {
      ClipResult result = resultAt(results, stream.position());
      streams.add(new Separated(stream, result.digest().frames(), result.thumbnails()));
    }
    return new EventTask(work, holdFrames, recording.position(), recording.timeline(), streams);
  }

  private static ClipResult resultAt(Map<Integer, ClipResult> results, int position) {
    return Objects.requireNonNull(results.get(position));
  }

  /** The events of each stream, by its position. */
  Map<Integer, List<Event>> run() {
    return new Run().finish();
  }

  /** A stream, and what has been found in it so far. */
  private static final class Leg {
    final Separated separated;
    final RecordedStream stream;
    final List<Event> events = new ArrayList<>();
    @Nullable StreamDigest places;
    @Nullable Stamp first;
    @Nullable Stamp last;

    Leg(Separated separated) {
      this.separated = separated;
      stream = separated.stream;
    }

    StreamDigest places() {
      places = places == null ? new StreamDigest(stream.name(), 1, 1) : places;
      return places;
    }

    double own(double time) {
      return Objects.requireNonNull(stream.time(time));
    }

    Stamp own(Stamp at) {
      return new Stamp(
          stream.frame(at.frame()), own(at.time()), at.clock(), at.file(), at.fileTime());
    }

    /** Adds the part of an event that lies in this stream. */
    void add(Event event) {
      if (first == null || last == null) {
        return;
      }
      Stamp from = own(event.first().frame() >= first.frame() ? event.first() : first);
      Stamp to = own(event.last().frame() <= last.frame() ? event.last() : last);
      events.add(event.during(from, to, thumbnailNear(stream.frame(event.peak()), from, to)));
    }

    /** Stretches take thumbnails of what they see, which near a cut is not quite the event. */
    private long thumbnailNear(long peak, Stamp from, Stamp to) {
      return separated.thumbnails.subSet(from.frame(), true, to.frame(), true).stream()
          .min(Comparator.comparingLong(frame -> Math.abs(frame - peak)))
          .orElse(Event.NO_PEAK);
    }
  }

  private final class Run {
    private final EventTracker tracker = new EventTracker(holdFrames);

    /** By the recording's number for their first frames. */
    private final NavigableMap<Long, Leg> legs = new TreeMap<>();

    private final List<TracksParquet.Line> lines = new ArrayList<>();
    private int parts;
    private long frames;

    Map<Integer, List<Event>> finish() {
      streams.forEach(separated -> legs.put(separated.stream.first(), new Leg(separated)));
      new BlobLog(work, recording).replay(timeline, this::next);
      if (frames != streams.stream().mapToLong(Separated::frames).sum()) {
        throw new InputException(
            work.out().root()
                + " lacks files that tasks wrote there; on a cluster, give --out a folder that all machines share");
      }
      tracker.finish();
      keep(tracker.take());
      // Even a job with no track leaves a table to read.
      if (!lines.isEmpty() || (recording == 0 && parts == 0)) {
        writeLines();
      }
      Map<Integer, List<Event>> events = new HashMap<>();
      for (Leg leg : legs.values()) {
        events.put(leg.stream.position(), leg.events);
        if (leg.places != null) {
          work.writeDetails(leg.stream.position(), WorkFiles.Details.PLACES, leg.places);
        }
      }
      return events;
    }

    private void next(Observation frame) {
      Leg leg = legAt(frame.stamp().frame());
      leg.first = leg.first == null ? frame.stamp() : leg.first;
      leg.last = frame.stamp();
      tracker.next(frame);
      keep(tracker.take());
      if (++frames % IGNORED_EVERY_FRAMES == 0 || frame.stamp().frame() == leg.stream.end() - 1) {
        Feed.stopIfKilled();
        leg.places().places().ignore(tracker.ignored());
      }
    }

    private void keep(Findings found) {
      for (Event event : found.events()) {
        long from = legAt(event.first().frame()).stream.first();
        legs.subMap(from, true, event.last().frame(), true).values().forEach(leg -> leg.add(event));
      }
      for (Sighting sighting : found.sightings()) {
        TrackPoint point = sighting.point();
        Leg leg = legAt(point.frame());
        TrackPoint own =
            new TrackPoint(
                point.track(), leg.stream.frame(point.frame()), leg.own(point.time()), point.box());
        lines.add(new TracksParquet.Line(leg.stream.name(), new Sighting(sighting.event(), own)));
      }
      for (Sighting sighting : found.moving()) {
        legAt(sighting.point().frame())
            .places()
            .places()
            .visit(tracker.picture(), sighting.point().box());
      }
      if (lines.size() >= PART_ROWS) {
        writeLines();
      }
    }

    private Leg legAt(long frame) {
      return legs.floorEntry(frame).getValue();
    }

    private void writeLines() {
      TracksParquet.write(
          work.out(), String.format(Locale.ROOT, "%05d-%05d", recording, parts++), lines);
      lines.clear();
    }
  }
}
