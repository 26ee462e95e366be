package sparkrpca;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;

/** The saved states among the test resources, in a folder for each format version. */
public final class StoredFiles {
  private StoredFiles() {}

  /** Stores a state in the current version's folder. */
  public static void write(String name, SavedState state) throws IOException {
    Path file =
        Path.of(
            System.getProperty("project.root"),
            "core/src/test/resources/format-v" + StateFormat.VERSION,
            name);
    Files.createDirectories(file.getParent());
    Files.write(file, StateFormat.encode(state));
  }
}
