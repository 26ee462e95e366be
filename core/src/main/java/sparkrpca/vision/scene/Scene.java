package sparkrpca.vision.scene;

import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.online.Tracker;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.Stage;
import sparkrpca.vision.evidence.CellMeanTest;
import sparkrpca.vision.evidence.ColourCastDetector;
import sparkrpca.vision.evidence.Evidence;
import sparkrpca.vision.evidence.EvidenceSmoother;
import sparkrpca.vision.evidence.Flicker;
import sparkrpca.vision.evidence.Lighting;
import sparkrpca.vision.evidence.Noise;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.ConnectedComponents;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.CleanUp;
import sparkrpca.vision.masks.Ghosts;
import sparkrpca.vision.masks.GroundShadow;
import sparkrpca.vision.masks.Outline;

/**
 * One view of one camera: a tracker for its background, and all that turns the tracker's residuals
 * into masks. It works in the model's coordinates, into which each frame is shifted.
 */
@Internal
public final class Scene {
  /** Every frame teaches the model until it has seen this many; then one in a period does. */
  private static final int YOUNG = 32;

  private static final int LEARN_PERIOD = 4;
  private static final int SURVEY_PERIOD = 16;

  /** Nothing is learned this close to the mask, where outlines blur and shadows fall. */
  private static final int MARGIN = 3;

  /** If the mask hides more than this share, the fit needs all the pixels that it can get. */
  private static final double CROWDED = 0.7;

  /** A frame with under this share of the model's contrast shows nothing. */
  private static final float BLANK = 0.03f;

  /** The model follows the camera once it has been this many pixels off for a while. */
  private static final double DRIFT = 6;

  private static final double DRIFT_RATE = 0.04;

  /** A thing is parked if this share of it stays put for that share of the hold time. */
  private static final double MOTIONLESS = 0.9;

  private static final float PARKED = 0.33f;

  /** With this strangeness a frame is of some other scene. */
  public static final double STRANGE = 0.6;

  /**
   * The share of such a frame that is foreground, if its landmarks are lost and if they are not.
   */
  private static final double WIDELY = 0.25;

  private static final double EVERYWHERE = 0.75;

  private final SeparatorSettings settings;
  private final Set<Stage> omitted;
  private final WorkingSize grid;
  private final Tracker tracker;
  private final Noise noise;
  private final Flicker flicker;
  private final Aligner aligner;
  private final Ghosts ghosts;
  private final Lighting lighting;
  private final CellMeanTest alarms;
  private final Residuals residuals;
  private final Evidence evidence;
  private final EvidenceSmoother beliefs;
  private final float[] raw;
  private final BitMask nothing;
  private final FitWeights weights;
  private float[] aligned = {};

  private long seen;
  private BitMask mask;

  /** The mask and its margin. */
  private BitMask near;

  private Levels levels = Levels.UNKNOWN;
  private int dx;
  private int dy;
  private double driftX;
  private double driftY;

  /**
   * One frame at the working size, valid until the next.
   *
   * @param mask in the frame's coordinates; finished only on demand, as a backward pass needs none
   * @param background in the model's, from which the frame is shifted by dx and dy
   * @param strangeness from 0 to 1, how little of this scene the frame shows; NaN if it is blank
   */
  public record Outcome(
      Supplier<BitMask> mask,
      float[] frame,
      float[] background,
      int dx,
      int dy,
      Levels levels,
      double strangeness) {}

  public Scene(SeparatorSettings settings, Set<Stage> omitted, WorkingSize grid) {
    this.settings = settings;
    this.omitted = omitted;
    this.grid = grid;
    grid.checkHeap();
    tracker = Trackers.create(settings.tracker(), grid.shape());
    flicker = new Flicker(grid.width(), grid.height());
    aligner = new Aligner(grid);
    ghosts = new Ghosts(grid);
    lighting = new Lighting(grid);
    alarms = new CellMeanTest(lighting);
    residuals = new Residuals(grid.width(), grid.height(), lighting, alarms);
    noise = new Noise(residuals);
    evidence = new Evidence(residuals, noise);
    beliefs = new EvidenceSmoother(residuals, evidence.values);
    raw = new float[grid.features()];
    weights = new FitWeights(grid);
    nothing = new BitMask(grid.width(), grid.height());
    mask = nothing;
    near = mask;
  }

  public WorkingSize grid() {
    return grid;
  }

  public Tracker tracker() {
    return tracker;
  }

  /** Starts from a batch fit. */
  public void start(Subspace model) {
    tracker.start(model);
  }

  /** Separates a frame of the working size. */
  public Outcome step(Frame frame) {
    Planes.read(frame, raw);
    float[] seenFrame = tracker.recover(raw, null);
    Levels own = Levels.of(seenFrame, grid.pixels(), frame.deep());
    Aligner.Position position =
        aligner.locate(seenFrame, dx, dy, mask, levels, !omitted.contains(Stage.ALIGNMENT));
    BitMask uncovered = follow(position);
    float[] sample = align(seenFrame);
    BitMask unseen = uncoveredBy(-dx, -dy);
    BitMask hidden = near.share() < CROWDED ? near : nothing;
    float[] visible = weights.outside(hidden.or(unseen).or(uncovered));
    float[] background = tracker.fit(sample, visible).lowRank();
    if (aligner.hasLandmarks() && own.contrast() < BLANK * levels.contrast()) {
      return new Outcome(() -> nothing, seenFrame, background, dx, dy, levels, Double.NaN);
    }
    absorb(sample, uncovered);
    levels = levels.next(background, sample, grid.pixels(), frame.deep());
    Tolerance tolerance =
        Tolerance.of(levels, residuals, 1 - position.match(), settings.sensitivity(), omitted);
    BitMask found = detect(sample, background, visible, tolerance).minus(unseen);
    double strangeness = strangeness(position, found);
    if (strangeness >= STRANGE && settings.detectChanges()) {
      return new Outcome(() -> nothing, seenFrame, background, dx, dy, levels, strangeness);
    }
    settle(found, sample);
    learn(sample, background, tolerance, unseen);
    return new Outcome(this::reported, seenFrame, background, dx, dy, levels, strangeness);
  }

  /**
   * Readies the scene, after a backward pass, to meet its frames in their true order. A thing that
   * is there from the start and does not stir for long, such as a parked car, joins the background.
   */
  public void turn(Frame first) {
    boolean seenClearly = step(first).strangeness() < STRANGE;
    ConnectedComponents patches = new ConnectedComponents(mask);
    double[] area = patches.areas();
    double[] old = patches.sum(ghosts.olderThan(PARKED * settings.holdFrames(), mask)::countRun);
    BitMask parked = patches.select(patch -> old[patch] > MOTIONLESS * area[patch]);
    if (seenClearly && parked.count() > 0) {
      tracker.fit(residuals.frame, weights.outside(near));
      absorb(residuals.frame, parked.dilate(MARGIN));
    }
    ghosts.forget(mask);
  }

  public SavedState save() {
    return new SavedState("scene")
        .put("tracker", tracker.save())
        .put("noise", noise.save())
        .put("flicker", flicker.save())
        .put("aligner", aligner.save())
        .put("ghosts", ghosts.save())
        .put("alarms", alarms.save())
        .put("seen", seen)
        .put("mask", mask.words)
        .put(
            "levels",
            new float[] {levels.black(), levels.unit(), levels.contrast(), levels.depth()})
        .put("dx", dx)
        .put("dy", dy)
        .put("driftX", driftX)
        .put("driftY", driftY);
  }

  public void restore(SavedState state) {
    tracker.restore(Finite.require(state).getChild("tracker"));
    noise.restore(state.getChild("noise"));
    flicker.restore(state.getChild("flicker"));
    aligner.restore(state.getChild("aligner"));
    ghosts.restore(state.getChild("ghosts"));
    alarms.restore(state.getChild("alarms"));
    seen = state.getLong("seen");
    mask = mask.with(state.getLongs("mask", mask.words.length));
    near = mask.dilate(MARGIN);
    float[] saved = state.getFloats("levels", 4);
    levels = new Levels(saved[0], saved[1], saved[2], saved[3]);
    dx = state.getInt("dx", -grid.width() / 4, grid.width() / 4);
    dy = state.getInt("dy", -grid.height() / 4, grid.height() / 4);
    driftX = state.getDouble("driftX");
    driftY = state.getDouble("driftY");
  }

  /**
   * A change of light keeps the landmarks, and so does a large object on all that it does not
   * cover. Another scene loses them and differs widely, or else it differs nearly everywhere.
   */
  private double strangeness(Aligner.Position position, BitMask found) {
    double lost = aligner.hasLandmarks() ? position.lost() : 0;
    double share = found.share();
    return Math.max(Math.min(lost, STRANGE * share / WIDELY), STRANGE * share / EVERYWHERE);
  }

  /** The border that a shift leaves empty. */
  private BitMask uncoveredBy(int x, int y) {
    return x == 0 && y == 0 ? nothing : nothing.not().shift(x, y).not();
  }

  /** Takes the frame's position, and scrolls the model after a pan. Returns what that uncovers. */
  private BitMask follow(Aligner.Position position) {
    dx = position.dx();
    dy = position.dy();
    driftX += DRIFT_RATE * (dx - driftX);
    driftY += DRIFT_RATE * (dy - driftY);
    // Even steps keep chroma on its pixels.
    int x = dx / 2 * 2;
    int y = dy / 2 * 2;
    if (Math.hypot(driftX, driftY) < DRIFT || (x == 0 && y == 0) || !tracker.warm()) {
      return nothing;
    }
    tracker.start(grid.shifted(tracker.subspace(), x, y));
    noise.shift(grid, x, y);
    mask = mask.shift(x, y);
    near = mask.dilate(MARGIN);
    ghosts.shift(x, y);
    ghosts.forget(mask.not());
    aligner.shift(x, y);
    dx -= x;
    dy -= y;
    driftX = 0;
    driftY = 0;
    return uncoveredBy(x, y);
  }

  private float[] align(float[] frame) {
    if (dx == 0 && dy == 0) {
      return frame;
    }
    aligned = aligned.length == 0 ? new float[frame.length] : aligned;
    grid.shift(frame, -dx, -dy, aligned);
    return aligned;
  }

  private BitMask detect(float[] sample, float[] background, float[] visible, Tolerance tolerance) {
    if (!omitted.contains(Stage.LOCAL_LIGHT)) {
      lighting.estimate(sample, background, residuals.luma.variance, levels);
      alarms.raise(levels);
    }
    residuals.compare(sample, background, levels, grid.colour());
    if (seen <= 1) {
      noise.guess(!omitted.contains(Stage.PIXEL_NOISE));
    }
    if (grid.colour() && ColourCastDetector.changed(residuals, visible, levels)) {
      int[] chroma = ColourCastDetector.renew(residuals, visible, levels);
      tracker.absorb(sample, chroma, chroma.length);
      residuals.compare(sample, background, levels, false);
    }
    Evidence.Sightings sightings = evidence.gather(tolerance);
    flicker.observe(sightings.some());
    BitMask believed =
        omitted.contains(Stage.SMOOTHING)
            ? beliefs.unpooled()
            : beliefs.pooled(sightings.some(), levels, tolerance.luma().grain(), near);
    return omitted.contains(Stage.CLEAN_UP)
        ? believed
        : CleanUp.apply(believed, sightings.strong(), evidence.values, near);
  }

  /** Takes what was found as the mask, less what joins the background now. */
  private void settle(BitMask found, float[] sample) {
    ghosts.advance(found, mask);
    mask = found;
    if (seen % Ghosts.PERIOD == 0 && found.count() > 0) {
      BitMask gone = ghosts.olderThan(settings.holdFrames(), found);
      gone = omitted.contains(Stage.GHOSTS) ? gone : gone.or(ghosts.find(found, residuals, levels));
      if (gone.count() > 0) {
        // The fringe around it goes too, but no other foreground.
        BitMask healed = gone.dilate(MARGIN).minus(found).or(gone);
        absorb(sample, healed);
        noise.forget(healed);
        mask = found.minus(gone);
        ghosts.forget(gone);
      }
    }
    near = mask.dilate(MARGIN);
  }

  /** The mask as it is reported. What is trimmed off still stays out of the model. */
  private BitMask reported() {
    BitMask kept =
        omitted.contains(Stage.SHADOWS) ? mask : GroundShadow.remove(mask, residuals, levels);
    return (omitted.contains(Stage.OUTLINES) ? kept : Outline.trim(kept, residuals)).shift(dx, dy);
  }

  private void absorb(float[] sample, BitMask pixels) {
    if (pixels.count() > 0) {
      IntStream.Builder listed = IntStream.builder();
      grid.forEachStretch(pixels, (from, to) -> IntStream.range(from, to).forEach(listed));
      int[] entries = listed.build().toArray();
      tracker.absorb(sample, entries, entries.length);
    }
  }

  private void learn(float[] sample, float[] background, Tolerance tolerance, BitMask unseen) {
    boolean young = seen < YOUNG || !tracker.warm();
    if (seen % SURVEY_PERIOD == 0 || seen == 1) {
      aligner.survey(background, residuals.luma.variance, levels);
    }
    if (seen > 0 && !omitted.contains(Stage.PIXEL_NOISE)) {
      noise.learn(near.minus(flicker.restless()).or(unseen), tolerance);
      alarms.learn(near, levels);
    }
    if (young || seen % LEARN_PERIOD == 0) {
      tracker.learn(sample, weights.outside(near.or(unseen)));
    }
    seen++;
  }
}
