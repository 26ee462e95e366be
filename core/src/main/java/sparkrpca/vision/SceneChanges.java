package sparkrpca.vision;

import java.util.OptionalInt;
import sparkrpca.online.ChangePointTest;
import sparkrpca.state.SavedState;

/** The change-point test on video: its count is the percentage of the scene that is gone. */
final class SceneChanges {
  /** Ten strange frames outlast a flash or a hand before the lens. A scene may be very short. */
  private static final ChangePointTest.Settings VIDEO =
      new ChangePointTest.Settings(0, 1, 12, 0.8, 0.5, 3, 0);

  private final boolean enabled;
  private final ChangePointTest test;

  SceneChanges(SeparatorSettings settings) {
    enabled = settings.detectChanges();
    test = new ChangePointTest(VIDEO.overriddenBy(settings.tracker()));
    test.observe(0);
  }

  /** If this frame completes a change, how many frames earlier it began. */
  OptionalInt observe(Scene.Outcome outcome) {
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

  SavedState save() {
    return test.save();
  }

  void restore(SavedState state) {
    test.restore(state);
  }
}
