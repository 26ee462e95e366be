package sparkrpca.app;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * Local files under {@code flaky:}, with an object store's refusal to rename over a file. It fails
 * once on each folder's mask of frame 100, and leaves a file in the folder above to say so.
 */
public final class FlakyFileSystem extends RawLocalFileSystem {
  static final String FAILED = "failed-once";

  @Override
  public URI getUri() {
    return URI.create("flaky:///");
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    File target = pathToFile(to);
    if (to.getName().equals("000100.png")
        && new File(target.getParentFile().getParentFile(), FAILED).createNewFile()) {
      throw new IOException("the connection was reset");
    }
    return !target.exists() && super.rename(from, to);
  }
}
