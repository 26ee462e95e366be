package sparkrpca.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;
import sparkrpca.InputException;
import sparkrpca.Internal;

/**
 * Files on the local or any Hadoop file system, from the driver or a task. A path is plain text,
 * never escaped: an absolute local path, or {@code scheme://authority/path}. A failure is an {@link
 * UncheckedIOException} whose message names the file and the cause.
 */
@Internal
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1;
  static final String UNENCODABLE =
      "its name is not valid in this locale's encoding; rename it, or set LC_ALL=C.UTF-8";

  private static final Backend LOCAL = new LocalBackend();
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/");
  private static final Pattern WILDCARD = Pattern.compile("[*?\\[{]");
  private static final int MAX_ARRAY = Integer.MAX_VALUE - 8;

  private final HadoopSettings configuration;
  private final boolean keepsFirst;

  /** Writes a file's content. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  public Storage(Configuration configuration) {
    this(new HadoopSettings(configuration), false);
  }

  private Storage(HadoopSettings configuration, boolean keepsFirst) {
    this.configuration = configuration;
    this.keepsFirst = keepsFirst;
  }

  /**
   * The same files, for names that only attempts of one task write. Where a file cannot be replaced
   * in one step, the first that was written stays, even if another processor rounds differently.
   */
  public Storage keepingFirst() {
    return new Storage(configuration, true);
  }

  /** The last part of a path. */
  public static String name(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The folder that holds a path. */
  public static String parent(String path) {
    return path.substring(0, Math.max(1, path.lastIndexOf('/')));
  }

  public static String child(String folder, String name) {
    return folder.endsWith("/") ? folder + name : folder + "/" + name;
  }

  /** Whether a path is the folder or lies under it. */
  public static boolean within(String path, String folder) {
    return child(path, "").startsWith(child(folder, ""));
  }

  /** A qualified path as Spark's readers and writers take it, whatever the default file system. */
  public static String forSpark(String path) {
    return isLocal(path) ? "file:" + (path.startsWith("/") ? "" : "/") + path : path;
  }

  /** What went wrong, without the exception's class or the path that the caller already names. */
  public static String reason(IOException e) {
    if (e instanceof NoSuchFileException || e instanceof FileNotFoundException) {
      // Java puts this character for bytes that it cannot decode, and then cannot find the file.
      return String.valueOf(e.getMessage()).contains("\ufffd") ? UNENCODABLE : "it does not exist";
    } else if (e instanceof AccessDeniedException) {
      return "permission denied";
    } else if (e instanceof FileSystemException refusal && refusal.getReason() != null) {
      return refusal.getReason();
    }
    return e.getMessage() == null ? e.getClass().getSimpleName() : e.getMessage();
  }

  /** A user's path in the form that the other methods take. */
  public String qualify(String path) {
    if (path.isEmpty()) {
      throw new IllegalArgumentException("a path is empty");
    }
    URI defaultSystem = FileSystem.getDefaultUri(configuration.value());
    String local = path;
    if (path.startsWith("file:/")) {
      local = new Path(path).toUri().getPath();
      // File.toURI escapes and Hadoop's paths do not; both are met.
      if (!new File(local).exists()
          && path.matches("([^% ]|%\\p{XDigit}{2})*%\\p{XDigit}{2}[^ ]*")) {
        local = URI.create(path).getPath();
      }
    } else if (!isLocal(path) || !"file".equals(defaultSystem.getScheme())) {
      try {
        Path remote = new Path(path);
        return remote.getFileSystem(configuration.value()).makeQualified(remote).toString();
      } catch (IOException e) {
        throw failure("open", path, e);
      }
    }
    try {
      return LocalBackend.file(new File(local).getPath())
          .toAbsolutePath()
          .normalize()
          .toString()
          .replace(File.separatorChar, '/');
    } catch (IOException e) {
      throw failure("open", path, e);
    }
  }

  /** A qualified path with its links followed, so that two ways to one place compare equal. */
  public static String resolve(String path) {
    try {
      return isLocal(path)
          ? new File(path).getCanonicalPath().replace(File.separatorChar, '/')
          : path;
    } catch (IOException e) {
      throw failure("open", path, e);
    }
  }

  public Optional<Entry> stat(String path) {
    try {
      return backend(path).stat(path);
    } catch (IOException e) {
      throw failure("open", path, e);
    }
  }

  /** What a folder holds, in no set order. */
  public List<Entry> list(String folder) {
    List<Entry> entries = new ArrayList<>();
    list(folder, entries::add);
    return entries;
  }

  /** Visits what a folder holds, without keeping it all in memory. */
  public void list(String folder, Consumer<Entry> visit) {
    try {
      backend(folder).list(folder, visit::accept);
    } catch (IOException e) {
      throw failure("list", folder, e);
    }
  }

  /**
   * The path itself if it exists, since a name may hold brackets; else what it matches as a glob.
   */
  public List<Entry> match(String pattern) {
    Optional<Entry> literal = stat(pattern);
    if (literal.isPresent() || !WILDCARD.matcher(pattern).find()) {
      return literal.stream().toList();
    }
    List<Entry> matches = new ArrayList<>();
    for (Entry parent : match(parent(pattern))) {
      if (parent.folder()) {
        list(parent.path()).stream()
            .filter(entry -> matches(name(pattern), entry.name()))
            .forEach(matches::add);
      }
    }
    return matches;
  }

  public Source open(String path) {
    try {
      return backend(path).open(path);
    } catch (IOException e) {
      throw failure("read", path, e);
    }
  }

  /** A whole file. */
  public byte[] read(String path) {
    try (Source source = backend(path).open(path)) {
      long length = source.length();
      if (length > Math.min(MAX_ARRAY, Runtime.getRuntime().maxMemory() / 2)) {
        throw new InputException(
            path + " has " + (length >> 20) + " MB, too much to hold in memory");
      }
      byte[] bytes = new byte[(int) length];
      for (int at = 0; at < length; ) {
        int count = source.read(at, bytes, at, bytes.length - at);
        if (count < 0) {
          throw new IOException("it shrank while being read");
        }
        at += count;
      }
      return bytes;
    } catch (IOException e) {
      throw failure("read", path, e);
    }
  }

  /** Writes a file so that it appears whole or not at all, replacing any that is there. */
  public void write(String path, byte[] bytes) {
    writeWhole(path, out -> out.write(bytes));
  }

  /** As {@link #write(String, byte[])}, for content of any size. */
  public void write(String path, Content content) {
    writeWhole(
        path,
        out -> {
          BufferedOutputStream buffered = new BufferedOutputStream(out, 1 << 16);
          content.writeTo(buffered);
          buffered.flush();
        });
  }

  /** Whether a name is that of a file still being written, or left by a killed writer. */
  public static boolean isUnfinished(String name) {
    return name.startsWith(".rpca-") && name.endsWith(".tmp");
  }

  /** Random, so that two attempts of one task do not write into the same file. */
  public static String unfinishedBeside(String path) {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    return child(parent(path), ".rpca-" + unique + ".tmp");
  }

  /** Deletes a file, or a folder with all in it, if it is there. */
  public void delete(String path) {
    try {
      backend(path).delete(path);
    } catch (IOException e) {
      throw failure("delete", path, e);
    }
  }

  /** Deletes the chosen entries of a folder, and then the folder if that leaves it empty. */
  public void delete(String folder, Predicate<Entry> chosen) {
    try {
      if (stat(folder).filter(Entry::folder).isPresent()
          && !backend(folder).delete(folder, chosen)) {
        delete(folder);
      }
    } catch (NoSuchFileException | FileNotFoundException e) {
      // Another task has removed it.
    } catch (IOException e) {
      throw failure("delete from", folder, e);
    }
  }

  private void writeWhole(String path, Content content) {
    try {
      backend(path).write(path, content);
    } catch (IOException e) {
      throw failure("write", path, e);
    }
  }

  private static boolean matches(String pattern, String name) {
    try {
      return name.equals(pattern)
          || (!name.startsWith(".") && new GlobPattern(pattern).matches(name));
    } catch (RuntimeException notAGlob) {
      return false;
    }
  }

  private Backend backend(String path) {
    return isLocal(path) ? LOCAL : new HadoopBackend(configuration.value(), keepsFirst);
  }

  private static boolean isLocal(String path) {
    return !SCHEME.matcher(path).lookingAt();
  }

  /** A failure whose message names the file and the cause. */
  public static UncheckedIOException failure(String verb, String path, IOException e) {
    return new UncheckedIOException("cannot " + verb + " " + path + ": " + reason(e), e);
  }
}
