package sparkrpca.frames.inputs;

import java.io.FileNotFoundException;
import java.io.Serializable;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.apache.hadoop.security.AccessControlException;
import sparkrpca.InputException;
import sparkrpca.Internal;

/** A file, or a part of one, that could not be read. The reason names it too. */
@Internal
public record Skipped(String file, String reason) implements Serializable {

  /** A file that failed for good. */
  public static Skipped because(String file, RuntimeException failure) {
    rethrowIfPassing(failure);
    return new Skipped(file, String.valueOf(failure.getMessage()));
  }

  /**
   * Lets a file be skipped only if it is unusable, gone or forbidden. Any other failure of the file
   * system may pass, so it is thrown again: it fails the task, which a cluster then retries.
   */
  public static void rethrowIfPassing(RuntimeException failure) {
    Throwable cause = failure.getCause();
    if (!(failure instanceof InputException
        || cause instanceof NoSuchFileException
        || cause instanceof FileNotFoundException
        || cause instanceof AccessDeniedException
        || cause instanceof AccessControlException)) {
      throw failure;
    }
  }

  /** Fails if files were skipped and either nothing else can be read or the run is strict. */
  public static void check(List<Skipped> skipped, boolean anyReadable, boolean strict) {
    if (!skipped.isEmpty() && !anyReadable) {
      throw new InputException(skipped.get(0).reason());
    } else if (!skipped.isEmpty() && strict) {
      throw skipped.get(0).refusal();
    }
  }

  /** The failure that takes the place of skipping in a strict run. */
  public InputException refusal() {
    return new InputException(reason + "; mend or remove it, or run without strict to skip it");
  }
}
