package sparkrpca.jobs.separate.findings;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.RecordingEvents;
import sparkrpca.events.Event;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.TracksParquet;
import sparkrpca.jobs.resume.Footprint;
import sparkrpca.jobs.resume.Ledger;
import sparkrpca.jobs.separate.stretches.StretchResult;
import sparkrpca.jobs.separate.stretches.Tally;
import sparkrpca.report.VideoReport;
import sparkrpca.report.digest.Places;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.state.SavedState;
import sparkrpca.storage.Fingerprint;

/**
 * Finds one recording's events in the blobs that its stretches left, and writes its tracks. The
 * events go to the ledger in pages, and only their counts to the driver.
 *
 * @param stretches their keys, in order
 * @param first whether it is the job's first recording
 */
record EventTask(
    String name, Timeline timeline, List<RecordedStream> streams, long[] stretches, boolean first)
    implements Serializable {
  static final int PAGE_EVENTS = 2000;

  /** Rows in a file of the tracks table. */
  private static final int PART_ROWS = 200_000;

  /** The counts of each of a recording's streams. */
  record Counts(List<StreamCounts> streams) implements Serializable {}

  static Ledger ledger(OutputFolder out) {
    return new Ledger(out, "events");
  }

  static String page(long number) {
    return "page-" + number;
  }

  static String places(RecordedStream stream) {
    return "places-" + stream.first();
  }

  static Counts read(OutputFolder out, long key) {
    return new Counts(ledger(out).result(key).getList("streams", StreamCounts::restore));
  }

  long key() {
    Fingerprint print = new Fingerprint().add(first);
    Arrays.stream(stretches).forEach(print::add);
    return print.value();
  }

  Counts run(OutputFolder out, int holdFrames) {
    return new Run(out).finish(holdFrames);
  }

  /** What has been gathered of a stream. */
  private static final class Gathered {
    final NavigableSet<Long> thumbnails = new TreeSet<>();
    final List<Event> events = new ArrayList<>();
    Tally tally = Tally.NONE;
    @Nullable StreamDigest places;

    StreamCounts counts() {
      return new StreamCounts(
          tally,
          Arrays.stream(Event.Kind.values())
              .mapToLong(kind -> events.stream().filter(event -> event.kind() == kind).count())
              .toArray());
    }

    /** Stretches take thumbnails of what they see, which near a cut is not quite the event. */
    Event withThumbnail(Event event) {
      long thumbnail =
          thumbnails.subSet(event.first().frame(), true, event.last().frame(), true).stream()
              .min(Comparator.comparingLong(frame -> Math.abs(frame - event.peak())))
              .orElse(Event.NO_PEAK);
      return event.during(event.first(), event.last(), thumbnail);
    }
  }

  private final class Run implements RecordingEvents.Sink {
    private final OutputFolder out;
    private final Ledger ledger;
    private final long key = key();
    private final String tableName = Fingerprint.name(Fingerprint.of(name)) + "-";

    /** By the recording's number for the stream's first frame. */
    private final Map<Long, Gathered> gathered = new HashMap<>();

    private final List<TracksParquet.Line> lines = new ArrayList<>();
    private int parts;

    Run(OutputFolder out) {
      this.out = out;
      ledger = ledger(out);
    }

    Counts finish(int holdFrames) {
      ledger.begin(
          key, new Footprint().add(TracksParquet.STEM + tableName, 0, Long.MAX_VALUE, ".parquet"));
      RecordingEvents finder = new RecordingEvents(streams, holdFrames, this);
      for (long stretch : stretches) {
        StretchResult result = StretchResult.read(out, stretch);
        for (StretchResult.Share share : result.shares()) {
          Gathered stream = at(share.stream());
          stream.tally = stream.tally.plus(share.tally());
          Arrays.stream(share.thumbnails()).forEach(stream.thumbnails::add);
        }
        result.replay(timeline, finder::next);
      }
      finder.finish();
      // Even a job with no track leaves a table to read.
      if (!lines.isEmpty() || (first && parts == 0)) {
        writeLines();
      }
      List<StreamCounts> counts = streams.stream().map(it -> at(it.first()).counts()).toList();
      writePages();
      writePlaces(counts);
      ledger.finish(key, new SavedState("events").putList("streams", counts, StreamCounts::save));
      return new Counts(counts);
    }

    @Override
    public void event(RecordedStream stream, Event event) {
      at(stream.first()).events.add(event);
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
      if (!cells.isEmpty()) {
        placesOf(stream).ignore(cells);
      }
    }

    private Gathered at(long stream) {
      return gathered.computeIfAbsent(stream, frame -> new Gathered());
    }

    private Places placesOf(RecordedStream stream) {
      Gathered own = at(stream.first());
      own.places = own.places == null ? new StreamDigest(stream.name(), 1, 1) : own.places;
      return own.places.places();
    }

    private void writeLines() {
      TracksParquet.write(out, tableName + String.format(Locale.ROOT, "%05d", parts++), lines);
      lines.clear();
    }

    private void writePages() {
      List<Event> all = new ArrayList<>();
      for (RecordedStream stream : streams) {
        Gathered own = at(stream.first());
        own.events.stream().sorted(StreamDigest.IN_ORDER).map(own::withThumbnail).forEach(all::add);
      }
      for (int from = 0; from < all.size(); from += PAGE_EVENTS) {
        List<Event> some = all.subList(from, Math.min(all.size(), from + PAGE_EVENTS));
        ledger.writePart(
            key,
            page(from / PAGE_EVENTS),
            new SavedState("page").putList("events", some, Event::save));
      }
    }

    /** A stream that is not among its recording's busiest is not among the job's. */
    private void writePlaces(List<StreamCounts> counts) {
      for (int i :
          VideoReport.detailed(counts.size(), at -> counts.get(at).count(Event.Kind.ACTIVITY))) {
        StreamDigest found = at(streams.get(i).first()).places;
        if (found != null) {
          ledger.writePart(key, places(streams.get(i)), found.save());
        }
      }
    }
  }
}
