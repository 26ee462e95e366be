package sparkrpca.events.tracks;

import java.util.ArrayList;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;

/**
 * Blobs less than a stride apart, taken as one thing.
 *
 * @param area the pixels in them
 * @param x the mean of their centres by area, which a small piece that comes or goes hardly moves
 * @param y likewise
 */
@Internal
public record Patch(Box box, long area, double x, double y) {

  /** The patches of blobs that come largest first. */
  static List<Patch> group(List<Blob> blobs, Picture picture) {
    List<Patch> patches = new ArrayList<>();
    for (Blob blob : blobs) {
      Box box = Box.of(blob);
      int near = 0;
      while (near < patches.size()
          && patches.get(near).box.gap(box) > picture.stride(patches.get(near))) {
        near++;
      }
      Patch piece = new Patch(box, blob.area(), box.centreX(), box.centreY());
      if (near == patches.size()) {
        patches.add(piece);
      } else {
        patches.set(near, patches.get(near).plus(piece));
      }
    }
    return patches;
  }

  private Patch plus(Patch piece) {
    double weight = (double) piece.area / Math.max(1, area + piece.area);
    return new Patch(
        box.union(piece.box),
        area + piece.area,
        x + weight * (piece.x - x),
        y + weight * (piece.y - y));
  }

  /** The side of a square of its area. */
  double size() {
    return Math.sqrt((double) area);
  }

  SavedState save() {
    return new SavedState("patch").put("box", box.pack()).put("area", area).put("x", x).put("y", y);
  }

  static Patch restore(SavedState state) {
    return new Patch(
        Box.restore(state, "box"),
        state.getLong("area"),
        state.getDouble("x"),
        state.getDouble("y"));
  }
}
