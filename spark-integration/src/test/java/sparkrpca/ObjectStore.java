package sparkrpca;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local folder last given to {@link #mount}, as {@code store://bucket/}, with an object store's
 * renames: a copy and a delete, of single files only, that never replace what is there.
 */
public final class ObjectStore extends RenamedLocalFileSystem {
  private static final String PREFIX = "store://bucket";

  private static volatile File root = new File("/");

  /** Serves a folder to the shared session, and returns its address. */
  public static String mount(java.nio.file.Path folder) {
    root = folder.toFile();
    SharedSpark.context().hadoopConfiguration().set("fs.store.impl", ObjectStore.class.getName());
    return PREFIX;
  }

  @Override
  public File pathToFile(Path path) {
    return new File(root, path.toUri().getPath());
  }

  @Override
  public URI getUri() {
    return URI.create(PREFIX);
  }

  @Override
  public String getScheme() {
    return "store";
  }

  @Override
  public void setPermission(Path path, FsPermission permission) {}

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    if (getFileStatus(from).isDirectory()) {
      throw new IOException("renaming the folder " + from + " would not be atomic");
    }
    try {
      // The copy of one object appears whole, as a link does.
      Files.createLink(pathToFile(to).toPath(), pathToFile(from).toPath());
    } catch (FileAlreadyExistsException e) {
      return false;
    }
    return delete(from, false);
  }
}
