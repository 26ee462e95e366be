package sparkrpca.vision.scene;

import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Tracker;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.evidence.FrameEvidence;
import sparkrpca.vision.evidence.Residuals;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.Ghosts;
import sparkrpca.vision.masks.Specks;
import sparkrpca.vision.pixels.BitMask;
import sparkrpca.vision.views.Backgrounds;
import sparkrpca.vision.views.Thumbnail;
import sparkrpca.vision.views.View;

/**
 * One view of one camera: a tracker for its background, and all that turns the tracker's residuals
 * into masks. A frame is aligned, fitted and searched in {@link #examine}, and learned from in
 * {@link #learn}; between the two, the caller decides whether it belongs to this view at all.
 *
 * <p>The scene works in the model's coordinates, into which each frame is shifted.
 */
@Internal
public final class Scene {
  /** Every frame teaches the model until it has seen this many; then one in a period does. */
  private static final int YOUNG_FRAMES = 32;

  private static final int LEARN_PERIOD = 4;

  /** The frames after which the landmarks and the thumbnail are taken anew. */
  private static final int REVIEW_PERIOD = 16;

  /** Nothing is learned within so many pixels of the mask, where outlines blur and shadows fall. */
  private static final int MARGIN = 3;

  /** If the mask hides more than this share, the fit needs all the pixels that it can get. */
  private static final double CROWDED_SHARE = 0.7;

  private final SeparatorSettings settings;
  private final WorkingSize size;
  private final CameraFollower camera;
  private final Tracker tracker;
  private final Detector detector;
  private final Specks specks;
  private final Ghosts ghosts;
  private final FitWeights weights;
  private final LightWatch light;
  private final BitMask nothing;

  private long seen;
  private BitMask mask;

  /** The mask and its margin. */
  private BitMask near;

  private Levels levels = Levels.UNKNOWN;

  private @Nullable Stillness stillness;

  public Scene(SeparatorSettings settings, SceneParts parts, WorkingSize size) {
    this.settings = settings;
    this.size = size;
    size.checkHeap();
    camera = new CameraFollower(size, parts.aligner(size));
    tracker = parts.tracker(settings.tracker(), size.shape());
    detector = new Detector(size, settings.sensitivity(), parts);
    specks = parts.specks();
    ghosts = parts.ghosts(size);
    weights = new FitWeights(size);
    light = new LightWatch(size);
    nothing = new BitMask(size.width(), size.height());
    mask = nothing;
    near = mask;
  }

  public Subspace subspace() {
    return tracker.subspace();
  }

  /** The frames that it has learned from. */
  public long seen() {
    return seen;
  }

  public LightWatch light() {
    return light;
  }

  public boolean hasLandmarks() {
    return camera.aligner().hasLandmarks();
  }

  /** Whether something has been in the mask for a while. */
  public boolean holdsSomething() {
    return ghosts.olderThan(YOUNG_FRAMES, mask).count() > 0;
  }

  /** Starts from a batch fit. */
  public void start(Subspace model) {
    if (model.rank() > 0) {
      tracker.start(model);
    }
  }

  /** Goes on from where a view was left. */
  public void start(View view) {
    float[] picture = size.read(view.picture());
    Levels own = Levels.of(picture, size.pixels(), true);
    start(Backgrounds.ofPicture(picture, view.frames(), own));
    detector.unpackNoise(view.noise());
    camera.aligner().chooseLandmarks(picture, detector.lumaVariance(), own);
    seen = view.frames();
  }

  /** Takes over how long each thing has stood, from another light on the same place. */
  public void continueFrom(Scene other) {
    mask = other.mask;
    near = other.near;
    ghosts.restore(other.ghosts.save());
  }

  /** What is worth keeping of this view; nothing if it has no background yet. */
  public Optional<View> view(boolean deep) {
    return Backgrounds.picture(tracker.subspace())
        .map(
            picture ->
                new View(
                    Planes.write(picture, size.width(), size.height(), size.colour(), true),
                    Thumbnail.of(picture, size, deep),
                    detector.packNoise(),
                    seen));
  }

  /** Aligns a sample, fits the background to it, and detects what differs. */
  public Sight examine(float[] raw, boolean deep) {
    return examine(raw, deep, light.litAlike(raw, deep));
  }

  /** Examines a sample for which {@link LightWatch#litAlike} is known. */
  public Sight examine(float[] raw, boolean deep, double lit) {
    float[] frame = tracker.recover(raw, null);

    Aligner.Position position = camera.locate(frame, mask, levels);
    // What a scroll uncovers is taken from this frame, so it must not be a blurred or lost one.
    boolean mayScroll = tracker.warm() && position.match() >= Aligner.GOOD;
    BitMask uncovered = scroll(mayScroll ? camera.scroll() : Shift.NONE);
    BitMask unseen = camera.shift().reversed().uncovered(size);
    float[] sample = camera.align(frame);

    BitMask hidden =
        light.withNewlyHidden(near.share() < CROWDED_SHARE ? near : nothing, raw, deep, lit);
    float[] visible = weights.outside(hidden.or(unseen).or(uncovered));
    float[] background = tracker.fit(sample, visible).lowRank();
    absorb(sample, uncovered);
    levels = levels.next(background, sample, size.pixels(), deep);

    Tolerance tolerance = detector.tolerance(levels, 1 - position.match());
    detector.compare(sample, background, levels);
    if (seen <= 1) {
      detector.guessNoise();
    }
    detector.followColourCast(tracker, visible, levels);
    Detector.Detection found = detector.detect(levels, tolerance, near);
    return new Sight(frame, deep, position, found.mask().minus(unseen), unseen, found.evidence());
  }

  /**
   * Begins the model anew from the frame just examined, but keeps the old background under what was
   * found, and all that is known of noise and of things that stand.
   */
  public Sight relight(Sight sight, float[] raw) {
    Residuals last = sight.evidence().residuals();
    BitMask objects = sight.found().minus(ghosts.findLight(sight.found(), last, levels));
    float[] picture = last.frame.clone();
    size.forEachEntryRange(
        objects.dilate(MARGIN).or(sight.unseen()),
        (from, to) -> System.arraycopy(last.background, from, picture, from, to - from));
    start(Backgrounds.ofPicture(picture, 1, levels));
    light.forget();
    seen = Math.min(seen, 2);
    return examine(raw, sight.deep());
  }

  /** Takes what was found as the mask and learns from the rest, so many frames after the last. */
  public Outcome learn(Sight sight, int elapsed) {
    FrameEvidence evidence = sight.evidence();
    float[] sample = evidence.residuals().frame;
    float[] background = evidence.residuals().background;
    light.open(sight);
    BitMask small = sight.steady() ? specks.find(evidence, sight.found().dilate(MARGIN)) : nothing;
    settle(sight.found().or(small), evidence, elapsed);
    if (seen % REVIEW_PERIOD == 0 || seen == 1 || light.thumbnail().isEmpty()) {
      camera.aligner().chooseLandmarks(background, detector.lumaVariance(), levels);
      light.review(sight);
      stillness = null;
    }
    if (seen > 0) {
      detector.learn(evidence, near, sight.unseen());
    }
    if (seen < YOUNG_FRAMES || !tracker.warm() || seen % LEARN_PERIOD == 0 || elapsed > 1) {
      tracker.learn(sample, weights.outside(near.or(sight.unseen())));
    }
    seen++;
    Shift shift = camera.shift();
    Supplier<BitMask> reported = () -> detector.trim(mask, evidence).shift(shift.dx(), shift.dy());
    return new Outcome(
        reported, sight.frame(), background, shift, levels, tracker.rank(), tracker.warm());
  }

  /** The test of frames that show no more than this one did; none while the scene is unsettled. */
  public Optional<Stillness> stillness(Sight sight) {
    boolean holdEnds = ghosts.olderThan(settings.holdFrames() - Stillness.PERIOD, mask).count() > 0;
    if (seen < YOUNG_FRAMES || !sight.steady() || specks.follows() || holdEnds) {
      return Optional.empty();
    }
    stillness = stillness == null ? new Stillness(sight.evidence()) : stillness;
    return Optional.of(stillness);
  }

  /** Readies the scene, after frames in reverse, to meet them in their true order. */
  public void turn() {
    ghosts.forget(mask);
    specks.turn();
    light.reopen();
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
    light.saveTo(state);
    camera.saveTo(state);
    specks.saveTo(state);
    detector.saveTo(state);
    return state;
  }

  public void restore(SavedState state) {
    tracker.restore(Finite.require(state).getChild("tracker"));
    camera.restoreFrom(state);
    light.restoreFrom(state);
    specks.restoreFrom(state);
    detector.restoreFrom(state);
    ghosts.restore(state.getChild("ghosts"));
    seen = state.getLong("seen");
    mask = mask.with(state.getLongs("mask", mask.words.length));
    near = mask.dilate(MARGIN);
    float[] saved = state.getFloats("levels", 4);
    levels = new Levels(saved[0], saved[1], saved[2], saved[3]);
  }

  /** Moves the model after a pan. Returns what that uncovers. */
  private BitMask scroll(Shift step) {
    if (!step.isNone()) {
      tracker.start(size.shifted(tracker.subspace(), step.dx(), step.dy()));
      detector.shift(step);
      mask = mask.shift(step.dx(), step.dy());
      near = mask.dilate(MARGIN);
      ghosts.shift(step.dx(), step.dy());
      ghosts.forget(mask.not());
    }
    return step.uncovered(size);
  }

  /** Takes what was found as the mask, less what joins the background now. */
  private void settle(BitMask found, FrameEvidence evidence, int elapsed) {
    ghosts.advance(found, mask, elapsed);
    mask = found;
    if ((seen % Ghosts.PERIOD == 0 || elapsed > 1) && found.count() > 0) {
      BitMask gone = ghosts.olderThan(settings.holdFrames(), found);
      gone = gone.or(ghosts.find(found, evidence.residuals(), levels));
      if (gone.count() > 0) {
        // The fringe around it goes too, but no other foreground.
        BitMask healed = gone.dilate(MARGIN).minus(found).or(gone);
        absorb(evidence.residuals().frame, healed);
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
      size.forEachEntryRange(pixels, (from, to) -> IntStream.range(from, to).forEach(listed));
      int[] entries = listed.build().toArray();
      tracker.absorb(sample, entries, entries.length);
    }
  }
}
