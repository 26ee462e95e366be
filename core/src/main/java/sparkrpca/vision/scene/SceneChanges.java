package sparkrpca.vision.scene;

import java.util.OptionalInt;
import sparkrpca.Internal;
import sparkrpca.online.ChangePointDetector;
import sparkrpca.state.SavedState;
import sparkrpca.vision.SeparatorSettings;

/** The change-point test on video: its count is the percentage of the scene that is gone. */
@Internal
public final class SceneChanges {
  /** Ten strange frames outlast a flash or a hand before the lens. A scene may be very short. */
  private static final ChangePointDetector.Settings VIDEO =
      new ChangePointDetector.Settings(0, 1, 12, 0.8, 0.5, 3, 0);

  private final boolean enabled;
  private final ChangePointDetector test;

  public SceneChanges(SeparatorSettings settings) {
    enabled = settings.detectChanges();
    test = new ChangePointDetector(VIDEO.overriddenBy(settings.tracker()));
    test.observe(0);
  }

  /** If this frame completes a change, how many frames earlier it began. */
  public OptionalInt observe(Scene.Outcome outcome) {
    if (!enabled || Double.isNaN(outcome.strangeness())) {
      return OptionalInt.empty();
    }
    boolean strange = outcome.strangeness() >= Scene.STRANGE;
    OptionalInt lag = test.observe(strange ? (int) (100 * outcome.strangeness()) : 0);
    if (lag.isPresent()) {
      test.observe(0);
    }
    return lag;
  }

  public SavedState save() {
    return test.save();
  }

  public void restore(SavedState state) {
    test.restore(state);
  }
}
