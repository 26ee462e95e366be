package sparkrpca.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * What the events file and the report need of a stream: its events, a timeline of bounded length
 * and a bounded number of pictures. Digests of its parts merge in any order.
 */
@Internal
public final class StreamDigest implements Serializable {
  private static final long serialVersionUID = 1;

  // A report's streams share these, within the bounds for one.
  private static final int ALL_POINTS = 60_000;
  private static final int ALL_PICTURES = 240;
  private static final int MOST_POINTS = 1200;
  private static final int MOST_PICTURES = 80;

  private final String stream;
  private final int streams;
  private final Peaks timeline;
  private final Peaks gallery;
  private List<Event> events = new ArrayList<>();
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
    timeline =
        new Peaks(Math.max(60, Math.min(MOST_POINTS, ALL_POINTS / this.streams)), expectedFrames);
    gallery = new Peaks(pictures(), expectedFrames);
  }

  public String stream() {
    return stream;
  }

  /** The frames recorded. */
  public long frames() {
    return frames;
  }

  public long activityCount() {
    return events().stream().filter(event -> !event.sceneChange()).count();
  }

  public long sceneChangeCount() {
    return events.stream().filter(Event::sceneChange).count();
  }

  /** Takes in the digest of another part of the stream, and returns this one. */
  public StreamDigest merge(StreamDigest other) {
    frames += other.frames;
    other.timeline.moments().forEach(timeline::add);
    other.gallery.moments().forEach(gallery::add);
    events.addAll(other.events);
    tidy();
    return this;
  }

  public SavedState save() {
    return new SavedState("stream-digest")
        .put("stream", stream)
        .put("streams", streams)
        .put("frames", frames)
        .put("timeline", saveAll(timeline.moments(), Moment::save))
        .put("gallery", saveAll(gallery.moments(), Moment::save))
        .put("events", saveAll(events, Event::save));
  }

  public static StreamDigest restore(SavedState state) {
    long frames = state.expect("stream-digest").getLong("frames");
    StreamDigest digest =
        new StreamDigest(
            state.getString("stream"), state.getInt("streams", 1, Integer.MAX_VALUE), frames);
    digest.frames = frames;
    restoreAll(state.getChild("timeline"), Moment::restore).forEach(digest.timeline::add);
    restoreAll(state.getChild("gallery"), Moment::restore).forEach(digest.gallery::add);
    digest.events.addAll(restoreAll(state.getChild("events"), Event::restore));
    return digest;
  }

  void add(Point point) {
    frames++;
    timeline.add(new Moment(point, null));
  }

  void add(Event event) {
    events.add(event);
    if (events.size() % (4 * pictures()) == 0) {
      tidy();
    }
  }

  Peaks timeline() {
    return timeline;
  }

  Peaks gallery() {
    return gallery;
  }

  /** In order of their first frames. */
  List<Event> events() {
    tidy();
    return events;
  }

  private int pictures() {
    return Math.max(1, Math.min(MOST_PICTURES, ALL_PICTURES / streams));
  }

  /** Joins activity that a boundary between parts cut in two, and drops the lesser pictures. */
  private void tidy() {
    events.sort(
        Comparator.comparingLong((Event event) -> event.first().frame())
            .thenComparing(Event::kind));
    List<Event> joined = new ArrayList<>();
    int open = -1;
    for (Event event : events) {
      if (!event.sceneChange() && open >= 0 && joined.get(open).reaches(event.first())) {
        joined.set(open, joined.get(open).join(event));
      } else {
        open = event.sceneChange() ? open : joined.size();
        joined.add(event);
      }
    }
    IntStream.range(0, joined.size())
        .filter(i -> joined.get(i).peak().pictures() != null)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -joined.get(i).weight()))
        .skip(pictures())
        .toList()
        .forEach(
            i ->
                joined.set(
                    i, joined.get(i).withPeak(new Moment(joined.get(i).peak().point(), null))));
    events = joined;
  }

  private static <T> SavedState saveAll(Collection<T> items, Function<T, SavedState> save) {
    SavedState list = new SavedState("list");
    items.forEach(item -> list.put(Integer.toString(list.fields().size()), save.apply(item)));
    return list;
  }

  private static <T> List<T> restoreAll(SavedState list, Function<SavedState, T> restore) {
    return list.fields().keySet().stream().map(list::getChild).map(restore).toList();
  }
}
