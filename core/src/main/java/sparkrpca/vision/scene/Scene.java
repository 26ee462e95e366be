package sparkrpca.vision.scene;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Tracker;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.ConnectedComponents;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.Ghosts;

/**
 * One view of one camera: a tracker for its background, and all that turns the tracker's residuals
 * into masks. It works in the model's coordinates, into which each frame is shifted.
 */
@Internal
public final class Scene {
  /** Every frame teaches the model until it has seen this many; then one in a period does. */
  private static final int YOUNG_FRAMES = 32;

  private static final int LEARN_PERIOD = 4;
  private static final int LANDMARK_PERIOD = 16;

  /** Nothing is learned within so many pixels of the mask, where outlines blur and shadows fall. */
  private static final int MARGIN = 3;

  /** If the mask hides more than this share, the fit needs all the pixels that it can get. */
  private static final double CROWDED_SHARE = 0.7;

  /** A frame with under this share of the model's contrast shows nothing. */
  private static final float BLANK_CONTRAST = 0.03f;

  /** A thing is parked if this share of it stays put for that share of the hold time. */
  private static final double MOTIONLESS = 0.9;

  private static final float PARKED = 0.33f;

  /** With this strangeness a frame is of some other scene. */
  public static final double STRANGE = 0.6;

  /** The share of such a frame that is foreground, if its landmarks are lost. */
  private static final double CHANGED_SHARE_WITHOUT_LANDMARKS = 0.25;

  private static final double CHANGED_SHARE_WITH_LANDMARKS = 0.75;

  private final SeparatorSettings settings;
  private final WorkingSize grid;
  private final CameraFollower camera;
  private final Tracker tracker;
  private final Detector detector;
  private final Ghosts ghosts;
  private final FitWeights weights;
  private final float[] raw;
  private final BitMask nothing;

  private long seen;
  private BitMask mask;

  /** The mask and its margin. */
  private BitMask near;

  private Levels levels = Levels.UNKNOWN;

  /**
   * One frame at the working size, valid until the next.
   *
   * @param mask in the frame's coordinates; finished only on demand, as a backward pass needs none
   * @param background in the model's, from which the frame is shifted
   * @param strangeness from 0 to 1, how little of this scene the frame shows; NaN if it is blank
   */
  public record Outcome(
      Supplier<BitMask> mask,
      float[] frame,
      float[] background,
      Shift shift,
      Levels levels,
      double strangeness) {}

  public Scene(SeparatorSettings settings, SceneParts parts, WorkingSize grid) {
    this.settings = settings;
    this.grid = grid;
    grid.checkHeap();
    camera = new CameraFollower(grid, parts.aligner(grid));
    tracker = parts.tracker(settings.tracker(), grid.shape());
    detector = new Detector(grid, settings.sensitivity(), parts);
    ghosts = parts.ghosts(grid);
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

    Aligner.Position position = camera.locate(seenFrame, mask, levels);
    BitMask uncovered = scroll(tracker.warm() ? camera.scroll() : Shift.NONE);
    Shift shift = camera.shift();
    BitMask unseen = shift.reversed().uncovered(grid);
    float[] sample = camera.align(seenFrame);

    BitMask hidden = near.share() < CROWDED_SHARE ? near : nothing;
    float[] visible = weights.outside(hidden.or(unseen).or(uncovered));
    float[] background = tracker.fit(sample, visible).lowRank();
    if (camera.aligner().hasLandmarks() && own.contrast() < BLANK_CONTRAST * levels.contrast()) {
      return new Outcome(() -> nothing, seenFrame, background, shift, levels, Double.NaN);
    }
    absorb(sample, uncovered);
    levels = levels.next(background, sample, grid.pixels(), frame.deep());

    Detector.Detection detection = detect(sample, background, visible, position);
    BitMask found = detection.mask().minus(unseen);
    double strangeness = strangeness(position, found);
    if (strangeness >= STRANGE && settings.detectChanges()) {
      return new Outcome(() -> nothing, seenFrame, background, shift, levels, strangeness);
    }

    settle(found, sample);
    learn(detection.evidence(), unseen);
    Supplier<BitMask> reported =
        () -> detector.trim(mask, detection.evidence()).shift(shift.dx(), shift.dy());
    return new Outcome(reported, seenFrame, background, shift, levels, strangeness);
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
      tracker.fit(detector.residuals().frame, weights.outside(near));
      absorb(detector.residuals().frame, parked.dilate(MARGIN));
    }
    ghosts.forget(mask);
  }

  public SavedState save() {
    float[] range = {levels.black(), levels.unit(), levels.contrast(), levels.depth()};
    SavedState state =
        new SavedState("scene")
            .put("tracker", tracker.save())
            .put("ghosts", ghosts.save())
            .put("seen", seen)
            .put("mask", mask.words)
            .put("levels", range);
    camera.saveTo(state);
    detector.saveTo(state);
    return state;
  }

  public void restore(SavedState state) {
    tracker.restore(Finite.require(state).getChild("tracker"));
    camera.restoreFrom(state);
    detector.restoreFrom(state);
    ghosts.restore(state.getChild("ghosts"));
    seen = state.getLong("seen");
    mask = mask.with(state.getLongs("mask", mask.words.length));
    near = mask.dilate(MARGIN);
    float[] saved = state.getFloats("levels", 4);
    levels = new Levels(saved[0], saved[1], saved[2], saved[3]);
  }

  /**
   * A change of light keeps the landmarks, and so does a large object on all that it does not
   * cover. Another scene loses them and differs widely, or else it differs nearly everywhere.
   */
  private double strangeness(Aligner.Position position, BitMask found) {
    double lost = camera.aligner().hasLandmarks() ? position.lost() : 0;
    double share = found.share();
    return Math.max(
        Math.min(lost, STRANGE * share / CHANGED_SHARE_WITHOUT_LANDMARKS),
        STRANGE * share / CHANGED_SHARE_WITH_LANDMARKS);
  }

  /** Moves the model after a pan. Returns what that uncovers. */
  private BitMask scroll(Shift step) {
    if (!step.isNone()) {
      tracker.start(grid.shifted(tracker.subspace(), step.dx(), step.dy()));
      detector.shift(step);
      mask = mask.shift(step.dx(), step.dy());
      near = mask.dilate(MARGIN);
      ghosts.shift(step.dx(), step.dy());
      ghosts.forget(mask.not());
    }
    return step.uncovered(grid);
  }

  private Detector.Detection detect(
      float[] sample, float[] background, float[] visible, Aligner.Position position) {
    Tolerance tolerance = detector.tolerance(levels, 1 - position.match());
    detector.compare(sample, background, levels);
    if (seen <= 1) {
      detector.guessNoise();
    }
    detector.followColourCast(tracker, visible, levels);
    return detector.detect(levels, tolerance, near);
  }

  /** Takes what was found as the mask, less what joins the background now. */
  private void settle(BitMask found, float[] sample) {
    ghosts.advance(found, mask);
    mask = found;
    if (seen % Ghosts.PERIOD == 0 && found.count() > 0) {
      BitMask gone = ghosts.olderThan(settings.holdFrames(), found);
      gone = gone.or(ghosts.find(found, detector.residuals(), levels));
      if (gone.count() > 0) {
        // The fringe around it goes too, but no other foreground.
        BitMask healed = gone.dilate(MARGIN).minus(found).or(gone);
        absorb(sample, healed);
        detector.forgetNoise(healed);
        mask = found.minus(gone);
        ghosts.forget(gone);
      }
    }
    near = mask.dilate(MARGIN);
  }

  private void absorb(float[] sample, BitMask pixels) {
    if (pixels.count() > 0) {
      IntStream.Builder listed = IntStream.builder();
      grid.forEachEntryRange(pixels, (from, to) -> IntStream.range(from, to).forEach(listed));
      int[] entries = listed.build().toArray();
      tracker.absorb(sample, entries, entries.length);
    }
  }

  private void learn(FrameEvidence frame, BitMask unseen) {
    Residuals residuals = frame.residuals();
    boolean young = seen < YOUNG_FRAMES || !tracker.warm();
    if (seen % LANDMARK_PERIOD == 0 || seen == 1) {
      camera.aligner().chooseLandmarks(residuals.background, residuals.luma.variance, levels);
    }
    if (seen > 0) {
      detector.learn(frame, near, unseen);
    }
    if (young || seen % LEARN_PERIOD == 0) {
      tracker.learn(residuals.frame, weights.outside(near.or(unseen)));
    }
    seen++;
  }
}
