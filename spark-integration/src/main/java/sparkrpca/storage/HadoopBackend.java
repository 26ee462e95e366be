package sparkrpca.storage;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FSDataOutputStreamBuilder;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RemoteIterator;
import org.apache.hadoop.util.functional.FutureIO;

/** HDFS, object stores and any other Hadoop file system. */
record HadoopBackend(Configuration configuration, boolean keepsFirst) implements Backend {
  /** Without it, S3A sends a listing for each file, to see that no folder has its name. */
  private static final String UNCHECKED_CREATE = "fs.s3a.create.performance";

  @Override
  public Optional<Entry> stat(String path) throws IOException {
    try {
      return Optional.of(entry(path, system(path).getFileStatus(new Path(path))));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  @Override
  public void list(String folder, Visitor visit) throws IOException {
    RemoteIterator<FileStatus> found = system(folder).listStatusIterator(new Path(folder));
    while (found.hasNext()) {
      FileStatus status = found.next();
      visit.accept(entry(Storage.child(folder, status.getPath().getName()), status));
    }
  }

  @Override
  public boolean deletesFoldersAtOnce() {
    return true;
  }

  @Override
  public Source open(String path) throws IOException {
    FileStatus status = system(path).getFileStatus(new Path(path));
    long length = status.getLen();
    // Given the status, an object store does not ask for it again.
    FSDataInputStream in =
        FutureIO.awaitFuture(system(path).openFile(new Path(path)).withFileStatus(status).build());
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
  public FSDataOutputStream create(String path) throws IOException {
    return system(path).create(new Path(path), true);
  }

  /**
   * Where an upload shows nothing until it is closed and can be called off, as on S3, the file is
   * written in place: a rename there is a copy and a delete.
   */
  @Override
  public void write(String path, Storage.Content content) throws IOException {
    if (!system(path).hasPathCapability(new Path(path), CommonPathCapabilities.ABORTABLE_STREAM)) {
      Backend.super.write(path, content);
      return;
    }
    FSDataOutputStreamBuilder<?, ?> file = system(path).createFile(new Path(path));
    FSDataOutputStream out = file.overwrite(true).recursive().opt(UNCHECKED_CREATE, "true").build();
    try {
      content.writeTo(CloseShieldOutputStream.wrap(out));
    } catch (IOException | RuntimeException | Error e) {
      out.abort();
      throw e;
    }
    out.close();
  }

  /**
   * Only HDFS replaces a file in one step; stores delete it first. The slower attempt of a task may
   * be killed between the two, after the job has finished, so it must leave its twin's file alone.
   */
  @Override
  public void replace(String from, String to) throws IOException {
    if (renameIfFree(from, to)) {
      return;
    } else if (stat(to).isPresent() && (keepsFirst || haveSameBytes(from, to))) {
      delete(from);
    } else {
      FileUtil.rename(system(to), new Path(from), new Path(to), Options.Rename.OVERWRITE);
    }
  }

  @Override
  public void delete(String path) throws IOException {
    system(path).delete(new Path(path), true);
  }

  private boolean renameIfFree(String from, String to) throws IOException {
    try {
      return system(to).rename(new Path(from), new Path(to));
    } catch (FileAlreadyExistsException e) {
      return false;
    }
  }

  private boolean haveSameBytes(String left, String right) throws IOException {
    try (InputStream a = system(left).open(new Path(left));
        InputStream b = system(right).open(new Path(right))) {
      return IOUtils.contentEquals(a, b);
    }
  }

  private FileSystem system(String path) throws IOException {
    return new Path(path).getFileSystem(configuration);
  }

  private static Entry entry(String path, FileStatus status) {
    return new Entry(path, status.isDirectory(), status.getLen(), status.getModificationTime());
  }
}
