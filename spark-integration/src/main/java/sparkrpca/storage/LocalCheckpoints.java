package sparkrpca.storage;

import java.net.URI;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.sql.SparkSession;
import sparkrpca.Internal;

/**
 * Local files for Spark's checkpoints. Without its native library, Hadoop's own local file system
 * starts several programs for each file that it writes, which is most of the cost of a small
 * micro-batch. The files are the same, so either can read them.
 */
@Internal
public final class LocalCheckpoints extends RawLocalFileSystem {
  private static final String SCHEME = "rpca-local";

  /** Hadoop makes one by reflection. */
  public LocalCheckpoints() {}

  /** A qualified path as this session should be given it for a checkpoint. */
  public static String location(SparkSession spark, String path) {
    String usual = Storage.forSpark(path);
    if (!usual.startsWith("file:")) {
      return usual;
    }
    spark.conf().set("fs." + SCHEME + ".impl", LocalCheckpoints.class.getName());
    return SCHEME + usual.substring("file".length());
  }

  @Override
  public URI getUri() {
    return URI.create(SCHEME + ":///");
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  /** Files keep the permissions that the user's umask gives. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}
}
