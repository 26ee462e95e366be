package sparkrpca.storage;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import org.apache.hadoop.fs.Abortable;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.jspecify.annotations.Nullable;

/** Local files under {@code upload:} that, as on S3, appear when closed and cannot be renamed. */
public final class UploadStore extends RawLocalFileSystem {
  @Override
  public URI getUri() {
    return URI.create("upload:///");
  }

  @Override
  public boolean hasPathCapability(Path path, String capability) {
    return capability.equals(CommonPathCapabilities.ABORTABLE_STREAM);
  }

  @Override
  public FSDataOutputStream create(
      Path path,
      FsPermission permission,
      boolean overwrite,
      int buffer,
      short copies,
      long block,
      Progressable progress) {
    return new FSDataOutputStream(new Upload(pathToFile(path)), null);
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    throw new IOException("a rename would be a copy");
  }

  private static final class Upload extends ByteArrayOutputStream implements Abortable {
    private final File file;
    private boolean aborted;

    Upload(File file) {
      this.file = file;
    }

    @Override
    public @Nullable AbortableResult abort() {
      aborted = true;
      return null;
    }

    @Override
    public void close() throws IOException {
      if (!aborted) {
        Files.write(file.toPath(), toByteArray());
      }
    }
  }
}
