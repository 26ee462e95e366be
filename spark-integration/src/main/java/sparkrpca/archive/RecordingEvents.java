package sparkrpca.archive;

import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Findings;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.TrackPoint;
import sparkrpca.frames.recordings.RecordedStream;

/**
 * Finds one recording's events. A single tracker reads the blobs of all its stretches, so tracks
 * run on through the cuts, and no event depends on where they fall. Blobs are few beside pixels, so
 * this takes a small share of the time. An event is cut only where it passes from one stream to the
 * next.
 */
@Internal
public final class RecordingEvents {
  /** What was ignored fades, so it is noted this often. */
  private static final int IGNORED_EVERY_FRAMES = 500;

  /** Takes what is found, in each stream's own frame numbers and times. */
  public interface Sink {
    /** The part of an event that lies in a stream. Its peak may lie outside that part. */
    void event(RecordedStream stream, Event event);

    /** A row of the tracks table. */
    void sighting(RecordedStream stream, Sighting sighting);

    /** A place where a moving thing was. */
    default void visited(RecordedStream stream, Picture picture, Box box) {}

    /** The cells that are at present taken for a clock or the like. */
    default void ignored(RecordedStream stream, BitSet cells) {}
  }

  private final EventTracker tracker;
  private final Sink sink;

  /** By the recording's number for their first frames. */
  private final NavigableMap<Long, Leg> legs = new TreeMap<>();

  private long frames;

  public RecordingEvents(List<RecordedStream> streams, int holdFrames, Sink sink) {
    this.sink = sink;
    tracker = new EventTracker(holdFrames);
    streams.forEach(stream -> legs.put(stream.first(), new Leg(stream)));
  }

  /** Takes the next frame, in the recording's numbering. */
  public void next(Observation frame) {
    Leg leg = legAt(frame.stamp().frame());
    leg.first = leg.first == null ? frame.stamp() : leg.first;
    leg.last = frame.stamp();
    tracker.next(frame);
    keep(tracker.take());
    if (++frames % IGNORED_EVERY_FRAMES == 0 || frame.stamp().frame() == leg.stream.end() - 1) {
      Feed.stopIfKilled();
      sink.ignored(leg.stream, tracker.ignored());
    }
  }

  /** Ends the events that are still open. */
  public void finish() {
    tracker.finish();
    keep(tracker.take());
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
      sink.sighting(leg.stream, new Sighting(sighting.event(), own));
    }
    for (Sighting sighting : found.moving()) {
      sink.visited(
          legAt(sighting.point().frame()).stream, tracker.picture(), sighting.point().box());
    }
  }

  private Leg legAt(long frame) {
    return legs.floorEntry(frame).getValue();
  }

  /** A stream, and the frames of it that have been seen. */
  private final class Leg {
    final RecordedStream stream;
    @Nullable Stamp first;
    @Nullable Stamp last;

    Leg(RecordedStream stream) {
      this.stream = stream;
    }

    double own(double time) {
      return Objects.requireNonNull(stream.time(time));
    }

    Stamp own(Stamp at) {
      return new Stamp(
          stream.frame(at.frame()), own(at.time()), at.clock(), at.file(), at.fileTime());
    }

    void add(Event event) {
      if (first == null || last == null) {
        return;
      }
      Stamp from = own(event.first().frame() >= first.frame() ? event.first() : first);
      Stamp to = own(event.last().frame() <= last.frame() ? event.last() : last);
      sink.event(stream, event.during(from, to, stream.frame(event.peak())));
    }
  }
}
