package sparkrpca.vision.scene;

import sparkrpca.state.SavedState;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Shift;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;

/** Keeps track of where frames lie on the model, as the camera shakes and drifts. */
final class CameraFollower {
  /** The model follows the camera once it has been this many pixels off for a while. */
  private static final double SCROLL_DISTANCE = 6;

  private static final double DRIFT_RATE = 0.04;

  private final WorkingSize size;
  private final Aligner aligner;
  private float[] aligned = {};
  private Shift shift = Shift.NONE;
  private double driftX;
  private double driftY;

  CameraFollower(WorkingSize size, Aligner aligner) {
    this.size = size;
    this.aligner = aligner;
  }

  Aligner aligner() {
    return aligner;
  }

  /** From the model to the last frame. */
  Shift shift() {
    return shift;
  }

  /** Finds the next frame, by the landmarks that are not hidden. */
  Aligner.Position locate(float[] frame, BitMask hidden, Levels levels) {
    Aligner.Position position = aligner.locate(frame, shift.dx(), shift.dy(), hidden, levels);
    shift = new Shift(position.dx(), position.dy());
    driftX += DRIFT_RATE * (shift.dx() - driftX);
    driftY += DRIFT_RATE * (shift.dy() - driftY);
    return position;
  }

  /** If the camera has drifted, recentres on it, and returns how far the model must move too. */
  Shift scroll() {
    // Even steps keep chroma on its pixels.
    Shift step = new Shift(shift.dx() / 2 * 2, shift.dy() / 2 * 2);
    if (Math.hypot(driftX, driftY) < SCROLL_DISTANCE || step.isNone()) {
      return Shift.NONE;
    }
    aligner.shift(step.dx(), step.dy());
    shift = new Shift(shift.dx() - step.dx(), shift.dy() - step.dy());
    driftX = 0;
    driftY = 0;
    return step;
  }

  /** The last frame in the model's coordinates, valid until the next. */
  float[] align(float[] frame) {
    if (shift.isNone()) {
      return frame;
    }
    aligned = aligned.length == 0 ? new float[frame.length] : aligned;
    size.shift(frame, -shift.dx(), -shift.dy(), aligned);
    return aligned;
  }

  void saveTo(SavedState scene) {
    scene
        .put("aligner", aligner.save())
        .put("dx", shift.dx())
        .put("dy", shift.dy())
        .put("driftX", driftX)
        .put("driftY", driftY);
  }

  void restoreFrom(SavedState scene) {
    aligner.restore(scene.getChild("aligner"));
    shift =
        new Shift(
            scene.getInt("dx", -size.width() / 4, size.width() / 4),
            scene.getInt("dy", -size.height() / 4, size.height() / 4));
    driftX = scene.getDouble("driftX");
    driftY = scene.getDouble("driftY");
  }
}
