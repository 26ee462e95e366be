package sparkrpca.vision.image;

import java.util.Arrays;
import sparkrpca.Internal;
import sparkrpca.vision.Frame;
import sparkrpca.vision.pixels.ImageKernels;

/**
 * Brings pictures to their working size by averaging squares of pixels, with the border repeated
 * where the squares overhang it. It reads a row at a time, so a decoder's picture need not be
 * copied.
 */
@Internal
public final class Reducer {
  /** The planes of a picture at the input's size, with values laid out as a {@link Frame}'s. */
  public interface Rows {
    /** Fills an array with one row. */
    void read(int plane, int y, byte[] into);
  }

  private Reducer() {}

  public static Frame reduce(Frame frame, WorkingSize size) {
    int bytes = frame.deep() ? 2 : 1;
    Rows rows =
        (plane, y, into) ->
            System.arraycopy(
                frame.data(),
                bytes * Planes.start(frame, plane) + y * into.length,
                into,
                0,
                into.length);
    return reduce(rows, frame.colour(), frame.deep(), size);
  }

  public static Frame reduce(Rows rows, boolean colour, boolean deep, WorkingSize size) {
    byte[] data = new byte[Frame.byteCount(size.width(), size.height(), colour, deep)];
    Frame out = new Frame(size.width(), size.height(), colour, deep, data);
    for (int plane = 0; plane < Planes.count(out); plane++) {
      reducePlane(rows, plane, size, out);
    }
    return out;
  }

  private static void reducePlane(Rows rows, int plane, WorkingSize size, Frame out) {
    int factor = size.factor();
    int inWidth = plane == 0 ? size.inputWidth() : (size.inputWidth() + 1) / 2;
    int inHeight = plane == 0 ? size.inputHeight() : (size.inputHeight() + 1) / 2;
    int outWidth = Planes.width(out, plane);
    byte[] row = new byte[inWidth * (out.deep() ? 2 : 1)];
    int[] columns = new int[outWidth * factor];
    int[] means = new int[outWidth];
    for (int y = 0; y < Planes.height(out, plane); y++) {
      Arrays.fill(columns, 0);
      for (int source = y * factor; source < (y + 1) * factor; source++) {
        rows.read(plane, Math.min(source, inHeight - 1), row);
        add(row, out.deep(), columns);
      }
      Arrays.fill(columns, inWidth, columns.length, columns[inWidth - 1]);
      int target = Planes.start(out, plane) + y * outWidth;
      switch (out.deep() ? 0 : factor) {
        case 2 -> halve(columns, out.data(), target);
        case 3 -> third(columns, means, out.data(), target);
        default -> average(columns, factor, out, target);
      }
    }
  }

  private static void add(byte[] row, boolean deep, int[] sums) {
    if (deep) {
      for (int x = 0; x < row.length / 2; x++) {
        sums[x] += Planes.get(row, x, true);
      }
    } else {
      ImageKernels.BEST.accumulate(row, sums, 0);
    }
  }

  private static void average(int[] columns, int factor, Frame out, int target) {
    double share = 1.0 / ((double) factor * factor);
    for (int x = 0; x < columns.length / factor; x++) {
      long sum = 0;
      for (int column = x * factor; column < (x + 1) * factor; column++) {
        sum += columns[column];
      }
      Planes.put(out, target + x, (int) (sum * share + 0.5));
    }
  }

  // The usual factors have loops of their own, which are several times as fast.

  private static void halve(int[] columns, byte[] out, int target) {
    for (int x = 0; x < columns.length / 2; x++) {
      out[target + x] = (byte) ((columns[2 * x] + columns[2 * x + 1] + 2) >> 2);
    }
  }

  private static void third(int[] columns, int[] means, byte[] out, int target) {
    ImageKernels.BEST.ninths(columns, means, 0);
    for (int x = 0; x < means.length; x++) {
      out[target + x] = (byte) means[x];
    }
  }
}
