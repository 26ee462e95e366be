package sparkrpca.storage;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Optional;

/**
 * Local files without Hadoop, whose local file system forks chmod for every file it creates, leaves
 * a checksum file beside each, and fails on a colon in a name.
 */
final class LocalBackend implements Backend {
  @Override
  public Optional<Entry> stat(String path) throws IOException {
    try {
      return Optional.of(entry(path, file(path)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  @Override
  public void list(String folder, Visitor visit) throws IOException {
    try (DirectoryStream<Path> children = Files.newDirectoryStream(file(folder))) {
      for (Path child : children) {
        String path = child.toString().replace(File.separatorChar, '/');
        Optional<Entry> entry = listed(path, child);
        if (entry.isPresent()) {
          visit.accept(entry.get());
        }
      }
    }
  }

  @Override
  public boolean deletesFoldersAtOnce() {
    return false;
  }

  @Override
  public Source open(String path) throws IOException {
    FileChannel channel = FileChannel.open(file(path));
    return new Source() {
      @Override
      public long length() throws IOException {
        return channel.size();
      }

      @Override
      public int read(long position, byte[] buffer, int offset, int count) throws IOException {
        return channel.read(ByteBuffer.wrap(buffer, offset, count), position);
      }

      @Override
      public void close() throws IOException {
        channel.close();
      }
    };
  }

  @Override
  public OutputStream create(String path) throws IOException {
    try {
      return Files.newOutputStream(file(path));
    } catch (NoSuchFileException e) {
      Files.createDirectories(file(Storage.parent(path)));
      return Files.newOutputStream(file(path));
    }
  }

  @Override
  public void replace(String from, String to) throws IOException {
    Files.move(file(from), file(to), StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void delete(String path) throws IOException {
    if (!Files.isDirectory(file(path), LinkOption.NOFOLLOW_LINKS)) {
      Files.deleteIfExists(file(path));
      return;
    }
    try (DirectoryStream<Path> children = Files.newDirectoryStream(file(path))) {
      for (Path child : children) {
        delete(child.toString());
      }
    } catch (NoSuchFileException e) {
      // Another attempt of the task was quicker.
      return;
    }
    Files.deleteIfExists(file(path));
  }

  /** Java lists a name that the locale's encoding cannot hold, and then refuses it as a path. */
  static Path file(String path) throws FileSystemException {
    try {
      return Path.of(path);
    } catch (InvalidPathException e) {
      throw new FileSystemException(path, null, Storage.UNENCODABLE);
    }
  }

  private static Optional<Entry> listed(String path, Path child) throws IOException {
    try {
      Entry entry = entry(path, child);
      return entry.folder() && leadsBack(child) ? Optional.empty() : Optional.of(entry);
    } catch (IOException e) {
      // A broken link is listed as an empty file, so that its reader reports it.
      if (Files.isSymbolicLink(child)) {
        return Optional.of(new Entry(path, false, 0, 0));
      } else if (e instanceof NoSuchFileException) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private static Entry entry(String path, Path file) throws IOException {
    BasicFileAttributes found = Files.readAttributes(file, BasicFileAttributes.class);
    return new Entry(path, found.isDirectory(), found.size(), found.lastModifiedTime().toMillis());
  }

  /** Whether a folder is a link to one that holds any folder on the way to it. */
  private static boolean leadsBack(Path folder) throws IOException {
    if (!Files.isSymbolicLink(folder)) {
      return false;
    }
    Path target = folder.toRealPath();
    for (Path above = folder.getParent(); above != null; above = above.getParent()) {
      if (above.toRealPath().startsWith(target)) {
        return true;
      }
    }
    return false;
  }
}
