package sparkrpca.storage;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/**
 * Hadoop's settings on their way to tasks. Hadoop's own form compresses a note on each of a
 * thousand keys, which every task then pays to undo. These are unpacked only if a task needs them.
 */
final class HadoopSettings implements Serializable {
  private static final long serialVersionUID = 1;

  private transient @Nullable Configuration configuration;
  private byte[] packed = {};

  HadoopSettings(Configuration configuration) {
    this.configuration = configuration;
  }

  synchronized Configuration value() {
    if (configuration == null) {
      Configuration unpacked = new Configuration(false);
      try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(packed))) {
        while (in.available() > 0) {
          unpacked.set(Text.readString(in), Text.readString(in));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
      configuration = unpacked;
    }
    return configuration;
  }

  private synchronized void writeObject(ObjectOutputStream stream) throws IOException {
    if (configuration != null) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      DataOutputStream out = new DataOutputStream(bytes);
      for (Map.Entry<String, String> setting : configuration) {
        Text.writeString(out, setting.getKey());
        Text.writeString(out, setting.getValue());
      }
      packed = bytes.toByteArray();
    }
    stream.defaultWriteObject();
  }
}
