package sparkrpca.events.tracks;

import sparkrpca.state.SavedState;

/**
 * A track's latest run of strides in one direction: the proof that it moves. Only steady steps make
 * strides, which are those that are small or that its speed foretold. Digits, streaks of rain and
 * noise jump instead, and insects do not keep their direction.
 */
final class Travel {
  /** A step of up to this share of the thing's size is steady, whatever its speed was. */
  private static final double SMALL_STEP = 0.35;

  /** A larger one must be foretold to within this share of its length. */
  private static final double FORETOLD_WITHIN = 0.3;

  /** The most by which a steady step multiplies or divides the area. */
  private static final double STEADY_AREA_RATIO = 2.5;

  /** The least cosine between a stride and its run: of a substantial thing, a speck, a leap. */
  private static final double LOOSE_COURSE = 0;

  private static final double FAIR_COURSE = 0.7;
  private static final double STRAIGHT_COURSE = 0.96;

  /** A thing that covers this share of the picture proves itself in the fewest strides. */
  static final double LARGE_SHARE = 0.004;

  private static final int FEWEST_STRIDES = 4;
  private static final int MOST_STRIDES = 8;
  private static final int LEAPS = 10;

  /** How many times the proof it takes where there is reason for doubt. */
  private static final int DOUBT = 2;

  private static final double STRIDES_PER_HALVING = 1.5;

  /** From this share of the picture, a thing that leaps is no insect. */
  private static final double LARGER_THAN_INSECTS = 0.01;

  /** Two leaps in a line suffice if they cross this share of the picture. */
  private static final double CROSSING = 0.35;

  /** Coming nearer is travel too; a pixel of growth counts as this much of a sideways one. */
  private static final double GROWTH_WEIGHT = 0.5;

  /** A first stride that took this many times as long as the rest began with standing still. */
  private static final int SLOW_START = 3;

  /** Snow falls at this sine of a slope or steeper, and by this share of the picture a second. */
  private static final double FALLING_SLOPE = 0.4;

  private static final double FALLING_SPEED = 0.05;

  /** Where and when the run began, and its first stride ended. */
  private Patch origin;

  private Tick originTick;
  private Tick firstStride;

  /** Where and when the present stride began. */
  private Patch anchor;

  private Tick anchorTick;
  private int strides;
  private boolean leaping;
  private boolean jumped;

  /** In pixels a frame; NaN until it has made a step. */
  private double speedX = Double.NaN;

  private double speedY = Double.NaN;

  /** What a step was. */
  enum Step {
    JUMP,
    STEADY,
    STRIDE
  }

  Travel(Patch patch, Tick now) {
    origin = patch;
    anchor = patch;
    originTick = now;
    firstStride = now;
    anchorTick = now;
  }

  Step step(Patch from, Tick then, Patch to, Tick now, Picture picture) {
    long frames = now.since(then);
    double dx = to.x() - from.x();
    double dy = to.y() - from.y();
    double length = Math.hypot(dx, dy);
    double surprise = Math.hypot(dx - speedX * frames, dy - speedY * frames);
    boolean small = length <= Math.max(picture.jitter(), SMALL_STEP * to.size());
    boolean foretold = surprise <= FORETOLD_WITHIN * length + picture.jitter() / 2;
    boolean steady = (small || foretold) && picture.areaRatio(from, to) <= STEADY_AREA_RATIO;
    if (steady || strides == 0) {
      boolean blend = steady && hasSpeed();
      speedX = blend ? (speedX + dx / frames) / 2 : dx / frames;
      speedY = blend ? (speedY + dy / frames) / 2 : dy / frames;
    }
    // Nothing foretells a fast thing's first step, but the second bears it out.
    int credit = jumped && foretold && !small ? 2 : 1;
    jumped = !steady;
    if (!steady) {
      if (strides == 0) {
        origin = from;
        originTick = then;
      }
      // Otherwise chance strides would add up in a track that hops from drop to drop.
      strides = Math.max(Math.min(1, strides), strides - 1);
    } else if (new Way(anchor, to, picture).length() >= picture.stride(to)) {
      leaping = length > frames * Math.max(to.size(), picture.jitter());
      addStride(to, now, credit, picture);
    } else {
      return Step.STEADY;
    }
    anchor = to;
    anchorTick = now;
    return steady ? Step.STRIDE : Step.JUMP;
  }

  /** Whether the run is long enough for a patch of this size; in a restless place it takes more. */
  boolean proves(Patch patch, Picture picture, boolean restless) {
    if (strides < 2) {
      return false;
    }
    Way way = new Way(origin, anchor, picture);
    double crossed = Math.hypot(way.x / picture.width(), way.y / picture.height());
    int doubt = picture.share(patch) < LARGE_SHARE ? DOUBT : 1;
    if (picture.isSubstantial(patch) && crossed >= doubt * CROSSING && strides >= 2 * doubt) {
      return true;
    }
    double halvings = Math.max(0, Math.log(LARGE_SHARE / picture.share(patch)) / Math.log(2));
    double needed =
        leaping && picture.share(patch) < LARGER_THAN_INSECTS
            ? LEAPS
            : Math.min(MOST_STRIDES, FEWEST_STRIDES + STRIDES_PER_HALVING * halvings);
    double stride = (picture.stride(origin) + picture.stride(patch)) / 2;
    return Math.min(strides, way.length() / stride) >= (restless ? DOUBT : 1) * needed;
  }

  int strides() {
    return strides;
  }

  /** When the run began. */
  Tick began() {
    long later = anchorTick.since(firstStride);
    boolean stood = firstStride.since(originTick) * (strides - 1) > SLOW_START * Math.max(1, later);
    return stood ? firstStride : originTick;
  }

  /** Forgets the run, so that only new strides count. */
  void halt() {
    origin = anchor;
    originTick = anchorTick;
    strides = 0;
  }

  boolean hasSpeed() {
    return !Double.isNaN(speedX);
  }

  double speed() {
    return Math.hypot(speedX, speedY);
  }

  /** The mean speed of the run. */
  double pace() {
    return Math.hypot(anchor.x() - origin.x(), anchor.y() - origin.y())
        / Math.max(1, anchorTick.since(originTick));
  }

  boolean isFalling(Setting setting) {
    return speedY > FALLING_SLOPE * speed()
        && speedY * setting.cadence().frames(1) > FALLING_SPEED * setting.picture().height();
  }

  /** Where a box will be after this many frames. */
  Box foretell(Box box, long frames) {
    return hasSpeed() ? box.shifted(speedX * frames, speedY * frames) : box;
  }

  private void addStride(Patch to, Tick now, int credit, Picture picture) {
    double course =
        leaping ? STRAIGHT_COURSE : picture.isSubstantial(to) ? LOOSE_COURSE : FAIR_COURSE;
    Way stride = new Way(anchor, to, picture);
    // Jitter alone turns a short leap by this angle.
    double slack = leaping ? Math.atan(picture.jitter() / stride.length()) : 0;
    boolean turned =
        new Way(origin, anchor, picture).cosine(stride) < Math.cos(Math.acos(course) + slack);
    if (turned) {
      halt();
    }
    firstStride = strides == 0 ? now : firstStride;
    strides += turned ? 1 : credit;
  }

  /** From one patch to another: across, down and nearer. */
  private record Way(double x, double y, double z) {
    Way(Patch from, Patch to, Picture picture) {
      this(
          to.x() - from.x(),
          to.y() - from.y(),
          picture.isSubstantial(from) ? GROWTH_WEIGHT * (to.size() - from.size()) : 0);
    }

    double length() {
      return Math.sqrt(x * x + y * y + z * z);
    }

    /** Growth is left out where the way is mainly sideways; 1 if either has no length. */
    double cosine(Way other) {
      double flat = Math.hypot(x, y) * Math.hypot(other.x, other.y);
      boolean sideways = flat > Math.abs(z * other.z);
      if (sideways) {
        return (x * other.x + y * other.y) / flat;
      }
      double lengths = length() * other.length();
      return lengths == 0 ? 1 : (x * other.x + y * other.y + z * other.z) / lengths;
    }
  }

  SavedState save() {
    return new SavedState("travel")
        .put("origin", origin.save())
        .put("originTick", originTick.save())
        .put("firstStride", firstStride.save())
        .put("anchor", anchor.save())
        .put("anchorTick", anchorTick.save())
        .put("strides", strides)
        .put("leaping", leaping)
        .put("jumped", jumped)
        .put("speedX", speedX)
        .put("speedY", speedY);
  }

  static Travel restore(SavedState state) {
    Travel travel =
        new Travel(
            Patch.restore(state.getChild("origin")), Tick.restore(state.getChild("originTick")));
    travel.firstStride = Tick.restore(state.getChild("firstStride"));
    travel.anchor = Patch.restore(state.getChild("anchor"));
    travel.anchorTick = Tick.restore(state.getChild("anchorTick"));
    travel.strides = state.getInt("strides", 0, Integer.MAX_VALUE);
    travel.leaping = state.getBoolean("leaping");
    travel.jumped = state.getBoolean("jumped");
    travel.speedX = state.getDouble("speedX");
    travel.speedY = state.getDouble("speedY");
    return travel;
  }
}
