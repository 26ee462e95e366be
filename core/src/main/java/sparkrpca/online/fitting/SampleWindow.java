package sparkrpca.online.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.online.SampleShape;
import sparkrpca.state.SavedState;

/** The latest samples, oldest first. */
@Internal
public final class SampleWindow {
  /** Marks a missing entry. Saved state holds no NaN, and no correction moves this value. */
  public static final float MISSING = Float.MAX_VALUE;

  /** The longest window that can be set. */
  public static final int LONGEST = 100_000;

  /** A default window gives way to this many values, which keeps large video affordable. */
  private static final int USUAL_VALUES = 1 << 25;

  private static final int SHORTEST_DEFAULT = 8;

  private final int capacity;
  private final int features;
  private final List<float[]> samples = new ArrayList<>();

  public SampleWindow(int capacity, int features) {
    Limits.checkHeap(
        "a window of " + capacity + " samples", (long) Float.BYTES * capacity * features);
    this.capacity = capacity;
    this.features = features;
  }

  /** A default length, shortened for very long samples. */
  public static int affordable(int length, SampleShape shape) {
    return Math.min(length, Math.max(SHORTEST_DEFAULT, USUAL_VALUES / shape.features()));
  }

  public int size() {
    return samples.size();
  }

  public int capacity() {
    return capacity;
  }

  public boolean full() {
    return samples.size() == capacity;
  }

  public float[] get(int index) {
    return samples.get(index);
  }

  public float[][] toArray() {
    return samples.toArray(float[][]::new);
  }

  /** Adds a copy and returns it; the oldest sample leaves a full window. */
  public float[] add(float[] sample) {
    float[] copy = full() ? samples.remove(0) : new float[features];
    System.arraycopy(sample, 0, copy, 0, features);
    samples.add(copy);
    return copy;
  }

  public void clear() {
    samples.clear();
  }

  /** Gives every sample the source's values at the listed entries. */
  public void overwrite(float[] source, int[] entries, int count) {
    for (float[] sample : samples) {
      for (int k = 0; k < count; k++) {
        sample[entries[k]] = source[entries[k]];
      }
    }
  }

  public SavedState save() {
    return new SavedState("window").put("samples", toArray(), size());
  }

  public void restore(SavedState state) {
    float[][] saved = state.expect("window").getColumns("samples", features);
    if (saved.length > capacity) {
      throw state.damaged("it holds " + saved.length + " samples, not at most " + capacity);
    }
    samples.clear();
    samples.addAll(Arrays.asList(saved));
  }
}
