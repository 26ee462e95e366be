package sparkrpca.vision.camera;

import java.util.List;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.motion.CameraPath;
import sparkrpca.vision.motion.Neighbour;

/**
 * Notices when a camera pans, turns or zooms. Following its path is dear, so that is done only
 * while it travels, and now and then while the frames do not lie on their background.
 */
final class TravelWatch {
  /** The frames to wait after a look that found no travel. */
  private static final int PAUSE = 32;

  private final CameraPath path;
  private long number = -1;
  private int pause;
  private boolean travelling;

  TravelWatch(WorkingSize size) {
    path = new CameraPath(size);
  }

  /**
   * Takes the next frame, and says whether the camera travels.
   *
   * @param unsteady whether the last frame did not lie on its background
   */
  boolean travels(Frame frame, int elapsed, Foresight future, boolean unsteady) {
    number += elapsed;
    pause = unsteady ? Math.max(0, pause - elapsed) : 0;
    if (elapsed > 1) {
      path.clear();
    }
    if (elapsed > 1 || (path.isEmpty() && (pause > 0 || !unsteady))) {
      travelling = false;
      return false;
    }
    boolean broken = !follow(frame, future.ahead());
    boolean travelled = travelling;
    travelling = !broken && (travelled || path.canJudge()) && path.travels(number, travelled);
    if (!travelling && (broken || travelled || isDecided() || path.end() > number)) {
      path.clear();
      pause = travelled ? 0 : PAUSE;
    }
    return travelling;
  }

  List<Neighbour> neighbours() {
    return path.neighbours(number);
  }

  SavedState save() {
    return new SavedState("travel")
        .put("path", path.save())
        .put("number", number)
        .put("pause", pause)
        .put("travelling", travelling);
  }

  void restore(SavedState state) {
    path.restore(state.getChild("path"));
    number = state.getLong("number");
    pause = state.getInt("pause", 0, PAUSE);
    travelling = state.getBoolean("travelling");
  }

  private boolean isDecided() {
    return path.canJudge() || path.isStill();
  }

  /** Extends the path to this frame, if it can, and as far ahead as it is needed. */
  private boolean follow(Frame frame, List<Frame> ahead) {
    path.advanceTo(number);
    if ((path.isEmpty() || path.end() < number) && !path.extend(number, frame)) {
      return false;
    }
    boolean unbroken = true;
    while (unbroken
        && path.end() - number < Math.min(ahead.size(), CameraPath.REACH)
        && (travelling || !isDecided())) {
      unbroken = path.extend(path.end() + 1, ahead.get((int) (path.end() - number)));
    }
    return true;
  }
}
