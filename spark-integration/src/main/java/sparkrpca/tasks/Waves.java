package sparkrpca.tasks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.tasks.InTasks.SerializableFunction;

/**
 * Works through any number of items in Spark jobs of bounded size, so that the driver holds only
 * one wave of them. Long items get a task each, and short ones share one.
 */
@Internal
public final class Waves<T extends Serializable, R extends Serializable> {
  private static final int LEAST_ITEMS = 4096;

  /** Cores stand idle while a wave ends, so on a large cluster a wave has so many for each. */
  private static final int ITEMS_PER_CORE = 32;

  /** Items share a task until they take this long. Many tasks make a cluster add executors. */
  private static final double TASK_MILLIS = 5000;

  /** A task takes no more than one core's share of what is left, divided by this. */
  private static final int TASKS_PER_CORE = 4;

  /** More than this is broadcast, since Spark limits the size of a task. */
  private static final int TASK_BYTES = 4 << 20;

  private record Item<T>(int position, T value, double millis) {}

  private final JavaSparkContext spark;
  private final SerializableFunction<List<T>, List<R>> job;
  private final Consumer<R> results;
  private final List<Item<T>> wave = new ArrayList<>();

  /**
   * Waves that hand their results over in the order of the items.
   *
   * @param job gives a result for each of a task's items, in order
   */
  public Waves(
      JavaSparkContext spark, SerializableFunction<List<T>, List<R>> job, Consumer<R> results) {
    this.spark = spark;
    this.job = job;
    this.results = results;
  }

  /** Waves of a job that takes one item at a time. */
  public static <T extends Serializable, R extends Serializable> Waves<T, R> ofEach(
      JavaSparkContext spark, SerializableFunction<T, R> job, Consumer<R> results) {
    return new Waves<>(spark, items -> items.stream().map(job).toList(), results);
  }

  /** Adds an item that takes roughly so long. It runs the wave if that is now full. */
  public void add(T item, double millis) {
    wave.add(new Item<>(wave.size(), item, millis));
    if (wave.size() >= LEAST_ITEMS && wave.size() >= ITEMS_PER_CORE * spark.defaultParallelism()) {
      finish();
    }
  }

  /** Runs the items that still wait. */
  public void finish() {
    if (wave.isEmpty()) {
      return;
    }
    // Longest first, so that no core is left alone with a long one at the end.
    wave.sort(Comparator.comparingDouble(item -> -item.millis));
    List<Parcel<T>> tasks = pack();
    SerializableFunction<List<T>, List<R>> work = job;
    Map<Integer, R> inOrder = new TreeMap<>();
    try {
      for (JavaSerialized<ArrayList<R>> done :
          spark
              .parallelize(tasks, tasks.size())
              .map(task -> new JavaSerialized<>(new ArrayList<>(work.apply(task.open()))))
              .collect()) {
        done.open().forEach(result -> inOrder.put(wave.get(inOrder.size()).position, result));
      }
    } finally {
      tasks.forEach(Parcel::release);
    }
    wave.clear();
    inOrder.values().forEach(results);
  }

  private List<Parcel<T>> pack() {
    List<Parcel<T>> tasks = new ArrayList<>();
    double left = wave.stream().mapToDouble(Item::millis).sum();
    for (int next = 0; next < wave.size(); ) {
      double most = Math.min(TASK_MILLIS, left / (TASKS_PER_CORE * spark.defaultParallelism()));
      List<T> items = new ArrayList<>();
      double millis = 0;
      do {
        millis += wave.get(next).millis;
        items.add(wave.get(next++).value);
      } while (next < wave.size() && millis + wave.get(next).millis <= most);
      left -= millis;
      tasks.add(new Parcel<>(spark, items));
    }
    return tasks;
  }

  /** A task's items. */
  private static final class Parcel<V extends Serializable> implements Serializable {
    private static final long serialVersionUID = 1;

    private final @Nullable JavaSerialized<ArrayList<V>> small;
    private final @Nullable Broadcast<JavaSerialized<ArrayList<V>>> large;

    Parcel(JavaSparkContext spark, List<V> values) {
      JavaSerialized<ArrayList<V>> items = new JavaSerialized<>(new ArrayList<>(values));
      small = items.size() > TASK_BYTES ? null : items;
      large = small == null ? spark.broadcast(items) : null;
    }

    List<V> open() {
      return (large == null ? Objects.requireNonNull(small) : large.value()).open();
    }

    void release() {
      if (large != null) {
        large.destroy(false);
      }
    }
  }
}
