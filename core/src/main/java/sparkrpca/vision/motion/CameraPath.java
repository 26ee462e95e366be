package sparkrpca.vision.motion;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;

/**
 * Where a camera points in each of an unbroken run of frames around the present one, with some of
 * those frames. It tells travel, which goes somewhere, from shake, which comes back.
 */
@Internal
public final class CameraPath {
  /** Frames this far to either side of the present one are its neighbours. */
  public static final int REACH = 40;

  /** One frame in so many is kept. */
  private static final int STEP = 3;

  /** Travel is judged over so many frames to either side. */
  private static final int JUDGED = 15;

  /** The pixels a frame that a travelling camera gains at least, at the picture's corners. */
  private static final double LEAST_SPEED = 0.12;

  /** The share of the way covered that it must gain. */
  private static final double STRAIGHT = 0.8;

  /** Its motion must bring the difference between two frames under this share. */
  private static final double EXPLAINED = 0.75;

  /** A fast camera moves by this share of the picture's width within the reach. */
  private static final double FAST = 0.25;

  private final WorkingSize size;
  private final List<Waypoint> waypoints = new ArrayList<>();

  /**
   * One frame on the path.
   *
   * @param onward from the frame before it
   * @param frame null once it is no longer needed
   */
  private record Waypoint(long number, Homography onward, @Nullable Frame frame) {}

  public CameraPath(WorkingSize size) {
    this.size = size;
  }

  public boolean isEmpty() {
    return waypoints.isEmpty();
  }

  /** The number of the last frame on the path. */
  public long end() {
    return last().number;
  }

  /** Whether the path is long enough to tell travel from shake. */
  public boolean canJudge() {
    return waypoints.size() > JUDGED;
  }

  /** Whether it shows already that the camera gets nowhere. */
  public boolean isStill() {
    int steps = waypoints.size() - 1;
    return steps >= STEP && displacement(waypoints.get(0), last()) < LEAST_SPEED * steps;
  }

  public void clear() {
    waypoints.clear();
  }

  /** Adds the frame after the last, unless the camera's motion to it cannot be found. */
  public boolean extend(long number, Frame frame) {
    Optional<Homography> onward = Optional.of(Homography.IDENTITY);
    if (!isEmpty()) {
      Waypoint last = last();
      onward =
          CameraMotion.between(
              pyramid(Objects.requireNonNull(last.frame)), pyramid(frame), last.onward);
      if (onward.isPresent() && last.number % STEP != 0) {
        waypoints.set(waypoints.size() - 1, new Waypoint(last.number, last.onward, null));
      }
    }
    onward.ifPresent(
        motion ->
            waypoints.add(
                new Waypoint(
                    number,
                    motion,
                    new Frame(
                        frame.width(),
                        frame.height(),
                        frame.colour(),
                        frame.deep(),
                        frame.data().clone()))));
    return onward.isPresent();
  }

  /** Forgets what is out of a frame's reach. */
  public void advanceTo(long number) {
    waypoints.removeIf(waypoint -> waypoint.number < number - REACH);
  }

  /** Whether the camera travels at a frame. One that did so a frame ago may turn or slow down. */
  public boolean travels(long number, boolean travelled) {
    List<Waypoint> judged = kept(number, JUDGED).toList();
    if (judged.size() < 3) {
      return false;
    }
    Waypoint first = judged.get(0);
    Waypoint last = judged.get(judged.size() - 1);
    double way = 0;
    for (int k = 1; k < judged.size(); k++) {
      way += displacement(judged.get(k - 1), judged.get(k));
    }
    double least = LEAST_SPEED * (last.number - first.number);
    double gained = displacement(first, last);
    if (travelled) {
      return gained > least / 2;
    }
    return gained > least
        && gained > STRAIGHT * way
        && unexplained(first, judged.get(2)) < EXPLAINED;
  }

  /** The frames that show what lies behind one, but for those too near it to have moved on. */
  public List<Neighbour> neighbours(long number) {
    // Even steps leave a slow thing out best, but a fast camera soon loses sight of far frames.
    Waypoint first = waypoints.get(0);
    double speed = displacement(first, last()) / waypoints.size();
    boolean fast = speed * REACH > FAST * size.width();
    return kept(number, fast ? 2 * JUDGED : REACH)
        .filter(other -> Math.abs(other.number - number) > 1)
        .filter(
            other ->
                other.number % (2 * STEP) == 0
                    || (fast && Math.abs(other.number - number) <= JUDGED))
        .map(
            other ->
                new Neighbour(Objects.requireNonNull(other.frame), between(number, other.number)))
        .toList();
  }

  public SavedState save() {
    SavedState state = new SavedState("camera-path").put("count", waypoints.size());
    for (int k = 0; k < waypoints.size(); k++) {
      Waypoint waypoint = waypoints.get(k);
      SavedState saved =
          new SavedState("waypoint")
              .put("number", waypoint.number)
              .put("onward", waypoint.onward.m());
      if (waypoint.frame != null) {
        saved
            .put("colour", waypoint.frame.colour())
            .put("deep", waypoint.frame.deep())
            .put("frame", waypoint.frame.data());
      }
      state.put("waypoint" + k, saved);
    }
    return state;
  }

  public void restore(SavedState state) {
    int count = state.getInt("count", 0, 2 * REACH + 1);
    for (int k = 0; k < count; k++) {
      SavedState saved = state.getChild("waypoint" + k);
      long number = saved.getLong("number");
      if (k > 0 && number != end() + 1) {
        throw state.damaged("the camera's path has a gap");
      }
      Frame frame = null;
      if (number % STEP == 0 || k == count - 1) {
        boolean colour = saved.getBoolean("colour");
        boolean deep = saved.getBoolean("deep");
        byte[] data =
            saved.getBytes("frame", Frame.byteCount(size.width(), size.height(), colour, deep));
        frame = new Frame(size.width(), size.height(), colour, deep, data);
      }
      waypoints.add(new Waypoint(number, new Homography(saved.getDoubles("onward", 9)), frame));
    }
  }

  private Waypoint last() {
    return waypoints.get(waypoints.size() - 1);
  }

  private Stream<Waypoint> kept(long number, int reach) {
    return waypoints.stream()
        .filter(other -> other.number % STEP == 0 && Math.abs(other.number - number) <= reach);
  }

  private double displacement(Waypoint from, Waypoint to) {
    return between(from.number, to.number).displacement(size.width(), size.height());
  }

  private Homography between(long from, long to) {
    Homography map = Homography.IDENTITY;
    for (Waypoint waypoint : waypoints) {
      if (waypoint.number > Math.min(from, to) && waypoint.number <= Math.max(from, to)) {
        map = map.then(waypoint.onward);
      }
    }
    return from <= to ? map : map.inverse();
  }

  /**
   * The difference of two frames with the motion undone, over that without. Waves keep it near 1.
   */
  private double unexplained(Waypoint from, Waypoint to) {
    float[] own = size.read(Objects.requireNonNull(from.frame));
    float[] still = new float[own.length];
    float[] moved = new float[own.length];
    new Neighbour(Objects.requireNonNull(to.frame), between(from.number, to.number))
        .warp(size, still, moved);
    double withMotion = 0;
    double without = Levels.TINY;
    for (int i = 0; i < size.pixels(); i++) {
      // Roots, so that how much of the picture differs counts for more than how far.
      if (!Float.isNaN(moved[i])) {
        withMotion += Math.sqrt(Math.abs(moved[i] - own[i]));
        without += Math.sqrt(Math.abs(still[i] - own[i]));
      }
    }
    return Math.pow(withMotion / without, 2);
  }

  private Pyramid pyramid(Frame frame) {
    float[] luma = new float[size.pixels()];
    Planes.read(frame, luma);
    return Pyramid.of(luma, size.width(), size.height());
  }
}
