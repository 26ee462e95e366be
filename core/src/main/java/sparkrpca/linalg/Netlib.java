package sparkrpca.linalg;

import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import sparkrpca.Internal;

/** On first use netlib searches for a system BLAS and LAPACK, which are not used here. */
@Internal
public final class Netlib {
  private Netlib() {}

  /**
   * Turns the search off, since its native code reports a failure on standard error. Only for a
   * program's {@code main}: in a user's JVM this would take the system's libraries from MLlib too.
   */
  public static void skipSystemLibraries() {
    System.setProperty("dev.ludovic.netlib.blas.allowNative", "false");
    System.setProperty("dev.ludovic.netlib.lapack.allowNative", "false");
  }

  /** Loads a library and keeps the search out of the log. */
  static <T> T quietly(Supplier<T> library) {
    Logger logger = Logger.getLogger("dev.ludovic.netlib");
    Level level = logger.getLevel();
    logger.setLevel(Level.OFF);
    try {
      return library.get();
    } finally {
      logger.setLevel(level);
    }
  }
}
