package sparkrpca.jobs.separate.findings;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.jobs.separate.stretches.StretchKeys;
import sparkrpca.jobs.separate.stretches.StretchResult;
import sparkrpca.report.VideoReport;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.tasks.Waves;

/**
 * A job's events and counts. The counts are on the driver; events are read from the ledger a page
 * at a time, and pictures are fetched only for the streams that the report shows.
 */
@Internal
public final class StoredFindings {
  // What finding events takes, more or less.
  private static final double RECORDING_MILLIS = 20;
  private static final double FRAMES_A_MILLI = 100;

  /** What reading a stretch's result takes. */
  private static final double STRETCH_MILLIS = 20;

  private record Step(long key, @Nullable EventTask unlessDone) implements Serializable {}

  private record Wanted(RecordedStream stream, long events, long[] stretches)
      implements Serializable {}

  private final OutputFolder out;
  private final List<StretchKeys> stretches;

  /** The key of each recording's step. */
  private final long[] keys;

  /** By the position of the stream, as is the next. */
  private final List<StreamCounts> counts = new ArrayList<>();

  /** How many of its recording's events come before a stream's. */
  private final List<Long> offsets = new ArrayList<>();

  private String heldPage = "";
  private List<Event> held = List.of();

  private StoredFindings(OutputFolder out, List<StretchKeys> stretches) {
    this.out = out;
    this.stretches = stretches;
    keys = new long[stretches.size()];
  }

  /** Runs an {@link EventTask} for each recording that is new or has changed. */
  public static StoredFindings find(
      JavaSparkContext spark,
      OutputFolder out,
      List<Recording> recordings,
      List<StretchKeys> stretches,
      int holdFrames) {
    StoredFindings found = new StoredFindings(out, stretches);
    Arrays.setAll(found.keys, i -> found.taskOf(recordings.get(i)).key());
    LongPredicate done =
        EventTask.ledger(out).keepOnly(spark, plan -> Arrays.stream(found.keys).forEach(plan));
    Waves<Step, EventTask.Counts> waves =
        Waves.ofEach(
            spark,
            step ->
                step.unlessDone == null
                    ? EventTask.read(out, step.key)
                    : step.unlessDone.run(out, holdFrames),
            found::add);
    for (Recording recording : recordings) {
      long key = found.keys[recording.position()];
      waves.add(
          new Step(key, done.test(key) ? null : found.taskOf(recording)),
          RECORDING_MILLIS + (done.test(key) ? 0 : recording.frames() / FRAMES_A_MILLI));
    }
    waves.finish();
    return found;
  }

  /** In the order of the streams. */
  public List<StreamCounts> counts() {
    return counts;
  }

  /** A stream's events in order. Going through the streams in order reads each page once. */
  public Stream<Event> events(Recording recording, RecordedStream stream) {
    long key = keys[recording.position()];
    long first = offsets.get(stream.position());
    return LongStream.range(first, first + counts.get(stream.position()).allEvents())
        .mapToObj(number -> event(key, number));
  }

  /** The timelines, pictures and places of the streams that the report details, by position. */
  public Map<Integer, StreamDigest> details(JavaSparkContext spark, List<Recording> recordings) {
    Set<Integer> shown =
        VideoReport.detailed(counts.size(), at -> counts.get(at).count(Event.Kind.ACTIVITY));
    List<Wanted> wanted = new ArrayList<>();
    for (Recording recording : recordings) {
      int at = recording.position();
      recording.streams().stream()
          .filter(stream -> shown.contains(stream.position()))
          .forEach(
              stream -> wanted.add(new Wanted(stream, keys[at], stretches.get(at).of(stream))));
    }
    OutputFolder folder = out;
    int streams = counts.size();
    Map<Integer, StreamDigest> details = new HashMap<>();
    Waves<Wanted, StreamDigest> waves =
        new Waves<>(
            spark,
            some -> details(folder, some, streams),
            digest -> details.put(wanted.get(details.size()).stream.position(), digest));
    wanted.forEach(one -> waves.add(one, STRETCH_MILLIS * one.stretches.length));
    waves.finish();
    return details;
  }

  private static List<StreamDigest> details(OutputFolder out, List<Wanted> wanted, int streams) {
    List<StreamDigest> digests = new ArrayList<>();
    Ledger ledger = EventTask.ledger(out);
    // Short streams share a stretch.
    StretchResult last = null;
    for (Wanted one : wanted) {
      StreamDigest whole = new StreamDigest(one.stream.name(), streams, one.stream.frames());
      for (long key : one.stretches) {
        last = last != null && last.key() == key ? last : StretchResult.read(out, key);
        last.shareOf(one.stream).ifPresent(share -> whole.addDetails(share.digest()));
      }
      String places = EventTask.places(one.stream);
      if (out.storage().stat(ledger.part(one.events, places)).isPresent()) {
        whole.addDetails(StreamDigest.restore(ledger.readPart(one.events, places)));
      }
      digests.add(whole);
    }
    return digests;
  }

  private EventTask taskOf(Recording recording) {
    return new EventTask(
        recording.stream(),
        recording.timeline(),
        recording.streams(),
        stretches.get(recording.position()).keys(),
        recording.position() == 0);
  }

  private void add(EventTask.Counts recording) {
    long before = 0;
    for (StreamCounts stream : recording.streams()) {
      counts.add(stream);
      offsets.add(before);
      before += stream.allEvents();
    }
  }

  private Event event(long key, long number) {
    String page = EventTask.page(number / EventTask.PAGE_EVENTS);
    if (!heldPage.equals(key + page)) {
      held = EventTask.ledger(out).readPart(key, page).getList("events", Event::restore);
      heldPage = key + page;
    }
    return held.get((int) (number % EventTask.PAGE_EVENTS));
  }
}
