package sparkrpca.tasks;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import sparkrpca.Internal;

/**
 * A value packed for an RDD. Many clusters set Kryo as Spark's serializer, and Kryo cannot take
 * records. It only travels within one job; stored state has its own format.
 */
@Internal
public final class JavaSerialized<T extends Serializable> implements Serializable {
  private static final long serialVersionUID = 1;

  private final byte[] bytes;

  public JavaSerialized(T value) {
    ByteArrayOutputStream buffer = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(buffer)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
    bytes = buffer.toByteArray();
  }

  int size() {
    return bytes.length;
  }

  @SuppressWarnings("unchecked") // The constructor took a T.
  public T open() {
    return (T) unpack(bytes);
  }

  /** A value's bytes, for a cell of a DataFrame. */
  public static byte[] pack(Serializable value) {
    return new JavaSerialized<>(value).bytes;
  }

  /** The value that this job gave to {@link #pack}. */
  public static Object unpack(byte[] bytes) {
    try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
      return in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
