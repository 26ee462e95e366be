package sparkrpca.events.tracks;

import java.io.Serializable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.state.SavedState;

/** The size of a camera's frames, and the sizes of things that follow from it. */
@Internal
public record Picture(int width, int height) implements Serializable {
  /** Stands in until a frame has been seen. */
  public static final Picture UNKNOWN = new Picture(1, 1);

  /** Edges of masks wander by this share of the diagonal, and by this many pixels at least. */
  private static final double JITTER_SHARE = 0.0015;

  private static final double LEAST_JITTER = 1.5;

  /** A thing has moved once it is this share of its own size from where it was. */
  private static final double STRIDE = 0.2;

  /** A thing that fills the picture has little room; this share of the diagonal will do. */
  private static final double LONGEST_STRIDE = 0.03;

  /** The share of the picture from which a patch is more than compression noise makes. */
  private static final double SUBSTANTIAL_SHARE = 0.0015;

  /** A streak of rain is thinner than this share of the picture's shorter side. */
  private static final double STREAK_WIDTH = 0.02;

  /** Cameras print their text within this share of the height from the top or the bottom. */
  private static final double TEXT_MARGIN = 0.12;

  public long pixels() {
    return (long) width * height;
  }

  public SavedState save() {
    return new SavedState("picture").put("width", width).put("height", height);
  }

  public static Picture restore(SavedState state) {
    return new Picture(
        state.getInt("width", 1, Limits.FRAME_PIXELS),
        state.getInt("height", 1, Limits.FRAME_PIXELS));
  }

  double diagonal() {
    return Math.hypot(width, height);
  }

  double share(Patch patch) {
    return (double) patch.area() / pixels();
  }

  double jitter() {
    return Math.max(LEAST_JITTER, JITTER_SHARE * diagonal());
  }

  /** The least distance that counts as a movement of this patch. */
  double stride(Patch patch) {
    return Math.max(jitter(), Math.min(STRIDE * patch.size(), LONGEST_STRIDE * diagonal()));
  }

  /** The larger area over the smaller, forgiving what jitter does to a speck. */
  double areaRatio(Patch a, Patch b) {
    double slack = 4 * jitter() * jitter();
    return (Math.max(a.area(), b.area()) + slack) / (Math.min(a.area(), b.area()) + slack);
  }

  /** Large and thick enough to be a thing by its looks alone. */
  boolean isSubstantial(Patch patch) {
    double thickness = (double) patch.area() / Math.max(patch.box().width(), patch.box().height());
    return share(patch) >= SUBSTANTIAL_SHARE && thickness >= STREAK_WIDTH * Math.min(width, height);
  }

  boolean isAsLowAsText(Box box) {
    return box.height() <= TEXT_MARGIN * height;
  }

  /** Whether a box lies wholly where cameras print their text. */
  public boolean isInTextMargin(Box box) {
    return box.bottom() <= TEXT_MARGIN * height || box.y() >= (1 - TEXT_MARGIN) * height;
  }
}
