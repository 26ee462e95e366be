package sparkrpca.report.digest;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.state.SavedState;

/**
 * What the events file and the report need of a stream: its events, and details of bounded size,
 * which are a timeline, some pictures and its {@link Places}. Digests of its parts merge in any
 * order.
 */
@Internal
public final class StreamDigest implements Serializable {
  private static final long serialVersionUID = 2;

  private static final String KIND = "stream-digest";

  // A report's streams share these, within the bounds for one.
  private static final int ALL_POINTS = 60_000;
  private static final int ALL_PICTURES = 240;
  private static final int FEWEST_POINTS = 60;
  private static final int MOST_POINTS = 1200;
  private static final int MOST_PICTURES = 80;

  /** The order of a stream's events. */
  public static final Comparator<Event> IN_ORDER =
      Comparator.comparingLong((Event event) -> event.first().frame())
          .thenComparing(Event::kind)
          .thenComparingLong(Event::number);

  private final String stream;
  private final int streams;
  private final Peaks timeline;
  private final Peaks gallery;
  private final Places places = new Places();
  private final List<Event> events = new ArrayList<>();
  private long frames;

  /**
   * An empty digest.
   *
   * @param streams how many share the report
   * @param expectedFrames in the whole stream, as far as known; it only saves work
   */
  public StreamDigest(String stream, int streams, long expectedFrames) {
    this.stream = stream;
    this.streams = Math.max(1, streams);
    int points = Math.max(FEWEST_POINTS, Math.min(MOST_POINTS, ALL_POINTS / this.streams));
    timeline = new Peaks(points, expectedFrames);
    gallery = new Peaks(Math.min(MOST_PICTURES, ALL_PICTURES / this.streams), expectedFrames);
  }

  public String stream() {
    return stream;
  }

  /** The frames recorded. */
  public long frames() {
    return frames;
  }

  /** In order of their first frames. */
  public List<Event> events() {
    return events.stream().sorted(IN_ORDER).toList();
  }

  public long count(Event.Kind kind) {
    return events.stream().filter(event -> event.kind() == kind).count();
  }

  public long activityCount() {
    return count(Event.Kind.ACTIVITY);
  }

  public long sceneChangeCount() {
    return count(Event.Kind.SCENE_CHANGE);
  }

  /** The busiest point of each bin of the stream. */
  public List<Point> timeline() {
    return timeline.moments().stream().map(Moment::point).toList();
  }

  public Collection<Moment> gallery() {
    return gallery.moments();
  }

  public Places places() {
    return places;
  }

  public StreamDigest addEvents(Collection<Event> added) {
    events.addAll(added);
    return this;
  }

  /** Takes in the digest of another part of the stream, and returns this one. */
  public StreamDigest merge(StreamDigest other) {
    frames += other.frames;
    return addDetails(other).addEvents(other.events);
  }

  /** Takes in only the details of another digest of the stream, and returns this one. */
  public StreamDigest addDetails(StreamDigest other) {
    other.timeline.moments().forEach(timeline::add);
    other.gallery.moments().forEach(gallery::add);
    places.add(other.places);
    return this;
  }

  public SavedState save() {
    return new SavedState(KIND)
        .put("stream", stream)
        .put("streams", streams)
        .put("frames", frames)
        .put("places", places.save())
        .putList("timeline", timeline.moments(), Moment::save)
        .putList("gallery", gallery.moments(), Moment::save)
        .putList("events", events, Event::save);
  }

  public static StreamDigest restore(SavedState state) {
    long frames = state.expect(KIND).getLong("frames");
    StreamDigest digest =
        new StreamDigest(
            state.getString("stream"), state.getInt("streams", 1, Integer.MAX_VALUE), frames);
    digest.frames = frames;
    state.getList("timeline", Moment::restore).forEach(digest.timeline::add);
    state.getList("gallery", Moment::restore).forEach(digest.gallery::add);
    if (state.has("places")) {
      digest.places.add(Places.restore(state.getChild("places")));
      return digest.addEvents(state.getList("events", Event::restore));
    }
    state.getList("events", event -> Moment.restore(event.getChild("peak"))).stream()
        .filter(peak -> peak.pictures() != null)
        .forEach(digest.gallery::add);
    return digest.addEvents(state.getList("events", UntrackedEvents::restore));
  }

  void add(Point point) {
    frames++;
    timeline.add(new Moment(point, null));
  }

  void addPictures(Moment moment) {
    gallery.add(moment);
  }

  /** Frames with the same value compete for one place in the gallery. */
  long galleryPlace(long frame) {
    return gallery.binOf(frame);
  }
}
