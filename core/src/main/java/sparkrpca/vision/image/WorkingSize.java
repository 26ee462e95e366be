package sparkrpca.vision.image;

import java.util.Arrays;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.SampleShape;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.pixels.BitMask;

/**
 * The working size of a stream and the way to it and back. It is the input's size over a whole
 * factor, rounded up to even sides so that each chroma value covers exactly four pixels.
 *
 * @param colour whether samples have chroma planes after their luma
 */
@Internal
public record WorkingSize(
    int inputWidth, int inputHeight, int factor, int width, int height, boolean colour) {
  /** The filters reach a few pixels, so a smaller picture is padded to this. */
  private static final int LEAST_SIDE = 8;

  /** About 40 planes of floats, with the default tracker. */
  private static final int BYTES_PER_PIXEL = 160;

  public static WorkingSize of(Frame frame, SeparatorSettings settings) {
    return of(frame.width(), frame.height(), frame.colour(), settings.workingSize());
  }

  public static WorkingSize of(int width, int height, boolean colour, int workingSize) {
    int longest = Math.max(width, height);
    int limit = workingSize > 0 ? workingSize : longest > 1280 ? 640 : 512;
    int factor = (longest - 1) / limit + 1;
    return new WorkingSize(
        width, height, factor, side(width, factor), side(height, factor), colour);
  }

  private static int side(int input, int factor) {
    return Math.max(LEAST_SIDE, 2 * ((input - 1) / (2 * factor) + 1));
  }

  public int pixels() {
    return width * height;
  }

  public long inputPixels() {
    return (long) inputWidth * inputHeight;
  }

  /** A frame of this size as a new sample. */
  public float[] read(Frame frame) {
    float[] sample = new float[features()];
    Planes.read(frame, sample);
    return sample;
  }

  /** Returns a model, or refuses it if it was fitted on frames of another size. */
  public Subspace checkModel(Subspace model) {
    if (model.features() != features()) {
      throw new InputException(
          ("the model has %s features, but %s frames at a working size of %sx%s have %s;"
                  + " fit it on frames of that size")
              .formatted(model.features(), colour ? "colour" : "grey", width, height, features()));
    }
    return model;
  }

  public int features() {
    return colour ? pixels() / 2 * 3 : pixels();
  }

  public SampleShape shape() {
    return new SampleShape(features(), width, height);
  }

  /** Refuses a working size whose model and scratch planes cannot fit in the heap. */
  public void checkHeap() {
    Limits.checkHeap(
        "separating at %sx%s (a smaller workingSize needs less)".formatted(width, height),
        (long) BYTES_PER_PIXEL * pixels());
  }

  /** The frame at the working size, each value the mean of those that it covers. */
  public Frame reduce(Frame frame) {
    return isWhole() ? frame : Reducer.reduce(frame, this);
  }

  /** Whether it is the input's own size. */
  public boolean isWhole() {
    return inputWidth == width && inputHeight == height && factor == 1;
  }

  /** A sample as a frame of the input's size. */
  public Frame enlarge(float[] sample, boolean deep) {
    Frame small = Planes.write(sample, width, height, colour, deep);
    if (isWhole()) {
      return small;
    }
    byte[] data = new byte[Frame.byteCount(inputWidth, inputHeight, colour, deep)];
    Frame out = new Frame(inputWidth, inputHeight, colour, deep, data);
    for (int plane = 0; plane < Planes.count(out); plane++) {
      Planes.enlarge(small, out, plane, factor);
    }
    return out;
  }

  /** A mask at the input's size, with the corners of its steps rounded. */
  public BitMask enlarge(BitMask mask) {
    if (isWhole()) {
      return mask;
    }
    BitMask large = new BitMask(inputWidth, inputHeight);
    mask.forEachRun(
        (y, from, to) -> {
          for (int row = y * factor; row < Math.min(inputHeight, (y + 1) * factor); row++) {
            large.setRun(row, from * factor, Math.min(inputWidth, to * factor));
          }
        });
    return factor > 1 ? large.majority() : large;
  }

  /** Takes the entries of a sample from {@code from} up to but not including {@code to}. */
  public interface RangeAction {
    void accept(int from, int to);
  }

  /** Visits the entries under a mask once each. Chroma goes with its top-left pixel. */
  public void forEachEntryRange(BitMask mask, RangeAction action) {
    mask.forEachRun(
        (y, from, to) -> {
          action.accept(y * width + from, y * width + to);
          for (int plane = 0; colour && y % 2 == 0 && plane < 2; plane++) {
            int row = pixels() + plane * pixels() / 4 + y / 2 * (width / 2);
            action.accept(row + (from + 1) / 2, row + (to + 1) / 2);
          }
        });
  }

  /** Moves a sample, or a luma plane alone, right and down, repeating its border. */
  public void shift(float[] values, int dx, int dy, float[] out) {
    shift(values, 0, width, height, dx, dy, out);
    for (int start = pixels(); start < values.length; start += pixels() / 4) {
      shift(values, start, width / 2, height / 2, dx / 2, dy / 2, out);
    }
  }

  /** A moved copy, as {@link #shift(float[], int, int, float[])} makes it. */
  public float[] shifted(float[] values, int dx, int dy) {
    float[] out = new float[values.length];
    shift(values, dx, dy, out);
    return out;
  }

  /** A model with each column moved; the repeated border leaves them nearly orthonormal. */
  public Subspace shifted(Subspace model, int dx, int dy) {
    double[][] basis = new double[model.rank()][features()];
    float[] column = new float[features()];
    for (int j = 0; j < basis.length; j++) {
      for (int i = 0; i < column.length; i++) {
        column[i] = (float) model.basis()[j][i];
      }
      float[] moved = shifted(column, dx, dy);
      Arrays.setAll(basis[j], i -> moved[i]);
    }
    return new Subspace(features(), basis, model.singularValues(), model.samples(), model.noise());
  }

  private static void shift(float[] in, int start, int w, int h, int dx, int dy, float[] out) {
    int left = Math.max(0, dx);
    int length = w - Math.abs(dx);
    for (int y = 0; y < h; y++) {
      int source = start + Math.max(0, Math.min(h - 1, y - dy)) * w;
      int target = start + y * w;
      Arrays.fill(out, target, target + left, in[source]);
      System.arraycopy(in, source + left - dx, out, target + left, length);
      Arrays.fill(out, target + left + length, target + w, in[source + w - 1]);
    }
  }
}
