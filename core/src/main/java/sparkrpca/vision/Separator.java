package sparkrpca.vision;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.state.SavedState;
import sparkrpca.vision.camera.CameraSeparator;
import sparkrpca.vision.camera.Foresight;
import sparkrpca.vision.image.WorkingFrame;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.SceneParts;

/**
 * Separates the frames of one camera as they come, using only the past. It gives a mask for every
 * frame, the first included, remembers the last few views of the camera, and starts afresh when it
 * meets a new one or the frames' size changes. It is deterministic and belongs to one thread.
 */
public final class Separator {
  private static final String KIND = "separator";

  private final SeparatorSettings settings;
  private final SceneParts parts;
  private @Nullable Subspace model;
  private @Nullable CameraSeparator camera;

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
    return grid.read(grid.reduce(frame));
  }

  public SeparatorSettings settings() {
    return settings;
  }

  /** Makes the next frame start from a batch fit of {@link #sample samples} of its scene. */
  public void start(Subspace batchModel) {
    model = batchModel;
    camera = null;
  }

  /** The background model, in the form that {@link #start} takes; empty before the first frame. */
  public Optional<Subspace> subspace() {
    return Optional.ofNullable(camera).map(CameraSeparator::subspace);
  }

  /** Separates the next frame. The result is valid until this is called again. */
  public Separation next(Frame frame) {
    return nextReduced(WorkingFrame.of(frame, settings));
  }

  /** The same for a frame that was reduced for these settings. */
  @Internal
  public Separation nextReduced(WorkingFrame frame) {
    CameraSeparator current = camera;
    boolean resized = current != null && !frame.fits(current.size());
    if (current == null || resized) {
      current = open(frame.size());
    }
    return current.next(frame.frame(), 1, Foresight.NONE, resized).get();
  }

  /** All that it takes to go on as if never stopped. Encode it before the next frame. */
  @Internal
  public SavedState save() {
    SavedState state = new SavedState(KIND).put("settings", settings.save());
    if (model != null) {
      state.put("model", saveModel(model));
    }
    if (camera != null) {
      WorkingSize grid = camera.size();
      state
          .put("width", grid.inputWidth())
          .put("height", grid.inputHeight())
          .put("colour", grid.colour());
      camera.saveTo(state);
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
      separator.open(grid).restoreFrom(state);
    }
    if (state.has("model")) {
      separator.start(restoreModel(state.getChild("model")));
    }
    return separator;
  }

  private CameraSeparator open(WorkingSize grid) {
    CameraSeparator opened = new CameraSeparator(settings, parts, grid);
    if (model != null) {
      opened.start(model);
      model = null;
    }
    camera = opened;
    return opened;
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
