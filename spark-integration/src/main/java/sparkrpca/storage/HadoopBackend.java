package sparkrpca.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** HDFS, object stores and any other Hadoop file system. */
record HadoopBackend(Configuration configuration) implements Backend {
  @Override
  public Optional<Entry> stat(String path) throws IOException {
    try {
      return Optional.of(entry(path, system(path).getFileStatus(new Path(path))));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public List<Entry> list(String folder) throws IOException {
    return Arrays.stream(system(folder).listStatus(new Path(folder)))
        .map(status -> entry(Storage.child(folder, status.getPath().getName()), status))
        .toList();
  }

  @Override
  public Source open(String path) throws IOException {
    long length = system(path).getFileStatus(new Path(path)).getLen();
    FSDataInputStream in = system(path).open(new Path(path));
    return new Source() {
      @Override
      public long length() {
        return length;
      }

      @Override
      public int read(long position, byte[] buffer, int offset, int count) throws IOException {
        if (position >= length) {
          return -1;
        }
        // Not a positioned read, which costs an object store a request each time.
        if (in.getPos() != position) {
          in.seek(position);
        }
        return in.read(buffer, offset, count);
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public OutputStream create(String path) throws IOException {
    return system(path).create(new Path(path), true);
  }

  /**
   * On an object store a rename is a copy and a delete, but the one object it copies still appears
   * whole. Only folders are renamed piecemeal there, and none is renamed here.
   */
  @Override
  public void replace(String from, String to) throws IOException {
    FileSystem system = system(to);
    system.delete(new Path(to), false);
    // If another attempt of the task got there in between, it wrote the same bytes.
    if (!system.rename(new Path(from), new Path(to))) {
      if (!system.exists(new Path(to))) {
        throw new IOException("the file system refused to move " + from + " into place");
      }
      system.delete(new Path(from), false);
    }
  }

  @Override
  public void delete(String path) throws IOException {
    system(path).delete(new Path(path), true);
  }

  private FileSystem system(String path) throws IOException {
    return new Path(path).getFileSystem(configuration);
  }

  private static Entry entry(String path, FileStatus status) {
    return new Entry(path, status.isDirectory(), status.getLen(), status.getModificationTime());
  }
}
