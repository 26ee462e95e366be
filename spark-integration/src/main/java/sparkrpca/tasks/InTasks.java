package sparkrpca.tasks;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.Internal;

/** Does a small job for each of many items, in Spark tasks. */
@Internal
public final class InTasks {
  private static final int TASKS_PER_CORE = 8;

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
    int tasks = Math.max(1, Math.min(items.size(), TASKS_PER_CORE * spark.defaultParallelism()));
    return spark
        .parallelize(items.stream().map(JavaSerialized::new).toList(), tasks)
        .map(item -> new JavaSerialized<>(job.apply(item.open())))
        .collect()
        .stream()
        .map(JavaSerialized::open)
        .toList();
  }

  /** A function that can be sent to a task. */
  @FunctionalInterface
  public interface SerializableFunction<T, R> extends Function<T, R>, Serializable {}
}
