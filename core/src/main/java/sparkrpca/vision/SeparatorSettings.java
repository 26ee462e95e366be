package sparkrpca.vision;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.SavedState;

/**
 * How frames are turned into masks. The defaults are meant to serve any fixed camera.
 *
 * @param tracker the method that models the background
 * @param sensitivity from 0.1 to 10; 2 finds differences half as large as the default, 1, does
 * @param holdFrames how long a thing that has stopped stays foreground
 * @param minObjectSize the least area reported, in the input's pixels; 0 leaves it to the evidence
 * @param workingSize frames are reduced by a whole factor until their longest side is at most this;
 *     0 means 512, or 640 for frames larger than 720p
 * @param region where foreground is reported
 * @param detectChanges whether the model restarts at a cut or when the camera is moved
 */
public record SeparatorSettings(
    TrackerSettings tracker,
    double sensitivity,
    int holdFrames,
    int minObjectSize,
    int workingSize,
    Region region,
    boolean detectChanges)
    implements Serializable {

  /** The default tracker, a hold of 1,800 frames, and the whole picture. */
  public static final SeparatorSettings DEFAULTS =
      new SeparatorSettings(TrackerSettings.DEFAULTS, 1, 1800, 0, 0, Region.EVERYWHERE, true);

  private static final int LEAST_WORKING_SIZE = 16;

  public SeparatorSettings {
    require(sensitivity >= 0.1 && sensitivity <= 10, "sensitivity", sensitivity, "from 0.1 to 10");
    require(holdFrames >= 1, "holdFrames", holdFrames, "at least 1");
    require(minObjectSize >= 0, "minObjectSize", minObjectSize, "at least 0");
    require(
        workingSize == 0 || workingSize >= LEAST_WORKING_SIZE,
        "workingSize",
        workingSize,
        "at least " + LEAST_WORKING_SIZE + ", or 0 to choose it from the frames");
  }

  public SeparatorSettings withTracker(TrackerSettings value) {
    return new SeparatorSettings(
        value, sensitivity, holdFrames, minObjectSize, workingSize, region, detectChanges);
  }

  public SeparatorSettings withSensitivity(double value) {
    return new SeparatorSettings(
        tracker, value, holdFrames, minObjectSize, workingSize, region, detectChanges);
  }

  public SeparatorSettings withHoldFrames(int value) {
    return new SeparatorSettings(
        tracker, sensitivity, value, minObjectSize, workingSize, region, detectChanges);
  }

  public SeparatorSettings withMinObjectSize(int value) {
    return new SeparatorSettings(
        tracker, sensitivity, holdFrames, value, workingSize, region, detectChanges);
  }

  public SeparatorSettings withWorkingSize(int value) {
    return new SeparatorSettings(
        tracker, sensitivity, holdFrames, minObjectSize, value, region, detectChanges);
  }

  public SeparatorSettings withRegion(Region value) {
    return new SeparatorSettings(
        tracker, sensitivity, holdFrames, minObjectSize, workingSize, value, detectChanges);
  }

  public SeparatorSettings withDetectChanges(boolean value) {
    return new SeparatorSettings(
        tracker, sensitivity, holdFrames, minObjectSize, workingSize, region, value);
  }

  @Internal
  public SavedState save() {
    return new SavedState("separator-settings")
        .put("tracker", tracker.save())
        .put("sensitivity", sensitivity)
        .put("holdFrames", holdFrames)
        .put("minObjectSize", minObjectSize)
        .put("workingSize", workingSize)
        .put("region", region.save())
        .put("detectChanges", detectChanges);
  }

  @Internal
  public static SeparatorSettings restore(SavedState state) {
    try {
      return new SeparatorSettings(
          TrackerSettings.restore(state.expect("separator-settings").getChild("tracker")),
          state.getDouble("sensitivity"),
          state.getInt("holdFrames", 1, Integer.MAX_VALUE),
          state.getInt("minObjectSize", 0, Integer.MAX_VALUE),
          state.getInt("workingSize", 0, Integer.MAX_VALUE),
          Region.restore(state.getChild("region")),
          state.getBoolean("detectChanges"));
    } catch (IllegalArgumentException e) {
      throw state.damaged(String.valueOf(e.getMessage()));
    }
  }

  private static void require(boolean valid, String name, Object value, String range) {
    if (!valid) {
      throw new IllegalArgumentException(name + " is " + value + "; it must be " + range);
    }
  }
}
