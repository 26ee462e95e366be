package sparkrpca;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Hadoop's file system on local disk under the scheme {@code quota:}, with room that can run out.
 */
public final class QuotaFileSystem extends RawLocalFileSystem {
  public static final AtomicLong BYTES_LEFT = new AtomicLong(Long.MAX_VALUE);

  /** No file whose path holds this text can be put in place. */
  public static final AtomicReference<String> REFUSED = new AtomicReference<>();

  public static Configuration register(Configuration configuration) {
    configuration.set("fs.quota.impl", QuotaFileSystem.class.getName());
    return configuration;
  }

  @Override
  public URI getUri() {
    return URI.create("quota:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {
    // Hadoop would fork chmod for each file.
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    String refused = REFUSED.get();
    if (refused != null && to.toString().contains(refused)) {
      throw new IOException("No space left on device");
    }
    return super.rename(from, to);
  }

  @Override
  protected OutputStream createOutputStreamWithMode(
      Path path, boolean append, FsPermission permission) throws IOException {
    return new FilterOutputStream(super.createOutputStreamWithMode(path, append, permission)) {
      @Override
      public void write(byte[] bytes, int offset, int count) throws IOException {
        if (BYTES_LEFT.addAndGet(-count) < 0) {
          out.write(bytes, offset, count / 2);
          throw new IOException("No space left on device");
        }
        out.write(bytes, offset, count);
      }
    };
  }
}
