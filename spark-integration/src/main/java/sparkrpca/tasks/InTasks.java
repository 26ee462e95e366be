package sparkrpca.tasks;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;

/** Does a small job for each of many items, in Spark tasks. */
@Internal
public final class InTasks {
  /** What a small job on a file takes, more or less. */
  private static final double ITEM_MILLIS = 50;

  private InTasks() {}

  /** The results in order. A single item is done here, without asking for Spark. */
  public static <T extends Serializable, R extends Serializable> List<R> map(
      Supplier<JavaSparkContext> spark, List<T> items, SerializableFunction<T, R> job) {
    if (items.size() <= 1) {
      return items.stream().map(job).toList();
    }
    return onExecutors(spark.get(), items, job);
  }

  /** The results in order. */
  public static <T extends Serializable, R extends Serializable> List<R> onExecutors(
      JavaSparkContext spark, List<T> items, SerializableFunction<T, R> job) {
    List<R> results = new ArrayList<>();
    Waves<T, R> waves = Waves.ofEach(spark, job, results::add);
    items.forEach(item -> waves.add(item, ITEM_MILLIS));
    waves.finish();
    return results;
  }

  /** A function that can be sent to a task. */
  @FunctionalInterface
  public interface SerializableFunction<T, R> extends Function<T, R>, Serializable {}
}
