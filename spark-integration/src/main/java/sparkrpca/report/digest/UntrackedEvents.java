package sparkrpca.report.digest;

import java.util.List;
import sparkrpca.events.Event;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.state.SavedState;

/** Reads the events in a digest that release 1.0 stored. They have no number and no tracks. */
final class UntrackedEvents {
  private static final int EDGES = 4;

  private UntrackedEvents() {}

  static Event restore(SavedState state) {
    Event.Kind kind = Event.Kind.restore(state);
    Box box = Box.EMPTY;
    if (kind == Event.Kind.ACTIVITY) {
      long[] edges = state.getLongs("box", EDGES);
      int left = (int) edges[0];
      int top = (int) edges[1];
      box = new Box(left, top, (int) edges[2] - left, (int) edges[3] - top);
    }
    return new Event(
        0,
        kind,
        stamp(state.getChild("first")),
        stamp(state.getChild("last")),
        Picture.UNKNOWN,
        box,
        0,
        Point.restore(state.getChild("peak")).share(),
        Event.NO_PEAK,
        List.of());
  }

  private static Stamp stamp(SavedState saved) {
    Point point = Point.restore(saved);
    return Stamp.of(point.frame(), point.time());
  }
}
