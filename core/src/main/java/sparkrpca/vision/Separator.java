package sparkrpca.vision;

import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.state.SavedState;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.Scene;
import sparkrpca.vision.scene.SceneChanges;
import sparkrpca.vision.scene.SceneParts;
import sparkrpca.vision.scene.SeparationBuilder;

/**
 * Separates the frames of one camera as they come, using only the past. It gives a mask for every
 * frame, the first included, and starts afresh when the scene or the frames' size changes. It is
 * deterministic and belongs to one thread.
 */
public final class Separator {
  private static final String KIND = "separator";

  private final SeparatorSettings settings;
  private final SceneParts parts;
  private @Nullable Subspace model;
  private @Nullable View view;

  /** What lasts as long as the scene does. */
  private record View(Scene scene, SceneChanges changes, SeparationBuilder presenter) {}

  /** A separator that has seen nothing. */
  public Separator(SeparatorSettings settings) {
    this(settings, SceneParts.STANDARD);
  }

  /** A separator built from other parts. */
  @Internal
  public Separator(SeparatorSettings settings, SceneParts parts) {
    Trackers.check(settings.tracker());
    this.settings = settings;
    this.parts = parts;
  }

  /**
   * A frame as the tracker sees it: at the working size, its luma from 0 to 255 row after row, then
   * any chroma planes, centred on 0.
   */
  public static float[] sample(Frame frame, SeparatorSettings settings) {
    WorkingSize grid = WorkingSize.of(frame, settings);
    float[] sample = new float[grid.features()];
    Planes.read(grid.reduce(frame), sample);
    return sample;
  }

  public SeparatorSettings settings() {
    return settings;
  }

  /** Makes the next frame start from a batch fit of {@link #sample samples} of its scene. */
  public void start(Subspace batchModel) {
    model = batchModel;
    view = null;
  }

  /** The background model, in the form that {@link #start} takes; empty before the first frame. */
  public Optional<Subspace> subspace() {
    return Optional.ofNullable(view).map(current -> current.scene.tracker().subspace());
  }

  /** Separates the next frame. The result is valid until this is called again. */
  public Separation next(Frame frame) {
    View current = view;
    int lag = -1;
    if (current == null || !current.scene.grid().fits(frame)) {
      lag = current == null ? -1 : 0;
      current = open(WorkingSize.of(frame, settings));
    }
    Frame working = current.scene.grid().reduce(frame);
    Scene.Outcome outcome = current.scene.step(working);
    OptionalInt change = current.changes.observe(outcome);
    if (change.isPresent()) {
      lag = change.getAsInt();
      current = open(WorkingSize.of(frame, settings));
      outcome = current.scene.step(working);
    }
    return current.presenter.present(current.scene, outcome, frame.deep(), lag);
  }

  /** All that it takes to go on as if never stopped. Encode it before the next frame. */
  @Internal
  public SavedState save() {
    SavedState state = new SavedState(KIND).put("settings", settings.save());
    if (model != null) {
      state.put("model", saveModel(model));
    }
    if (view != null) {
      WorkingSize grid = view.scene.grid();
      state
          .put("width", grid.inputWidth())
          .put("height", grid.inputHeight())
          .put("colour", grid.colour())
          .put("scene", view.scene.save())
          .put("changes", view.changes.save());
    }
    return state;
  }

  /** The separator that {@link #save} described. */
  @Internal
  public static Separator restore(SavedState state) {
    Separator separator =
        new Separator(SeparatorSettings.restore(state.expect(KIND).getChild("settings")));
    if (state.has("scene")) {
      int width = state.getInt("width", 1, Limits.FRAME_PIXELS);
      int height = state.getInt("height", 1, Limits.FRAME_PIXELS);
      Limits.checkFrame("the saved separator's frame", width, height);
      WorkingSize grid =
          WorkingSize.of(
              width, height, state.getBoolean("colour"), separator.settings.workingSize());
      // A plane of that size must be there before the size may allocate anything.
      state.getChild("scene").getChild("noise").getFloats("luma", grid.pixels());
      View view = separator.open(grid);
      view.scene.restore(state.getChild("scene"));
      view.changes.restore(state.getChild("changes"));
    }
    if (state.has("model")) {
      separator.start(restoreModel(state.getChild("model")));
    }
    return separator;
  }

  @Internal
  public static void checkModel(Subspace model, WorkingSize grid) {
    if (model.features() != grid.features()) {
      throw new InputException(
          ("the model has %d features, but %s frames at a working size of %dx%d have %d;"
                  + " fit it on frames of that size")
              .formatted(
                  model.features(),
                  grid.colour() ? "colour" : "grey",
                  grid.width(),
                  grid.height(),
                  grid.features()));
    }
  }

  private View open(WorkingSize grid) {
    SeparationBuilder presenter = new SeparationBuilder(settings, grid);
    Scene scene = new Scene(settings, parts, grid);
    if (model != null) {
      checkModel(model, grid);
      scene.start(model);
      model = null;
    }
    view = new View(scene, new SceneChanges(settings), presenter);
    return view;
  }

  private static SavedState saveModel(Subspace model) {
    SavedState state =
        new SavedState("subspace")
            .put("features", model.features())
            .put("singularValues", model.singularValues())
            .put("samples", model.samples())
            .put("noise", model.noise());
    for (int j = 0; j < model.rank(); j++) {
      state.put("column" + j, model.basis()[j]);
    }
    return state;
  }

  private static Subspace restoreModel(SavedState state) {
    int features = state.getInt("features", 1, Limits.FEATURES);
    double[] values = state.getDoubles("singularValues");
    double[][] basis = new double[values.length][];
    for (int j = 0; j < basis.length; j++) {
      basis[j] = state.getDoubles("column" + j, features);
    }
    return new Subspace(
        features, basis, values, state.getDouble("samples"), state.getDouble("noise"));
  }
}
