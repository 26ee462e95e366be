package sparkrpca.report.digest;

import java.io.Serializable;
import java.util.BitSet;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Grid;
import sparkrpca.events.tracks.Picture;
import sparkrpca.state.SavedState;

/** Where in the picture things moved, and where changes were ignored, by {@link Grid} cell. */
@Internal
public final class Places implements Serializable {
  private static final long serialVersionUID = 1;

  /** A printed digit differs from its ground by more than this many levels, and noise by less. */
  private static final int CHANGE_LEVELS = 70;

  /** A place keeps changing if it differs in this many pictures, and in one of every so many. */
  private static final int FEWEST_CHANGES = 3;

  private static final int PICTURES_A_CHANGE = 4;

  /** How many boxes covered each cell; empty until there is one. */
  private long[] visits = new long[0];

  /** In how many of the gallery's pictures each cell differed from the background. */
  private long[] changes = new long[0];

  private long pictures;
  private BitSet ignored = new BitSet();

  public void visit(Picture picture, Box box) {
    visits = visits.length == 0 ? new long[Grid.CELLS] : visits;
    Grid.cover(picture, box, cell -> visits[cell]++);
  }

  public void ignore(BitSet cells) {
    ignored.or(cells);
  }

  /** From 0 to 255 for each cell, by the square root of its visits; empty if nothing moved. */
  public byte[] heat() {
    long most = 1;
    for (long count : visits) {
      most = Math.max(most, count);
    }
    byte[] heat = new byte[visits.length];
    for (int cell = 0; cell < heat.length; cell++) {
      heat[cell] = (byte) Math.round(255 * Math.sqrt((double) visits[cell] / most));
    }
    return heat;
  }

  /**
   * The cells that the tracker distrusted, and those that kept changing though nothing moved there,
   * as where the masks have learned to pass over a clock.
   */
  public int[] ignored() {
    long often = Math.max(FEWEST_CHANGES, pictures / PICTURES_A_CHANGE);
    return IntStream.range(0, Grid.CELLS)
        .filter(
            cell ->
                ignored.get(cell) || (count(changes, cell) >= often && count(visits, cell) == 0))
        .toArray();
  }

  void compare(Shot shot) {
    byte[] frame = shot.frame().data();
    byte[] background = shot.background().data();
    Picture picture = new Picture(shot.frame().width(), shot.frame().height());
    BitSet changed = new BitSet();
    for (int at = 0; at < picture.pixels(); at++) {
      if (Math.abs((frame[at] & 0xff) - (background[at] & 0xff)) > CHANGE_LEVELS) {
        Grid.cover(
            picture, new Box(at % picture.width(), at / picture.width(), 1, 1), changed::set);
      }
    }
    long[] counts = new long[Grid.CELLS];
    changed.stream().forEach(cell -> counts[cell]++);
    changes = sum(changes, counts);
    pictures++;
  }

  void add(Places other) {
    visits = sum(visits, other.visits);
    changes = sum(changes, other.changes);
    pictures += other.pictures;
    ignored.or(other.ignored);
  }

  private static long count(long[] counts, int cell) {
    return cell < counts.length ? counts[cell] : 0;
  }

  private static long[] sum(long[] a, long[] b) {
    int cells = a.length + b.length == 0 ? 0 : Grid.CELLS;
    return IntStream.range(0, cells).mapToLong(cell -> count(a, cell) + count(b, cell)).toArray();
  }

  SavedState save() {
    return new SavedState("places")
        .put("visits", visits)
        .put("changes", changes)
        .put("pictures", pictures)
        .put("ignored", ignored.toLongArray());
  }

  static Places restore(SavedState state) {
    Places places = new Places();
    places.visits = sum(places.visits, state.getLongs("visits"));
    places.changes = sum(places.changes, state.getLongs("changes"));
    places.pictures = state.getLong("pictures");
    places.ignored = BitSet.valueOf(state.getLongs("ignored")).get(0, Grid.CELLS);
    return places;
  }
}
