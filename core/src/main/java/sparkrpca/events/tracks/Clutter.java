package sparkrpca.events.tracks;

import java.util.Arrays;
import java.util.BitSet;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;

/**
 * What a camera has learned to distrust: restless places, where blobs come and go without getting
 * anywhere, as at a clock or in a tree; and falling snow.
 */
@Internal
public final class Clutter {
  /** A place is marked at most once in a round of this length. A photograph is a round. */
  private static final double ROUND_SECONDS = 0.5;

  /** Marks fade by this factor a round, which halves them in two minutes. */
  private static final float MARK_FADING = 0.997f;

  private static final float PASSAGE_FADING = 0.8f;
  private static final float RESTLESS_MARKS = 4.5f;
  private static final float LASTING_MARKS = 12;

  /** Rain marks every place alike; a clock stands out from the median by this factor. */
  private static final float STANDS_OUT = 4;

  /** The count of flakes fades by this factor a round, which halves it in fifteen seconds. */
  private static final double FLAKE_FADING = 0.977;

  /** More than the one flake that is being judged. */
  private static final double SNOWING_FLAKES = 1.1;

  /** Among this many, tracks pass from flake to flake and may head anywhere. */
  private static final double SWIRLING_FLAKES = 10;

  /** A flake may be this many times larger, or slower, than the mean of the others. */
  private static final double FLAKE_AREA_RANGE = 8;

  private static final double FLAKE_SPEED_RANGE = 4;

  /** A line of text is about this many times as long as it is high. */
  private static final int LINE_HEIGHTS = 12;

  private float[] marks = new float[Grid.CELLS];
  private BitSet marked = new BitSet();
  private BitSet passed = new BitSet();
  private long roundFrames;
  private double flakes;
  private double flakeAreas;
  private double flakeSpeeds;

  /** The {@link Grid} cells that are far more restless than the rest of the picture. */
  public BitSet ignored() {
    float[] sorted = marks.clone();
    Arrays.sort(sorted);
    float least = Math.max(RESTLESS_MARKS, STANDS_OUT * sorted[Grid.CELLS / 2]);
    BitSet cells = new BitSet();
    for (int cell = 0; cell < Grid.CELLS; cell++) {
      cells.set(cell, marks[cell] >= least);
    }
    return cells;
  }

  /** Notes that something came or jumped here. */
  void mark(Picture picture, Box box) {
    Grid.cover(picture, box, marked::set);
  }

  /** Notes that a real thing passed here, so that a road does not become restless. */
  void markPassage(Picture picture, Box box) {
    Grid.cover(picture, box, passed::set);
  }

  /** Whether most of the box is restless. */
  boolean isRestless(Picture picture, Box box) {
    return isMarked(picture, box, RESTLESS_MARKS);
  }

  /** Whether it has been so for longer than one ragged passer-by could make it. */
  boolean hasLongBeenRestless(Picture picture, Box box) {
    return isMarked(picture, box, LASTING_MARKS);
  }

  private boolean isMarked(Picture picture, Box box, float least) {
    int[] balance = {0};
    Grid.cover(picture, box, cell -> balance[0] += marks[cell] >= least ? 1 : -1);
    return balance[0] >= 0;
  }

  /**
   * Whether there is a restless place level with the box, as there is with a clock's slow digits.
   */
  boolean isInLineWithRestless(Picture picture, Box box) {
    int reach = LINE_HEIGHTS * box.height();
    BitSet rows = new BitSet();
    BitSet restless = new BitSet();
    Grid.cover(
        picture,
        new Box(
            box.x() - reach,
            box.y() + box.height() / 4,
            box.width() + 2 * reach,
            box.height() / 2 + 1),
        cell -> {
          rows.set(cell / Grid.COLUMNS);
          if (marks[cell] >= RESTLESS_MARKS) {
            restless.set(cell / Grid.COLUMNS);
          }
        });
    return rows.equals(restless);
  }

  void addFalling(Patch patch, double speed) {
    flakes++;
    flakeAreas += (double) patch.area();
    flakeSpeeds += speed;
  }

  /** Whether a thing is like the flakes that have lately fallen. */
  boolean isSnow(Patch patch, double speed, boolean falls) {
    return flakes >= (falls ? SNOWING_FLAKES : SWIRLING_FLAKES)
        && patch.area() <= FLAKE_AREA_RANGE * flakeAreas / flakes
        && speed * FLAKE_SPEED_RANGE >= flakeSpeeds / flakes;
  }

  void endFrame(Cadence cadence) {
    if (++roundFrames < cadence.frames(ROUND_SECONDS) && !cadence.photographs()) {
      return;
    }
    for (int cell = 0; cell < Grid.CELLS; cell++) {
      // Cut off, since arithmetic on vanishing numbers is slow.
      marks[cell] = marks[cell] < 0.01f ? 0 : MARK_FADING * marks[cell];
    }
    marked.andNot(passed);
    marked.stream().forEach(cell -> marks[cell]++);
    passed.stream().forEach(cell -> marks[cell] *= PASSAGE_FADING);
    passed.clear();
    marked.clear();
    roundFrames = 0;
    flakes *= FLAKE_FADING;
    flakeAreas *= FLAKE_FADING;
    flakeSpeeds *= FLAKE_FADING;
  }

  SavedState save() {
    return new SavedState("clutter")
        .put("marks", marks)
        .put("marked", marked.toLongArray())
        .put("passed", passed.toLongArray())
        .put("roundFrames", roundFrames)
        .put("flakes", flakes)
        .put("flakeAreas", flakeAreas)
        .put("flakeSpeeds", flakeSpeeds);
  }

  static Clutter restore(SavedState state) {
    Clutter clutter = new Clutter();
    clutter.marks = state.getFloats("marks", Grid.CELLS).clone();
    clutter.marked = BitSet.valueOf(state.getLongs("marked")).get(0, Grid.CELLS);
    clutter.passed = BitSet.valueOf(state.getLongs("passed")).get(0, Grid.CELLS);
    clutter.roundFrames = state.getLong("roundFrames");
    clutter.flakes = state.getDouble("flakes");
    clutter.flakeAreas = state.getDouble("flakeAreas");
    clutter.flakeSpeeds = state.getDouble("flakeSpeeds");
    return clutter;
  }
}
