package sparkrpca;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;

/** The local files as {@code metered:/}, with a count of what is asked of them. */
public final class MeteredFileSystem extends RenamedLocalFileSystem {
  private static final String SCHEME = "metered";

  /** The names of the files that were opened outside Spark's tasks. */
  public static final List<String> OPENED_OUTSIDE_TASKS = new CopyOnWriteArrayList<>();

  /** Makes the scheme known. */
  public static Configuration register(Configuration configuration) {
    configuration.set("fs." + SCHEME + ".impl", MeteredFileSystem.class.getName());
    return configuration;
  }

  public static String address(java.nio.file.Path path) {
    return SCHEME + ":" + path.toAbsolutePath();
  }

  /** The bytes read so far, by all threads. */
  public static long bytesRead() {
    var statistics = getGlobalStorageStatistics().get(SCHEME);
    return statistics == null ? 0 : statistics.getLong("bytesRead");
  }

  @Override
  public URI getUri() {
    return URI.create(SCHEME + ":///");
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  @Override
  public FSDataInputStream open(Path path, int bufferSize) throws IOException {
    if (TaskContext.get() == null) {
      OPENED_OUTSIDE_TASKS.add(path.getName());
    }
    return super.open(path, bufferSize);
  }
}
