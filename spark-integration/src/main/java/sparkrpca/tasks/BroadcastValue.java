package sparkrpca.tasks;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** A value that is sent to each executor once, under any serializer, and opened once by a task. */
@Internal
public final class BroadcastValue<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Broadcast<JavaSerialized<T>> broadcast;
  private transient @Nullable T value;

  public BroadcastValue(JavaSparkContext spark, T value) {
    broadcast = spark.broadcast(new JavaSerialized<>(value));
  }

  public T get() {
    if (value == null) {
      value = broadcast.value().open();
    }
    return value;
  }

  public void release() {
    broadcast.destroy(false);
  }
}
