package sparkrpca.events;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Tick;
import sparkrpca.events.tracks.TrackPoint;
import sparkrpca.state.SavedState;

/** An activity event that may still grow, or be joined to an earlier one. */
final class Activity {
  private static final int MOST_TRAILS = 4;

  /** A frame becomes the peak only if it is this much busier, which spares taking pictures. */
  private static final double BUSIER = 1.15;

  private final List<Trail> trails = new ArrayList<>();
  private List<TrackPoint> points = new ArrayList<>();
  private Tick first;
  private Tick last;
  private Box box = Box.EMPTY;
  private long number;
  private int objects;
  private double share;
  private long peak = Event.NO_PEAK;

  Activity(Tick first, Tick last) {
    this.first = first;
    this.last = last;
  }

  Tick first() {
    return first;
  }

  Tick last() {
    return last;
  }

  /** 0 until it is known that no earlier activity will take this one in. */
  long number() {
    return number;
  }

  void setNumber(long value) {
    number = value;
  }

  long peak() {
    return peak;
  }

  int waitingPoints() {
    return points.size();
  }

  void extend(Tick from, Tick to) {
    first = first.earlier(from);
    last = last.later(to);
  }

  void addObject() {
    objects++;
  }

  /** Adds points of one track; its path is kept if it is {@code worthDrawing} and there is room. */
  void add(long track, List<TrackPoint> added, boolean worthDrawing) {
    points.addAll(added);
    added.forEach(point -> box = box.union(point.box()));
    if (trails.size() < MOST_TRAILS
        && (worthDrawing || trails.isEmpty())
        && trails.stream().noneMatch(trail -> trail.track() == track)) {
      trails.add(new Trail(track));
    }
    for (Trail trail : trails) {
      if (trail.track() == track) {
        added.forEach(point -> trail.add(point.box()));
      }
    }
  }

  /** Says whether a frame in which this share of the picture moved is the new peak. */
  boolean offerPeak(long frame, double moving) {
    if (moving <= BUSIER * share) {
      return false;
    }
    share = moving;
    peak = frame;
    return true;
  }

  void absorb(Activity later) {
    extend(later.first, later.last);
    box = box.union(later.box);
    objects += later.objects;
    points.addAll(later.points);
    later.trails.stream().limit(MOST_TRAILS - trails.size()).forEach(trails::add);
    offerPeak(later.peak, later.share);
  }

  List<TrackPoint> takePoints() {
    List<TrackPoint> taken = points;
    points = new ArrayList<>();
    return taken;
  }

  Event toEvent(Picture picture) {
    return new Event(
        number,
        Event.Kind.ACTIVITY,
        first.stamp(),
        last.stamp(),
        picture,
        box,
        Math.max(1, objects),
        share,
        peak,
        trails.stream().map(Trail::boxes).toList());
  }

  SavedState save() {
    return new SavedState("activity")
        .put("first", first.save())
        .put("last", last.save())
        .put("box", box.pack())
        .put("number", number)
        .put("objects", objects)
        .put("share", share)
        .put("peak", peak)
        .put("points", TrackPoint.saveAll(points))
        .putList("trails", trails, Trail::save);
  }

  static Activity restore(SavedState state) {
    Activity activity =
        new Activity(Tick.restore(state.getChild("first")), Tick.restore(state.getChild("last")));
    activity.box = Box.restore(state, "box");
    activity.number = state.getLong("number");
    activity.objects = state.getInt("objects", 0, Integer.MAX_VALUE);
    activity.share = state.getDouble("share");
    activity.peak = state.getLong("peak");
    activity.points = TrackPoint.restoreAll(state.getChild("points"));
    state.getList("trails", Trail::restore).stream()
        .limit(MOST_TRAILS)
        .forEach(activity.trails::add);
    return activity;
  }
}
