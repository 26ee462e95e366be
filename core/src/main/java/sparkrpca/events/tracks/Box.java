package sparkrpca.events.tracks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import sparkrpca.Internal;
import sparkrpca.state.SavedState;
import sparkrpca.vision.Blob;

/** A rectangle in the input's pixels. */
@Internal
public record Box(int x, int y, int width, int height) implements Serializable {
  public static final Box EMPTY = new Box(0, 0, 0, 0);

  private static final int NUMBERS = 4;

  public static Box of(Blob blob) {
    return new Box(blob.x(), blob.y(), blob.width(), blob.height());
  }

  public boolean isEmpty() {
    return width == 0 || height == 0;
  }

  public int right() {
    return x + width;
  }

  public int bottom() {
    return y + height;
  }

  public double centreX() {
    return x + width / 2.0;
  }

  public double centreY() {
    return y + height / 2.0;
  }

  public long area() {
    return (long) width * height;
  }

  public Box union(Box other) {
    if (isEmpty() || other.isEmpty()) {
      return isEmpty() ? other : this;
    }
    int left = Math.min(x, other.x);
    int top = Math.min(y, other.y);
    return new Box(
        left,
        top,
        Math.max(right(), other.right()) - left,
        Math.max(bottom(), other.bottom()) - top);
  }

  Box shifted(double dx, double dy) {
    return new Box(x + (int) Math.round(dx), y + (int) Math.round(dy), width, height);
  }

  /** The common area as a share of the joint area. */
  double overlap(Box other) {
    long across = Math.max(0, Math.min(right(), other.right()) - Math.max(x, other.x));
    long down = Math.max(0, Math.min(bottom(), other.bottom()) - Math.max(y, other.y));
    return (double) (across * down) / Math.max(1, area() + other.area() - across * down);
  }

  /** The space between the two; negative if they overlap. */
  int gap(Box other) {
    return Math.max(
        Math.max(x, other.x) - Math.min(right(), other.right()),
        Math.max(y, other.y) - Math.min(bottom(), other.bottom()));
  }

  double distance(Box other) {
    return Math.hypot(centreX() - other.centreX(), centreY() - other.centreY());
  }

  /** How far the edge lies that differs most. */
  int edgeShift(Box other) {
    return Math.max(
        Math.max(Math.abs(x - other.x), Math.abs(right() - other.right())),
        Math.max(Math.abs(y - other.y), Math.abs(bottom() - other.bottom())));
  }

  public long[] pack() {
    return new long[] {x, y, width, height};
  }

  public static long[] pack(List<Box> boxes) {
    return boxes.stream().flatMapToLong(box -> LongStream.of(box.pack())).toArray();
  }

  public static Box restore(SavedState state, String name) {
    return at(state.getLongs(name, NUMBERS), 0);
  }

  public static List<Box> restoreAll(SavedState state, String name) {
    long[] numbers = state.getLongs(name);
    List<Box> boxes = new ArrayList<>();
    for (int i = 0; i + NUMBERS <= numbers.length; i += NUMBERS) {
      boxes.add(at(numbers, i));
    }
    return boxes;
  }

  private static Box at(long[] numbers, int i) {
    return new Box(
        (int) numbers[i], (int) numbers[i + 1], (int) numbers[i + 2], (int) numbers[i + 3]);
  }
}
