package sparkrpca.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.function.Predicate;

/** The few file operations that {@link Storage} needs from a file system. */
interface Backend {
  Optional<Entry> stat(String path) throws IOException;

  /** Takes a folder's entries one at a time. */
  interface Visitor {
    void accept(Entry entry) throws IOException;
  }

  void list(String folder, Visitor visit) throws IOException;

  Source open(String path) throws IOException;

  /** Creates the file and the folders above it. */
  OutputStream create(String path) throws IOException;

  /** Moves a file into place, over any that is there. */
  void replace(String from, String to) throws IOException;

  /** Deletes a file, or a folder with all in it; links are not followed. */
  void delete(String path) throws IOException;

  /**
   * Deletes the chosen entries of a folder that holds others too, and tells whether it does. If
   * not, the caller deletes the folder.
   */
  default boolean delete(String folder, Predicate<Entry> chosen) throws IOException {
    boolean[] others = {false};
    if (deletesFoldersAtOnce()) {
      list(folder, entry -> others[0] |= !chosen.test(entry));
      if (!others[0]) {
        return false;
      }
    }
    list(
        folder,
        entry -> {
          if (chosen.test(entry)) {
            delete(entry.path());
          } else {
            others[0] = true;
          }
        });
    return others[0];
  }

  /** Whether a folder goes faster than its files do one by one. */
  boolean deletesFoldersAtOnce();

  /** Writes a file under a temporary name and moves it into place. */
  default void write(String path, Storage.Content content) throws IOException {
    String unfinished = Storage.unfinishedBeside(path);
    try {
      try (OutputStream out = create(unfinished)) {
        content.writeTo(out);
      }
      replace(unfinished, path);
    } catch (IOException | RuntimeException e) {
      try {
        delete(unfinished);
      } catch (IOException also) {
        e.addSuppressed(also);
      }
      throw e;
    }
  }
}
