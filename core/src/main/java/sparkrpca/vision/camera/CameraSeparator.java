package sparkrpca.vision.camera;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.state.Finite;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separation;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.Aligner;
import sparkrpca.vision.scene.MovingScene;
import sparkrpca.vision.scene.Outcome;
import sparkrpca.vision.scene.Scene;
import sparkrpca.vision.scene.SceneParts;
import sparkrpca.vision.scene.Sight;
import sparkrpca.vision.scene.Stillness;
import sparkrpca.vision.views.Likeness;
import sparkrpca.vision.views.SceneChanges;
import sparkrpca.vision.views.Thumbnail;
import sparkrpca.vision.views.View;
import sparkrpca.vision.views.ViewMemory;

/**
 * Separates a camera's frames of one size, live and in archives alike. It follows one view in a
 * {@link Scene}, and leaves that at the first frame which does not belong to it: for a view that it
 * remembers, or else for a new one. So a model never learns from a frame that it cannot explain,
 * and every frame is judged by a model that can.
 */
@Internal
public final class CameraSeparator {
  /** The light has changed at once if fewer cells than this share are lit as they just were. */
  private static final double STEADY_LIGHT = 0.25;

  /** For so many frames, a new view may turn out to be only something in front of an old one. */
  private static final int TRIAL_FRAMES = 12;

  /** After travel, a view is recalled only if this share of it is unchanged. */
  private static final double SAME_POSITION = 0.5;

  private final SeparatorSettings settings;
  private final SceneParts parts;
  private final WorkingSize size;
  private final SeparationBuilder builder;
  private final ViewMemory memory = new ViewMemory();
  private final SceneChanges changes;
  private final TravelWatch travel;
  private final float[] raw;
  private Scene scene;
  private @Nullable MovingScene moving;
  private boolean unsteady = true;
  private int trialLeft;
  private boolean deep;

  /** Of the last frame, unless the camera travelled or its view is in doubt. */
  private @Nullable Sight lastSight;

  /** Whether the camera has travelled since the scene last saw a frame. */
  private boolean left;

  public CameraSeparator(SeparatorSettings settings, SceneParts parts, WorkingSize size) {
    this.settings = settings;
    this.parts = parts;
    this.size = size;
    builder = new SeparationBuilder(settings, size);
    scene = new Scene(settings, parts, size);
    changes = new SceneChanges(settings);
    travel = new TravelWatch(size);
    raw = new float[size.features()];
  }

  public WorkingSize size() {
    return size;
  }

  public Subspace subspace() {
    return scene.subspace();
  }

  /** Before the first frame: starts from a batch fit of the scene. */
  public void start(Subspace model) {
    size.checkModel(model);
    scene.start(model);
  }

  /**
   * Separates the next frame.
   *
   * @param frame at the working size
   * @param elapsed the frames since the last one; more than 1 in a sparse sample
   * @param resized whether it is the first of its size, and so a scene change
   * @return the result, which is finished only on demand
   */
  public Supplier<Separation> next(Frame frame, int elapsed, Foresight future, boolean resized) {
    Planes.read(frame, raw);
    deep = frame.deep();
    OptionalInt change = OptionalInt.empty();
    Outcome outcome;
    lastSight = null;
    if (travel.travels(frame, elapsed, future, unsteady)) {
      outcome = travelling().separate(raw, deep, travel.neighbours());
    } else {
      Sight sight = examine(future);
      unsteady = !sight.steady() || !scene.hasLandmarks();
      outcome = scene.learn(sight, elapsed);
      lastSight = sight;
      change =
          changes.observe(
              this::thumbnail,
              () -> future.ahead().stream().map(next -> Thumbnail.of(next, size)).iterator());
    }
    OptionalInt lag = resized ? OptionalInt.of(0) : change;
    lastSight = lag.isPresent() || trialLeft > 0 || changes.inDoubt() ? null : lastSight;
    return new Lazy<>(() -> builder.build(outcome, frame.deep(), lag));
  }

  /** The test of frames for which the last result would stand, if the camera is at rest. */
  public Optional<Stillness> stillness() {
    return Optional.ofNullable(lastSight).flatMap(scene::stillness);
  }

  public void saveTo(SavedState separator) {
    separator
        .put("scene", scene.save())
        .put("views", memory.save())
        .put("trialLeft", trialLeft)
        .put("travel", travel.save())
        .put("unsteady", unsteady)
        .put("left", left);
    changes.saveTo(separator);
  }

  public void restoreFrom(SavedState separator) {
    scene.restore(separator.getChild("scene"));
    changes.restoreFrom(separator);
    // Release 1.0 remembered no views.
    if (separator.has("views")) {
      memory.restore(Finite.require(separator.getChild("views")), size);
      travel.restore(Finite.require(separator.getChild("travel")));
      unsteady = separator.getBoolean("unsteady");
      left = separator.getBoolean("left");
      trialLeft = separator.getInt("trialLeft", 0, TRIAL_FRAMES);
    }
  }

  private MovingScene travelling() {
    left = true;
    unsteady = true;
    moving = moving == null ? new MovingScene(settings, parts, size) : moving;
    return moving;
  }

  /** Finds the view in which the camera has come to rest. */
  private Sight arrive(Foresight future) {
    left = false;
    moving = null;
    if (scene.hasLandmarks()) {
      // A long swing of a shaking camera passes for travel, and ends where the model still fits.
      Sight sight = scene.examine(raw, deep);
      if (sight.explained() && sight.position().match() >= Aligner.GOOD) {
        return sight;
      }
    }
    scene.light().thumbnail().ifPresent(changes::leave);
    Optional<View> old = scene.view(deep);
    Sight sight =
        recall(thumbnail(), likeness -> likeness.unchanged() > SAME_POSITION, null)
            .orElseGet(() -> begin(future.survey()));
    old.ifPresent(memory::remember);
    return sight;
  }

  private Sight begin(Optional<Foresight.Opening> surveyed) {
    scene = new Scene(settings, parts, size);
    surveyed.ifPresent(this::open);
    return scene.examine(raw, deep);
  }

  /** Examines the frame in the view that it belongs to, which becomes the scene. */
  private Sight examine(Foresight future) {
    if (left) {
      return arrive(future);
    }
    if (scene.seen() == 0) {
      future.survey().ifPresent(this::open);
    }
    if (trialLeft > 0) {
      trialLeft--;
      Optional<Sight> back = recall(thumbnail(), Likeness::sameView, null);
      if (back.isPresent()) {
        return back.get();
      }
    }
    Optional<Thumbnail> known = scene.light().thumbnail();
    double lit = scene.light().litAlike(raw, deep);
    boolean abrupt =
        known.isPresent()
            && lit < STEADY_LIGHT
            && !Likeness.of(thumbnail(), known.get()).onlyHidden();
    // Taken first, as a scene takes a new colour cast into its model when it examines a frame.
    Optional<View> old = abrupt ? scene.view(deep) : Optional.empty();
    Sight sight = scene.examine(raw, deep, lit);
    boolean strange = sight.strange() && settings.detectChanges();
    boolean relit =
        abrupt || !scene.light().isInRange(sight) || scene.light().isUnlearned(sight, lit);
    if (!relit && !strange) {
      return sight;
    }
    Thumbnail frame = thumbnail();
    Likeness likeness = Likeness.of(frame, known.orElse(frame));
    if (!relit
        && known.isPresent()
        && likeness.onlyHidden()
        && sight.found().share() < 1 - likeness.unchanged() / 2) {
      return sight;
    }
    old = old.or(() -> scene.view(deep));
    if (!sight.explained()) {
      known.ifPresent(changes::leave);
    }
    Sight next = leave(sight, frame, likeness, future);
    old.ifPresent(memory::remember);
    return next;
  }

  /** Finds the view of a frame that has this likeness to the one that is being left. */
  private Sight leave(Sight sight, Thumbnail frame, Likeness likeness, Foresight future) {
    boolean samePlace = sight.explained() || likeness.samePlace();
    Optional<Sight> recalled =
        recall(
            frame,
            other -> other.sameView() && other.score() > likeness.score(),
            samePlace ? scene : null);
    if (recalled.isPresent()) {
      return recalled.get();
    }
    // A survey would take whatever stands here for the background of the new light.
    boolean keepsModel =
        sight.explained() && (scene.holdsSomething() || likeness.lit() >= STEADY_LIGHT);
    Optional<Foresight.Opening> surveyed = keepsModel ? Optional.empty() : future.survey();
    if (surveyed.isEmpty() && sight.explained()) {
      return scene.relight(sight, raw);
    }
    trialLeft = sight.explained() ? 0 : TRIAL_FRAMES;
    return begin(surveyed);
  }

  /** Goes back to the closest remembered view that passes a test, if it does explain the frame. */
  private Optional<Sight> recall(
      Thumbnail frame, Predicate<Likeness> test, @Nullable Scene samePlace) {
    Optional<View> view = memory.recall(frame, test);
    if (view.isEmpty()) {
      return Optional.empty();
    }
    Scene recalled = new Scene(settings, parts, size);
    recalled.start(view.get());
    if (samePlace != null) {
      recalled.continueFrom(samePlace);
    }
    Sight sight = recalled.examine(raw, deep);
    if (sight.strange() && !Likeness.of(frame, view.get().thumbnail()).onlyHidden()) {
      return Optional.empty();
    }
    memory.forget(view.get());
    scene = recalled;
    trialLeft = 0;
    return Optional.of(sight);
  }

  /**
   * Starts a new scene from a survey, and lets it learn its noise on the way back to the present.
   */
  private void open(Foresight.Opening opening) {
    scene.start(opening.model());
    float[] sample = new float[raw.length];
    for (Frame lesson : opening.lessons()) {
      Planes.read(lesson, sample);
      Sight sight = scene.examine(sample, lesson.deep());
      if (!sight.strange() && scene.light().isInRange(sight)) {
        scene.learn(sight, 1);
      }
    }
    scene.turn();
  }

  private Thumbnail thumbnail() {
    return Thumbnail.of(raw, size, deep);
  }
}
