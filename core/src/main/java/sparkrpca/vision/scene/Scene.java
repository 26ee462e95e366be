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
import sparkrpca.vision.evidence.Stillness;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.BitMask;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.masks.Ghosts;
import sparkrpca.vision.masks.Specks;
import sparkrpca.vision.views.Backgrounds;
import sparkrpca.vision.views.Likeness;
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

  /**
   * The factor by which the light may move from where the model began. What a model learns in a
   * fiftieth of its light comes back fifty times over, so it must never learn there.
   */
  private static final float LIGHT_RANGE = 1.6f;

  /** A frame is of another scene if this share differs and that share of its landmarks is lost. */
  private static final double WIDE_SHARE = 0.25;

  private static final double LOST_LANDMARKS = 0.6;

  /** It is so anyway if this share differs. */
  private static final double WHOLE_SHARE = 0.75;

  /** Landmarks that match this well lie where they should. */
  private static final double STEADY_MATCH = 0.8;

  private final SeparatorSettings settings;
  private final WorkingSize size;
  private final CameraFollower camera;
  private final Tracker tracker;
  private final Detector detector;
  private final Specks specks;
  private final Ghosts ghosts;
  private final FitWeights weights;
  private final BitMask nothing;

  private long seen;
  private BitMask mask;

  /** The mask and its margin. */
  private BitMask near;

  private Levels levels = Levels.UNKNOWN;

  /** The brightness at which the model began; 0 before its first frame. */
  private float openingLight;

  private @Nullable Thumbnail thumbnail;
  private @Nullable Stillness stillness;

  /**
   * What a frame shows, before anything is learned from it.
   *
   * @param frame as the tracker sees it, in its own coordinates
   * @param found its foreground
   * @param unseen the border of the model that it does not show
   */
  public record Sight(
      float[] frame,
      boolean deep,
      Aligner.Position position,
      BitMask found,
      BitMask unseen,
      FrameEvidence evidence) {

    /** Whether the frame lies on the model, by landmarks that match well where they were. */
    public boolean steady() {
      return position.match() >= STEADY_MATCH && position.dx() == 0 && position.dy() == 0;
    }

    /** Whether the model accounts for most of the frame. */
    public boolean explained() {
      return found.share() < WIDE_SHARE;
    }

    /**
     * A change of light keeps the landmarks, and so does a large object on all that it does not
     * cover. Another scene loses them and differs widely, or else it differs nearly everywhere.
     */
    public boolean strange() {
      return !explained() && (position.lost() >= LOST_LANDMARKS || found.share() >= WHOLE_SHARE);
    }
  }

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

  /** The background of a few frames ago. */
  public Optional<Thumbnail> thumbnail() {
    return Optional.ofNullable(thumbnail);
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
    return examine(raw, deep, litAlike(raw, deep));
  }

  /** The share of a sample that is lit as the background was a few frames ago. */
  public double litAlike(float[] raw, boolean deep) {
    return thumbnail == null ? 1 : Likeness.light(Thumbnail.glance(raw, size, deep), thumbnail);
  }

  /** Examines a sample for which {@link #litAlike} is known. */
  public Sight examine(float[] raw, boolean deep, double lit) {
    float[] frame = tracker.recover(raw, null);

    Aligner.Position position = camera.locate(frame, mask, levels);
    BitMask uncovered = scroll(tracker.warm() ? camera.scroll() : Shift.NONE);
    BitMask unseen = camera.shift().reversed().uncovered(size);
    float[] sample = camera.align(frame);

    BitMask hidden = hidden(raw, deep, lit);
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

  /** Whether the light of a frame is near enough to the model's to learn from. */
  public boolean isInRange(Sight sight) {
    float light = light(sight);
    return openingLight == 0
        || (light < LIGHT_RANGE * openingLight && light > openingLight / LIGHT_RANGE);
  }

  /**
   * Whether a wide part of a frame is in a light that the model lacks. Local gains cover that for
   * the mask, but the tracker would never learn it, as it takes so large a residual for outliers.
   */
  public boolean lacksLight(Sight sight, double lit) {
    double enough = 1 - WIDE_SHARE - sight.found().share();
    Residuals r = sight.evidence().residuals();
    return lit < enough
        && sight.explained()
        && Likeness.light(
                Thumbnail.glance(r.frame, size, sight.deep()),
                Thumbnail.glance(r.background, size, sight.deep()))
            < enough;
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
    openingLight = 0;
    thumbnail = null;
    seen = Math.min(seen, 2);
    return examine(raw, sight.deep());
  }

  /** Takes what was found as the mask and learns from the rest, so many frames after the last. */
  public Outcome learn(Sight sight, int elapsed) {
    FrameEvidence evidence = sight.evidence();
    float[] sample = evidence.residuals().frame;
    float[] background = evidence.residuals().background;
    openingLight = openingLight == 0 ? light(sight) : openingLight;
    BitMask small = sight.steady() ? specks.find(evidence, sight.found().dilate(MARGIN)) : nothing;
    settle(sight.found().or(small), evidence, elapsed);
    if (seen % REVIEW_PERIOD == 0 || seen == 1 || thumbnail == null) {
      camera.aligner().chooseLandmarks(background, detector.lumaVariance(), levels);
      thumbnail = Thumbnail.of(background, size, sight.deep());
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
    openingLight = 0;
  }

  public SavedState save() {
    float[] range = {levels.black(), levels.unit(), levels.contrast(), levels.depth()};
    SavedState state =
        new SavedState("scene")
            .put("tracker", tracker.save())
            .put("ghosts", ghosts.save())
            .put("seen", seen)
            .put("mask", mask.words)
            .put("levels", range)
            .put("openingLight", (double) openingLight);
    if (thumbnail != null) {
      state.put("thumbnail", thumbnail.save());
    }
    camera.saveTo(state);
    specks.saveTo(state);
    detector.saveTo(state);
    return state;
  }

  public void restore(SavedState state) {
    tracker.restore(Finite.require(state).getChild("tracker"));
    camera.restoreFrom(state);
    specks.restoreFrom(state);
    detector.restoreFrom(state);
    ghosts.restore(state.getChild("ghosts"));
    seen = state.getLong("seen");
    mask = mask.with(state.getLongs("mask", mask.words.length));
    near = mask.dilate(MARGIN);
    float[] saved = state.getFloats("levels", 4);
    levels = new Levels(saved[0], saved[1], saved[2], saved[3]);
    // Release 1.0 saved neither; the next frame sets them.
    openingLight = state.has("openingLight") ? (float) state.getDouble("openingLight") : 0;
    thumbnail = state.has("thumbnail") ? Thumbnail.restore(state.getChild("thumbnail")) : null;
  }

  /** What the fit must leave out: the last mask, and whatever large thing has come since. */
  private BitMask hidden(float[] raw, boolean deep, double lit) {
    BitMask hidden = near.share() < CROWDED_SHARE ? near : nothing;
    if (thumbnail == null || lit > 1 - WIDE_SHARE) {
      return hidden;
    }
    Thumbnail frame = Thumbnail.of(raw, size, deep);
    return Likeness.of(frame, thumbnail).onlyHidden()
        ? hidden.or(Likeness.unlit(frame, thumbnail, size))
        : hidden;
  }

  private float light(Sight sight) {
    return Levels.mean(sight.evidence().residuals().background, size.pixels())
        + Planes.step(sight.deep());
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
