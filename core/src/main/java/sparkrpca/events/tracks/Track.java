package sparkrpca.events.tracks;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * One thing, followed from frame to frame.
 *
 * <p>It starts as a candidate, and counts once its {@link Travel} proves that it moves, or in a
 * photograph once it looks like a thing. From then on each movement is reported, with the points
 * since the last. A pause is therefore reported only if the thing moves on.
 */
@Internal
public final class Track {
  /** A thing that keeps still this long has stopped. */
  private static final double STOP_SECONDS = 3;

  /**
   * After this long at rest a change of outline is no movement; it must travel again. A remnant
   * settles as soon as it stops.
   */
  private static final double SETTLE_SECONDS = 10;

  private static final int WAKING_STRIDES = 3;
  private static final int FALLING_STRIDES = 3;

  /** A run of this many steady steps shows that the frames are a film. */
  private static final int FILM_STEPS = 10;

  /** A patch with less than this share of the area that travelled is something left behind. */
  private static final double REMNANT = 1.0 / 3;

  /**
   * A patch of this share of the picture counts if it stirs this often and ends up this far off.
   */
  private static final double ROAMING_SHARE = 0.05;

  private static final int ROAMING_STIRS = 10;
  private static final double ROAMING_DISTANCE = 0.2;

  /** Points that wait to be reported are thinned beyond this many. */
  private static final int MOST_HELD = 256;

  private Patch patch;
  private Tick seen;
  private Travel travel;
  private List<TrackPoint> held = new ArrayList<>();

  /** Its box at its last movement, and when that was. */
  private Box place;

  private Tick moved;

  /** When its present spell of movement began; once it counts, when its activity did. */
  private Tick began;

  /** Where a candidate's spell began, and how often it has stirred since. */
  private Box home;

  private int stirs;

  /** The largest area of its latest run, once it counts. */
  private long bulk;

  private long number;
  private int steadySteps;
  private boolean counts;
  private boolean fell;

  /** Whether it split from a track that counts. */
  private boolean offshoot;

  /** Whether its rest has been reported already. */
  private boolean spent;

  Track(Patch patch, Tick now, boolean offshoot) {
    this.patch = patch;
    this.offshoot = offshoot;
    seen = now;
    moved = now;
    began = now;
    place = patch.box();
    home = place;
    travel = new Travel(patch, now);
    hold();
  }

  /** From 1, once it has been reported; until then 0. */
  public long number() {
    return number;
  }

  public Patch patch() {
    return patch;
  }

  public Tick seen() {
    return seen;
  }

  public Tick moved() {
    return moved;
  }

  public Tick began() {
    return began;
  }

  public boolean counts() {
    return counts;
  }

  public boolean isOffshoot() {
    return offshoot;
  }

  /** Hands over the points that have not been reported. */
  public List<TrackPoint> takePoints() {
    List<TrackPoint> points =
        held.stream().map(p -> new TrackPoint(number, p.frame(), p.time(), p.box())).toList();
    held.clear();
    return points;
  }

  void setNumber(long value) {
    number = value;
  }

  Travel travel() {
    return travel;
  }

  /** Takes its patch in this frame, and says whether that is a movement to report. */
  boolean follow(Patch next, Tick now, Setting setting) {
    Picture picture = setting.picture();
    long still = now.since(moved);
    boolean settled = still > setting.cadence().frames(isRemnant() ? STOP_SECONDS : SETTLE_SECONDS);
    Travel.Step step = travel.step(patch, seen, next, now, picture);
    boolean strode = step == Travel.Step.STRIDE;
    boolean stirred = next.box().edgeShift(place) >= picture.stride(next);
    steadySteps = step == Travel.Step.JUMP ? 0 : Math.min(FILM_STEPS, steadySteps + 1);
    // A large thing that counts is no clutter, however it fidgets.
    boolean proven = counts && !isRemnant() && picture.share(next) >= Travel.LARGE_SHARE;
    boolean erratic = step == Travel.Step.JUMP || (stirred && !strode && (!counts || isRemnant()));
    if (erratic && !proven && !setting.showsAThing(next)) {
      setting.clutter().mark(picture, next.box());
    }
    patch = next;
    seen = now;
    hold();

    boolean movement;
    if (!counts) {
      if (stirred && (spent || still > setting.cadence().frames(STOP_SECONDS))) {
        began = now;
        home = place;
        stirs = 0;
      }
      stirs = Math.min(ROAMING_STIRS, stirs + (stirred ? 1 : 0));
      movement = stirred;
    } else if (setting.cadence().photographs()) {
      movement = stirred && isWhole(setting);
    } else if (settled) {
      movement = strode && travel.strides() >= WAKING_STRIDES && isWhole(setting);
    } else if (setting.isRestless(next)) {
      movement = strode && travel.proves(next, picture, true);
    } else {
      movement = (strode && travel.strides() > 1) || (stirred && isWhole(setting));
    }
    if (movement) {
      place = next.box();
      moved = now;
      spent = false;
    }
    if (counts && strode && movement) {
      bulk = travel.strides() == WAKING_STRIDES ? next.area() : Math.max(bulk, next.area());
    }
    if (counts && strode && steadySteps == FILM_STEPS) {
      setting.cadence().sawSmoothMotion();
      setting.clutter().markPassage(picture, next.box());
    }
    if (counts && now.since(moved) == setting.cadence().frames(SETTLE_SECONDS)) {
      travel.halt();
    }
    return counts ? movement : (strode && provesItself(setting)) || countsByRoaming(setting);
  }

  /** A large piece of a candidate has come as far as that has, like someone who leaves a door. */
  void splitFrom(Track whole, Setting setting) {
    if (!whole.counts
        && !whole.isAtRest(setting.cadence())
        && setting.picture().share(patch) >= ROAMING_SHARE) {
      home = whole.home;
      began = whole.began;
      stirs = whole.stirs;
    }
  }

  /** Makes it count if it has just come or moved, and one look at it is enough. */
  boolean countsAtSight(Setting setting) {
    if (counts || spent || moved.count() != seen.count() || !setting.showsAThing(patch)) {
      return false;
    }
    count(began);
    return true;
  }

  /** Whether it has kept still for long enough to have stopped. */
  boolean isAtRest(Cadence cadence) {
    return seen.since(moved) >= cadence.frames(STOP_SECONDS);
  }

  /** Whether it would be reported as a stopped thing if it ended now. */
  boolean hasStopped(Setting setting) {
    return !spent
        && isAtRest(setting.cadence())
        && isWhole(setting)
        && ((counts && !isRemnant()) || !setting.couldBeDigits(patch));
  }

  /** Whether it never moved by itself, has long lain still, and this patch disturbs it. */
  boolean isDisturbedBy(Patch next, Setting setting) {
    return !counts
        && seen.since(moved) > setting.cadence().frames(SETTLE_SECONDS)
        && next.box().edgeShift(place) >= setting.picture().stride(next)
        && hasStopped(setting);
  }

  /** Takes the frames since its last movement for part of it, if they are few. */
  boolean finishMovement(Setting setting) {
    boolean brief =
        isWhole(setting)
            ? !isAtRest(setting.cadence())
            : seen.since(moved) < setting.cadence().frames(1);
    if (!counts || !brief || seen.count() == moved.count()) {
      return false;
    }
    moved = seen;
    return true;
  }

  /** The same thing as a candidate that has nothing to report until it moves. */
  Track remainder() {
    Track remainder = new Track(patch, seen, false);
    remainder.spent = true;
    return remainder;
  }

  /** Drops the points from before its rest. */
  void keepRestOnly() {
    held.removeIf(point -> point.frame() < moved.stamp().frame());
  }

  private boolean provesItself(Setting setting) {
    boolean flake = travel.isFalling(setting) && !setting.picture().isSubstantial(patch);
    if (flake && !fell && travel.strides() >= FALLING_STRIDES) {
      fell = true;
      setting.clutter().addFalling(patch, travel.pace());
    }
    return !flake && countsByTravel(setting);
  }

  /** A speck that falls is judged only at its end, when it is known whether it fell alone. */
  boolean countsAtItsEnd(Setting setting) {
    return fell && countsByTravel(setting);
  }

  private boolean countsByTravel(Setting setting) {
    boolean restless = belongsToRestless(setting);
    if (counts
        || isAtRest(setting.cadence())
        || !travel.proves(patch, setting.picture(), restless)) {
      return false;
    }
    boolean text = setting.cadence().photographs() && setting.picture().isInTextMargin(patch.box());
    if (text || setting.clutter().isSnow(patch, travel.pace(), fell || travel.isFalling(setting))) {
      return false;
    }
    // In a restless place, what stirred before the run may have been something else.
    count(restless ? travel.began() : began.earlier(travel.began()));
    return true;
  }

  /** Someone close to the camera has a ragged outline and keeps no course, but gets somewhere. */
  private boolean countsByRoaming(Setting setting) {
    Picture picture = setting.picture();
    if (stirs < ROAMING_STIRS
        || picture.share(patch) < ROAMING_SHARE
        || patch.box().distance(home) < ROAMING_DISTANCE * picture.diagonal()
        || belongsToRestless(setting)) {
      return false;
    }
    count(began);
    return true;
  }

  /** A thing that comes from a quiet place is not of the restless one that it has reached. */
  private boolean belongsToRestless(Setting setting) {
    return setting.isRestless(patch)
        && (!setting.picture().isSubstantial(patch)
            || setting.clutter().hasLongBeenRestless(setting.picture(), home));
  }

  private void count(Tick from) {
    counts = true;
    spent = false;
    began = from;
    moved = seen;
    place = patch.box();
    bulk = patch.area();
    held.removeIf(point -> point.frame() < from.stamp().frame());
  }

  /** Whether the patch is still the thing that travelled, or a thing in its own right. */
  private boolean isWhole(Setting setting) {
    return (counts && !isRemnant() && !setting.isRestless(patch)) || setting.looksLikeAThing(patch);
  }

  private boolean isRemnant() {
    return patch.area() < REMNANT * bulk;
  }

  private void hold() {
    if (held.size() == MOST_HELD) {
      List<TrackPoint> all = held;
      held = new ArrayList<>();
      for (int i = 0; i < all.size(); i += 2) {
        held.add(all.get(i));
      }
    }
    held.add(new TrackPoint(0, seen.stamp().frame(), seen.stamp().time(), patch.box()));
  }

  SavedState save() {
    return new SavedState("track")
        .put("patch", patch.save())
        .put("seen", seen.save())
        .put("travel", travel.save())
        .put("held", TrackPoint.saveAll(held))
        .put("place", place.pack())
        .put("moved", moved.save())
        .put("began", began.save())
        .put("home", home.pack())
        .put("stirs", stirs)
        .put("bulk", bulk)
        .put("number", number)
        .put("steadySteps", steadySteps)
        .put("counts", counts)
        .put("fell", fell)
        .put("offshoot", offshoot)
        .put("spent", spent);
  }

  static Track restore(SavedState state) {
    Track track =
        new Track(
            Patch.restore(state.getChild("patch")),
            Tick.restore(state.getChild("seen")),
            state.getBoolean("offshoot"));
    track.travel = Travel.restore(state.getChild("travel"));
    track.held = TrackPoint.restoreAll(state.getChild("held"));
    track.place = Box.restore(state, "place");
    track.moved = Tick.restore(state.getChild("moved"));
    track.began = Tick.restore(state.getChild("began"));
    track.home = Box.restore(state, "home");
    track.stirs = state.getInt("stirs", 0, ROAMING_STIRS);
    track.bulk = state.getLong("bulk");
    track.number = state.getLong("number");
    track.steadySteps = state.getInt("steadySteps", 0, FILM_STEPS);
    track.counts = state.getBoolean("counts");
    track.fell = state.getBoolean("fell");
    track.spent = state.getBoolean("spent");
    return track;
  }
}
