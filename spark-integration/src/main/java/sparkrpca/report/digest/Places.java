package sparkrpca.report.digest;

import java.io.Serializable;
import java.util.BitSet;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Grid;
import sparkrpca.events.tracks.Picture;
import sparkrpca.state.SavedState;

/** Where in the picture things moved, and where changes were ignored, by {@link Grid} cell. */
@Internal
public final class Places implements Serializable {
  private static final long serialVersionUID = 1;

  /** How many boxes covered each cell; empty until there is one. */
  private long[] visits = new long[0];

  private BitSet ignored = new BitSet();

  public void visit(Picture picture, Box box) {
    allocate();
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

  public int[] ignored() {
    return ignored.stream().toArray();
  }

  void add(Places other) {
    for (int cell = 0; cell < other.visits.length; cell++) {
      allocate();
      visits[cell] += other.visits[cell];
    }
    ignored.or(other.ignored);
  }

  private void allocate() {
    visits = visits.length == 0 ? new long[Grid.CELLS] : visits;
  }

  SavedState save() {
    return new SavedState("places").put("visits", visits).put("ignored", ignored.toLongArray());
  }

  static Places restore(SavedState state) {
    Places places = new Places();
    if (state.getLongs("visits").length > 0) {
      places.visits = state.getLongs("visits", Grid.CELLS).clone();
    }
    places.ignored = BitSet.valueOf(state.getLongs("ignored")).get(0, Grid.CELLS);
    return places;
  }
}
