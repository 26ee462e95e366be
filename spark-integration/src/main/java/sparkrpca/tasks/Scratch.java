package sparkrpca.tasks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.hadoop.fs.FileUtil;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import sparkrpca.Internal;

/**
 * A local folder for a task. It lies under Spark's own, which Spark removes even after a failure.
 */
@Internal
public record Scratch(Path folder) implements AutoCloseable {
  public static Scratch create() {
    try {
      Path parent =
          SparkEnv.get() == null
              ? Path.of(System.getProperty("java.io.tmpdir"))
              : Path.of(SparkFiles.getRootDirectory());
      return new Scratch(Files.createTempDirectory(parent, "rpca-"));
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a scratch folder: " + e.getMessage(), e);
    }
  }

  @Override
  public void close() {
    FileUtil.fullyDelete(folder.toFile());
  }
}
