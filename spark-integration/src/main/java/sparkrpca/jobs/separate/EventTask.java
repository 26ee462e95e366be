package sparkrpca.jobs.separate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.InputException;
import sparkrpca.archive.RecordingEvents;
import sparkrpca.events.Event;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.report.digest.Places;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.tasks.JavaSerialized;

/**
 * Finds one recording's events in the blobs that its stretches left, and writes its tracks.
 *
 * @param recording its position
 */
record EventTask(
    WorkFiles work, int holdFrames, int recording, Timeline timeline, List<Separated> streams)
    implements Serializable {

  /** Rows in a file of the tracks table. */
  private static final int PART_ROWS = 200_000;

  private static final int TASKS_PER_CORE = 8;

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

  private final class Run implements RecordingEvents.Sink {
    private final Map<Integer, NavigableSet<Long>> thumbnails = new HashMap<>();
    private final Map<Integer, List<Event>> events = new HashMap<>();
    private final Map<Integer, StreamDigest> places = new HashMap<>();
    private final List<TracksParquet.Line> lines = new ArrayList<>();
    private int parts;

    Map<Integer, List<Event>> finish() {
      for (Separated separated : streams) {
        thumbnails.put(separated.stream.position(), separated.thumbnails);
        events.put(separated.stream.position(), new ArrayList<>());
      }
      RecordingEvents finder =
          new RecordingEvents(streams.stream().map(Separated::stream).toList(), holdFrames, this);
      new BlobLog(work, recording).replay(timeline, finder::next);
      if (finder.frames() != streams.stream().mapToLong(Separated::frames).sum()) {
        throw new InputException(
            work.out().root()
                + " lacks files that tasks wrote there; on a cluster, give --out a folder that all machines share");
      }
      finder.finish();
      // Even a job with no track leaves a table to read.
      if (!lines.isEmpty() || (recording == 0 && parts == 0)) {
        writeLines();
      }
      places.forEach((stream, found) -> work.writeDetails(stream, WorkFiles.Details.PLACES, found));
      return events;
    }

    /** Stretches take thumbnails of what they see, which near a cut is not quite the event. */
    @Override
    public void event(RecordedStream stream, Event event) {
      long thumbnail =
          Objects.requireNonNull(thumbnails.get(stream.position()))
              .subSet(event.first().frame(), true, event.last().frame(), true)
              .stream()
              .min(Comparator.comparingLong(frame -> Math.abs(frame - event.peak())))
              .orElse(Event.NO_PEAK);
      Objects.requireNonNull(events.get(stream.position()))
          .add(event.during(event.first(), event.last(), thumbnail));
    }

    @Override
    public void sighting(RecordedStream stream, Sighting sighting) {
      lines.add(new TracksParquet.Line(stream.name(), sighting));
      if (lines.size() >= PART_ROWS) {
        writeLines();
      }
    }

    @Override
    public void visited(RecordedStream stream, Picture picture, Box box) {
      placesOf(stream).visit(picture, box);
    }

    @Override
    public void ignored(RecordedStream stream, BitSet cells) {
      placesOf(stream).ignore(cells);
    }

    private Places placesOf(RecordedStream stream) {
      return places
          .computeIfAbsent(stream.position(), position -> new StreamDigest(stream.name(), 1, 1))
          .places();
    }

    private void writeLines() {
      TracksParquet.write(
          work.out(), String.format(Locale.ROOT, "%05d-%05d", recording, parts++), lines);
      lines.clear();
    }
  }
}
