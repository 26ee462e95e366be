package sparkrpca.vision.scene;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.evidence.Tolerance;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.BitMask;

/**
 * Finds where a frame lies on the model, to the nearest pixel, by the background's sharpest edges.
 * An edge is matched by its contrast, which light does not change, and counts for at most one vote,
 * so that things in front of it cannot outvote the rest.
 */
@Internal
public class Aligner {
  /** The farthest that the picture is sought from where it last was. */
  private static final int REACH = 14;

  /** From further than this, the place of rest is searched as well. */
  private static final int AWAY = 4;

  /** About this many cells each give one landmark. */
  private static final int CELLS = 300;

  /** A landmark compares the pixels this far to either side. */
  private static final int SPAN = 1;

  /** The least difference across a landmark, in units. */
  private static final float LEAST_EDGE = 12;

  /** And in deviations of the sensor noise, which must not be taken for texture. */
  private static final float ABOVE_GRAIN = 3.5f;

  /** With landmarks in fewer cells than this share, one object could hold them all. */
  private static final double LEAST_COVER = 0.2;

  /** A match this good is not worth a wide search: for a camera at rest, and one that is not. */
  public static final double GOOD = 0.65;

  private static final double GOOD_MOVING = 0.9;

  /** A match under this is chance. */
  private static final double CHANCE = 0.3;

  /** A new place must match this much better, so that a still camera is never moved by noise. */
  private static final double MARGIN = 1.05;

  private final WorkingSize grid;
  private final int cell;

  /** Each landmark's pixel, doubled, plus one if it compares vertically. */
  private long[] places = new long[0];

  private float[] contrasts = new float[0];

  // The landmarks in view in this frame.
  private int inView;
  private int[] xs = new int[0];
  private int[] ys = xs;
  private int[] steps = xs;
  private float[] expected = contrasts;

  /**
   * Where a frame lies: the model's pixel (x, y) is its pixel (x + dx, y + dy).
   *
   * @param match from 0 to 1, how well the landmarks agree there
   * @param lost the share of them that are gone; 0 if the scene has too few to tell
   */
  public record Position(int dx, int dy, double match, double lost) {}

  public Aligner(WorkingSize grid) {
    this.grid = grid;
    cell = Math.max(4, (int) Math.sqrt((double) grid.pixels() / CELLS));
  }

  public boolean hasLandmarks() {
    return places.length > 0;
  }

  /** Takes each cell's sharpest steady edge as its landmark. */
  public void chooseLandmarks(float[] background, float[] variance, Levels levels) {
    int cells = (grid.width() / cell) * (grid.height() / cell);
    places = new long[cells];
    contrasts = new float[cells];
    float grain =
        (float)
            Math.sqrt(Levels.quantile(variance, variance.length, Tolerance.SENSOR_NOISE_QUANTILE));
    float least = Math.max(LEAST_EDGE * levels.unit(), ABOVE_GRAIN * grain);
    int count = 0;
    for (int top = 0; top + cell <= grid.height(); top += cell) {
      for (int left = 0; left + cell <= grid.width(); left += cell) {
        // Half of them look each way, so that a scene of stripes is still pinned in both.
        int vertical = (top / cell + left / cell) % 2;
        int step = vertical == 1 ? SPAN * grid.width() : SPAN;
        int best = sharpest(background, variance, left, top, step, least);
        if (best >= 0) {
          places[count] = 2L * best + vertical;
          contrasts[count++] = contrast(background, best, step, levels.origin());
        }
      }
    }
    count = count < Math.max(8, LEAST_COVER * cells) ? 0 : count;
    places = Arrays.copyOf(places, count);
    contrasts = Arrays.copyOf(contrasts, count);
  }

  /** Looks near the last position; hidden landmarks have no vote. */
  public Position locate(float[] frame, int dx, int dy, BitMask hidden, Levels levels) {
    if (!hasLandmarks()) {
      return new Position(dx, dy, 1, 0);
    }
    gather(hidden);
    if (inView < places.length / 3) {
      gather(new BitMask(grid.width(), grid.height()));
    }
    float origin = levels.origin();
    double stay = match(frame, dx, dy, origin, 1);
    Position best = new Position(dx, dy, stay, 0);
    best = climb(frame, best, origin);
    if (best.match < ((dx | dy | best.dx | best.dy) == 0 ? GOOD : GOOD_MOVING)) {
      best = better(best, climb(frame, scan(frame, dx, dy, origin), origin));
    }
    // A shaking camera swings back past its place of rest, which may be out of reach from here.
    if (best.match < GOOD && Math.abs(dx) + Math.abs(dy) > AWAY) {
      best = better(best, climb(frame, scan(frame, 0, 0, origin), origin));
    }
    if (best.match < CHANCE || best.match < MARGIN * stay) {
      best = new Position(dx, dy, stay, 0);
    }
    return new Position(best.dx, best.dy, best.match, lost(frame, best, origin));
  }

  /** Moves the landmarks with the model; those that leave it wait at its border. */
  void shift(int dx, int dy) {
    for (int k = 0; k < places.length; k++) {
      long x = Math.max(0, Math.min(grid.width() - 1, places[k] / 2 % grid.width() + dx));
      long y = Math.max(0, Math.min(grid.height() - 1, places[k] / 2 / grid.width() + dy));
      places[k] = 2 * (y * grid.width() + x) + places[k] % 2;
    }
  }

  SavedState save() {
    return new SavedState("aligner").put("places", places).put("contrasts", contrasts);
  }

  void restore(SavedState state) {
    places = state.getLongs("places").clone();
    contrasts = state.getFloats("contrasts", places.length);
    if (Arrays.stream(places).anyMatch(place -> place < 0 || place >= 2L * grid.pixels())) {
      throw state.damaged("a landmark lies outside the picture");
    }
  }

  private int sharpest(
      float[] background, float[] variance, int left, int top, int step, float least) {
    int best = -1;
    float bestScore = 1;
    for (int y = Math.max(SPAN, top); y < Math.min(grid.height() - SPAN, top + cell); y += 2) {
      for (int x = Math.max(SPAN, left); x < Math.min(grid.width() - SPAN, left + cell); x++) {
        int i = y * grid.width() + x;
        float edge = background[i + step] - background[i - step];
        float doubt = least * least + 4 * variance[i];
        if (edge * edge > bestScore * doubt) {
          bestScore = edge * edge / doubt;
          best = i;
        }
      }
    }
    return best;
  }

  private void gather(BitMask hidden) {
    if (xs.length < places.length) {
      xs = new int[places.length];
      ys = new int[places.length];
      steps = new int[places.length];
      expected = new float[places.length];
    }
    inView = 0;
    for (int k = 0; k < places.length; k++) {
      int pixel = (int) (places[k] / 2);
      xs[inView] = pixel % grid.width();
      ys[inView] = pixel / grid.width();
      steps[inView] = places[k] % 2 == 1 ? SPAN * grid.width() : SPAN;
      expected[inView] = 1 / contrasts[k];
      inView += hidden.get(xs[inView], ys[inView]) ? 0 : 1;
    }
  }

  /** Tries every other offset in reach, on a third of the landmarks. */
  private Position scan(float[] frame, int dx, int dy, float origin) {
    Position best = new Position(dx, dy, -1, 0);
    for (int y = dy - REACH; y <= dy + REACH; y++) {
      for (int x = dx - REACH + (y & 1); x <= dx + REACH; x += 2) {
        double match = match(frame, x, y, origin, 3);
        best = match > best.match ? new Position(x, y, match, 0) : best;
      }
    }
    return new Position(best.dx, best.dy, match(frame, best.dx, best.dy, origin, 1), 0);
  }

  private static Position better(Position known, Position other) {
    return other.match > MARGIN * known.match ? other : known;
  }

  private Position climb(float[] frame, Position start, float origin) {
    Position best = start;
    for (int k = 0; k < 9; k++) {
      int x = start.dx + k % 3 - 1;
      int y = start.dy + k / 3 - 1;
      double match = k == 4 ? 0 : match(frame, x, y, origin, 1);
      best = match > best.match ? new Position(x, y, match, 0) : best;
    }
    return best.match > start.match ? climb(frame, best, origin) : start;
  }

  private double match(float[] frame, int dx, int dy, float origin, int every) {
    if (4 * Math.abs(dx) > grid.width() || 4 * Math.abs(dy) > grid.height()) {
      return 0;
    }
    float votes = 0;
    for (int k = 0; k < inView; k += every) {
      float vote = 1 - Math.abs(1 - strength(frame, k, dx, dy, origin));
      votes += vote + Math.abs(vote);
    }
    return 0.5 * votes * every / inView;
  }

  private double lost(float[] frame, Position at, float origin) {
    int lost = 0;
    for (int k = 0; k < inView; k++) {
      lost += strength(frame, k, at.dx, at.dy, origin) < 0.25f ? 1 : 0;
    }
    return (double) lost / inView;
  }

  /** A landmark's contrast in the frame over that in the model; 0 outside the frame. */
  private float strength(float[] frame, int k, int dx, int dy, float origin) {
    int x = xs[k] + dx;
    int y = ys[k] + dy;
    if (x < SPAN || y < SPAN || x >= grid.width() - SPAN || y >= grid.height() - SPAN) {
      return 0;
    }
    return expected[k] * contrast(frame, y * grid.width() + x, steps[k], origin);
  }

  private static float contrast(float[] luma, int at, int step, float origin) {
    float after = luma[at + step];
    float before = luma[at - step];
    return (after - before) / (Math.abs(after + before - 2 * origin) + 1e-6f);
  }
}
