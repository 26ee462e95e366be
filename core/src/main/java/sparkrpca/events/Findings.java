package sparkrpca.events;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.events.tracks.TrackPoint;
import sparkrpca.state.SavedState;

/** What a tracker has settled: events that are over, and points whose event is known. */
@Internal
public record Findings(List<Event> events, List<Sighting> sightings) {
  /** A row of the tracks table. */
  public record Sighting(long event, TrackPoint point) {}

  public static SavedState saveAll(List<Sighting> sightings) {
    return TrackPoint.saveAll(sightings.stream().map(Sighting::point).toList())
        .put("events", sightings.stream().mapToLong(Sighting::event).toArray());
  }

  public static List<Sighting> restoreAll(SavedState state) {
    List<TrackPoint> points = TrackPoint.restoreAll(state);
    long[] events = state.getLongs("events", points.size());
    return IntStream.range(0, events.length)
        .mapToObj(i -> new Sighting(events[i], points.get(i)))
        .toList();
  }

  /** The points of things that moved. A stopped event is settled together with its points. */
  public List<Sighting> moving() {
    Set<Long> stopped =
        events.stream()
            .filter(event -> event.kind() == Event.Kind.STOPPED)
            .map(Event::number)
            .collect(Collectors.toSet());
    return sightings.stream().filter(sighting -> !stopped.contains(sighting.event)).toList();
  }

  Findings() {
    this(new ArrayList<>(), new ArrayList<>());
  }

  void add(long event, List<TrackPoint> points) {
    points.forEach(point -> sightings.add(new Sighting(event, point)));
  }
}
