package sparkrpca.datasets;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Finds the real video and tables that cannot be kept in the repository. Tests and benchmarks reach
 * them only through the environment variable {@value #VARIABLE}.
 */
public final class RealData {
  public static final String VARIABLE = "RPCA_DATA";

  private RealData() {}

  /**
   * A file or folder of the real data, such as {@code data/highway}; empty if the variable is not
   * set or its folder does not hold it.
   *
   * @throws IllegalStateException if the variable names no folder, so that a slip skips no test
   */
  public static Optional<Path> find(String relative) {
    String named = System.getenv(VARIABLE);
    if (named == null || named.isEmpty()) {
      return Optional.empty();
    }
    Path root = Path.of(named).toAbsolutePath();
    if (!Files.isDirectory(root)) {
      throw new IllegalStateException(
          VARIABLE + " names " + root + ", which is not a folder; give an absolute path");
    }
    return Optional.of(root.resolve(relative)).filter(Files::exists);
  }

  /** What a test says when it skips because {@link #find} found nothing. */
  public static String whySkipped(String relative) {
    return "skipped: set " + VARIABLE + " to a folder that holds " + relative;
  }
}
