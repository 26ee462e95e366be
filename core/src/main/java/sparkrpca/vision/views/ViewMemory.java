package sparkrpca.vision.views;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.image.WorkingSize;

/** The last few views that a camera has left, so that it can go back to one. */
@Internal
public final class ViewMemory {
  private static final int CAPACITY = 4;

  /** A view seen for fewer frames was only a step from one to another. */
  private static final int LEAST_FRAMES = 3;

  private final List<View> views = new ArrayList<>();

  /** Makes room by forgetting the view that was seen least, and least lately. */
  public void remember(View view) {
    if (view.frames() < LEAST_FRAMES) {
      return;
    }
    if (views.size() == CAPACITY) {
      forget(Collections.min(views, Comparator.comparingLong(View::frames)));
      views.replaceAll(kept -> kept.withFrames(Math.max(LEAST_FRAMES, kept.frames() / 2)));
    }
    views.add(view);
  }

  public void forget(View view) {
    views.remove(view);
  }

  /** The view most like a frame, among those whose likeness passes a test. */
  public Optional<View> recall(Thumbnail frame, Predicate<Likeness> test) {
    return views.stream()
        .map(view -> Map.entry(view, Likeness.of(frame, view.thumbnail())))
        .filter(match -> test.test(match.getValue()))
        .max(Comparator.comparingDouble(match -> match.getValue().score()))
        .map(Map.Entry::getKey);
  }

  public SavedState save() {
    SavedState state = new SavedState("views").put("count", views.size());
    for (int k = 0; k < views.size(); k++) {
      state.put("view" + k, views.get(k).save());
    }
    return state;
  }

  public void restore(SavedState state, WorkingSize size) {
    for (int k = 0; k < state.getInt("count", 0, CAPACITY); k++) {
      views.add(View.restore(state.getChild("view" + k), size));
    }
  }
}
