package sparkrpca.frames.recordings;

import java.io.Serializable;
import sparkrpca.vision.Frame;

/**
 * A few hundred numbers that tell whether two pictures are of one view: the directions of their
 * coarse edges, which stay when the light changes. The driver holds two for every file, which is
 * why they are not the separator's thumbnails, of 17 times the size.
 */
record Sketch(int width, int height, byte[] cells) implements Serializable {

  /** One view measures above this unless its lighting changes utterly; unrelated views about 0. */
  static final double SAME_VIEW = 0.4;

  private static final int COLUMNS = 32;
  private static final int ROWS = 24;

  /** A step of this many grey levels between cells is half an edge; noise is well below it. */
  private static final double HALF_EDGE = 4;

  /** Pictures with less edge than this in a cell, on average, are blank. */
  private static final double BLANK = 0.01;

  static Sketch of(Frame frame) {
    long[] sums = new long[COLUMNS * ROWS];
    int[] counts = new int[sums.length];
    int bytes = frame.deep() ? 2 : 1;
    for (int y = 0; y < frame.height(); y++) {
      for (int x = 0; x < frame.width(); x++) {
        int cell = y * ROWS / frame.height() * COLUMNS + x * COLUMNS / frame.width();
        sums[cell] += frame.data()[bytes * (y * frame.width() + x + 1) - 1] & 0xff;
        counts[cell]++;
      }
    }
    byte[] cells = new byte[sums.length];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = (byte) (sums[cell] / Math.max(1, counts[cell]));
    }
    return new Sketch(frame.width(), frame.height(), cells);
  }

  /** The correlation of the two pictures' edges; 1 if both are blank, and 0 if sizes differ. */
  double likeness(Sketch other) {
    if (width != other.width || height != other.height) {
      return 0;
    }
    double product = 0;
    double mine = 0;
    double theirs = 0;
    for (int cell = 0; cell < cells.length - COLUMNS; cell++) {
      for (int step : new int[] {cell % COLUMNS == COLUMNS - 1 ? 0 : 1, COLUMNS}) {
        double a = edge(cell, step);
        double b = other.edge(cell, step);
        product += a * b;
        mine += a * a;
        theirs += b * b;
      }
    }
    double blank = BLANK * cells.length;
    return Math.max(mine, theirs) < blank
        ? 1
        : product / Math.sqrt(Math.max(blank, mine) * Math.max(blank, theirs));
  }

  /** Bounded, so that a burned-in clock or a black border counts for no more than its length. */
  private double edge(int cell, int step) {
    int difference = (cells[cell + step] & 0xff) - (cells[cell] & 0xff);
    return difference / (Math.abs(difference) + HALF_EDGE);
  }
}
