package sparkrpca.storage;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.Optional;

/** The few file operations that {@link Storage} needs from a file system. */
interface Backend {
  Optional<Entry> stat(String path) throws IOException;

  List<Entry> list(String folder) throws IOException;

  Source open(String path) throws IOException;

  /** Creates the file and the folders above it. */
  OutputStream create(String path) throws IOException;

  /** Moves a file into place, over any that is there. */
  void replace(String from, String to) throws IOException;

  /** Deletes a file, or a folder with all in it; links are not followed. */
  void delete(String path) throws IOException;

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
