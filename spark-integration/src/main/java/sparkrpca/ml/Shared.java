package sparkrpca.ml;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.storage.Parcel;

/** A value that is sent to each executor once, under any serializer, and opened once by a task. */
@Internal
public final class Shared<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1;

  private final Broadcast<Parcel<T>> broadcast;
  private transient @Nullable T value;

  public Shared(JavaSparkContext spark, T value) {
    broadcast = spark.broadcast(new Parcel<>(value));
  }

  public T get() {
    if (value == null) {
      value = broadcast.value().open();
    }
    return value;
  }

  void release() {
    broadcast.destroy(false);
  }
}
