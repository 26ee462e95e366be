package sparkrpca.report;

import java.io.Serializable;
import java.util.List;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;

/**
 * A stretch of activity, or a scene change from where it began to where it was noticed.
 *
 * @param box left, top, right and bottom around all its blobs; empty for a scene change
 * @param peak its busiest frame
 */
record Event(boolean sceneChange, Point first, Point last, long[] box, Moment peak)
    implements Serializable {
  /** A pause of up to this long does not end an event: someone passed behind a post. */
  private static final double PAUSE_SECONDS = 1;

  /** The same pause where frames have no times. */
  private static final int PAUSE_FRAMES = 12;

  /** The activity in one frame that has blobs. */
  static Event activity(Point point, List<Blob> blobs) {
    long[] box = {Long.MAX_VALUE, Long.MAX_VALUE, 0, 0};
    for (Blob blob : blobs) {
      box =
          union(
              box,
              new long[] {
                blob.x(), blob.y(), (long) blob.x() + blob.width(), (long) blob.y() + blob.height()
              });
    }
    return new Event(false, point, point, box, new Moment(point, null));
  }

  String kind() {
    return sceneChange ? "scene_change" : "activity";
  }

  /** Whether activity at a later point belongs to this event. */
  boolean reaches(Point next) {
    long frames = next.frame() - last.frame();
    double seconds = next.time() - last.time();
    return frames <= 1
        || (Double.isNaN(seconds) ? frames <= PAUSE_FRAMES : seconds <= PAUSE_SECONDS);
  }

  Event join(Event later) {
    Point end = later.last.frame() > last.frame() ? later.last : last;
    return new Event(false, first, end, union(box, later.box), Moment.busier(peak, later.peak));
  }

  Event withPeak(Moment moment) {
    return new Event(sceneChange, first, last, box, moment);
  }

  /** How much happened, for choosing what to show; a scene change outranks all activity. */
  double weight() {
    return sceneChange
        ? Double.MAX_VALUE
        : peak.point().share() * (last.frame() - first.frame() + 1);
  }

  SavedState save() {
    return new SavedState(kind())
        .put("first", first.save())
        .put("last", last.save())
        .put("box", box)
        .put("peak", peak.save());
  }

  static Event restore(SavedState state) {
    boolean change = !state.kind().equals("activity");
    return new Event(
        change,
        Point.restore(state.getChild("first")),
        Point.restore(state.getChild("last")),
        state.getLongs("box", change ? 0 : 4),
        Moment.restore(state.getChild("peak")));
  }

  private static long[] union(long[] a, long[] b) {
    return new long[] {
      Math.min(a[0], b[0]), Math.min(a[1], b[1]), Math.max(a[2], b[2]), Math.max(a[3], b[3])
    };
  }
}
