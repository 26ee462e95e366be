package sparkrpca.vision.camera;

import java.util.List;
import java.util.Optional;
import sparkrpca.Internal;
import sparkrpca.linalg.Subspace;
import sparkrpca.vision.Frame;

/** What is known of the frames after the present one: nothing live, and much in an archive. */
@Internal
public interface Foresight {
  Foresight NONE = new Foresight() {};

  /**
   * A batch fit of a view.
   *
   * @param lessons later frames of the view, at the working size, the latest first
   */
  record Opening(Subspace model, List<Frame> lessons) {}

  /** The next few frames, at the working size. */
  default List<Frame> ahead() {
    return List.of();
  }

  /** The view that the present frame shows, if enough other frames show it too. */
  default Optional<Opening> survey() {
    return Optional.empty();
  }
}
