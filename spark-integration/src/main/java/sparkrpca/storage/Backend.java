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
}
