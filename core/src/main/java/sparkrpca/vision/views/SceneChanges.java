package sparkrpca.vision.views;

import java.util.Collections;
import java.util.Iterator;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.online.ChangePointDetector;
import sparkrpca.state.SavedState;
import sparkrpca.vision.SeparatorSettings;

/**
 * Decides whether a camera that has left a view now shows another place, by the change-point test
 * on frames that keep nothing of the old one. A flash, a hand before the lens and a change of light
 * are no scene change.
 */
@Internal
public final class SceneChanges {
  /** Ten frames in twelve outlast a flash or a hand. A scene may be very short. */
  private static final int JUDGED_FRAMES = 12;

  private static final double STRANGE_SHARE = 0.8;
  private static final double SIGNIFICANCE = 0.5;
  private static final int OPENING_RUN = 3;

  /** What a frame of another place counts as; any other counts as 0. */
  private static final int STRANGE = 100;

  /** A picture with under this share of another's contrast shows nothing beside it. */
  private static final float BLANK_CONTRAST = 0.03f;

  private final SeparatorSettings settings;
  private final ChangePointDetector test;

  /** The view that was left, while it is in doubt whether its place was left too. */
  private @Nullable Thumbnail left;

  public SceneChanges(SeparatorSettings settings) {
    this.settings = settings;
    ChangePointDetector.Settings video =
        new ChangePointDetector.Settings(
            /* settle= */ 0,
            /* calibration= */ 1,
            JUDGED_FRAMES,
            STRANGE_SHARE,
            SIGNIFICANCE,
            OPENING_RUN,
            /* tolerance= */ 0);
    test = new ChangePointDetector(video.overriddenBy(settings.tracker()));
    test.observe(0);
  }

  /** The camera has left this view for one that it does not explain. */
  public void leave(Thumbnail view) {
    if (left == null && settings.detectChanges()) {
      left = view;
    }
  }

  /** Whether a view was left, and it is not yet known whether its place was too. */
  public boolean inDoubt() {
    return left != null;
  }

  /**
   * If this frame completes a change, how many frames earlier it began. Where the frames ahead are
   * known, a change is reported at its first frame.
   */
  public OptionalInt observe(Supplier<Thumbnail> frame, Supplier<Iterator<Thumbnail>> ahead) {
    if (left == null) {
      return test.observe(0);
    }
    Thumbnail now = frame.get();
    if (now.contrast() < BLANK_CONTRAST * left.contrast()) {
      return OptionalInt.empty();
    }
    boolean strange =
        left.contrast() >= BLANK_CONTRAST * now.contrast() && !Likeness.of(now, left).samePlace();
    left = strange ? left : null;
    OptionalInt lag = test.observe(strange ? STRANGE : 0);
    if (lag.isEmpty() && completesAhead(ahead.get())) {
      lag = OptionalInt.of(0);
    }
    if (lag.isPresent()) {
      left = null;
      test.reset();
      test.observe(0);
    }
    return lag;
  }

  public void saveTo(SavedState separator) {
    separator.put("changes", test.save());
    if (left != null) {
      separator.put("leftView", left.save());
    }
  }

  public void restoreFrom(SavedState separator) {
    test.restore(separator.getChild("changes"));
    left = separator.has("leftView") ? Thumbnail.restore(separator.getChild("leftView")) : null;
  }

  private boolean completesAhead(Iterator<Thumbnail> ahead) {
    SceneChanges trial = new SceneChanges(settings);
    trial.test.restore(test.save());
    trial.left = left;
    while (trial.left != null && ahead.hasNext()) {
      if (trial.observe(ahead::next, Collections::emptyIterator).isPresent()) {
        return true;
      }
    }
    return false;
  }
}
