package sparkrpca.events;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.events.tracks.Box;
import sparkrpca.state.SavedState;

/** A bounded number of boxes, evenly spaced along a track of any length, and its last. */
final class Trail {
  private static final int MOST_BOXES = 12;

  private final long track;
  private List<Box> boxes = new ArrayList<>();
  private Box last = Box.EMPTY;
  private long added;
  private long spacing = 1;

  Trail(long track) {
    this.track = track;
  }

  long track() {
    return track;
  }

  void add(Box box) {
    last = box;
    if (added++ % spacing != 0) {
      return;
    }
    if (boxes.size() == MOST_BOXES) {
      List<Box> all = boxes;
      boxes = new ArrayList<>();
      for (int i = 0; i < MOST_BOXES; i += 2) {
        boxes.add(all.get(i));
      }
      spacing *= 2;
    }
    boxes.add(box);
  }

  List<Box> boxes() {
    List<Box> path = new ArrayList<>(boxes);
    if ((added - 1) % spacing != 0) {
      path.add(last);
    }
    return path;
  }

  SavedState save() {
    return new SavedState("trail")
        .put("track", track)
        .put("boxes", Box.pack(boxes))
        .put("last", last.pack())
        .put("added", added)
        .put("spacing", spacing);
  }

  static Trail restore(SavedState state) {
    Trail trail = new Trail(state.getLong("track"));
    trail.boxes = Box.restoreAll(state, "boxes");
    trail.last = Box.restore(state, "last");
    trail.added = state.getLong("added");
    trail.spacing = Math.max(1, state.getLong("spacing"));
    return trail;
  }
}
