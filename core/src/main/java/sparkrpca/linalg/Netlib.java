package sparkrpca.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.IOException;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import sparkrpca.Internal;

/**
 * BLAS and LAPACK. netlib's own way to them first searches for the system's libraries, and reports
 * a failure on standard error; so it is taken only where an OpenBLAS is known to be installed.
 */
@Internal
public final class Netlib {
  private static final String ALLOW_LAPACK = "dev.ludovic.netlib.lapack.allowNative";

  /** The settings by which netlib, and so MLlib, is told of a native library. */
  private static final List<String> NAMED =
      List.of("dev.ludovic.netlib.lapack.nativeLib", "dev.ludovic.netlib.lapack.nativeLibPath");

  /** Where Debian and Ubuntu link to the chosen LAPACK. */
  private static final List<String> LINKS =
      List.of(
          "/usr/lib/x86_64-linux-gnu/liblapack.so.3", "/usr/lib/aarch64-linux-gnu/liblapack.so.3");

  private Netlib() {}

  /**
   * Turns the search off for MLlib too. Only for a program's {@code main}, never in a user's JVM.
   */
  public static void skipSystemLibraries() {
    System.setProperty("dev.ludovic.netlib.blas.allowNative", "false");
    System.setProperty(ALLOW_LAPACK, "false");
  }

  static BLAS blas() {
    return load(BLAS.class, "VectorBLAS")
        .or(() -> load(BLAS.class, "Java11BLAS"))
        .orElseGet(JavaBLAS::getInstance);
  }

  static LAPACK lapack() {
    return load(LAPACK.class, "F2jLAPACK").orElseGet(JavaLAPACK::getInstance);
  }

  /** The system's LAPACK if it is OpenBLAS or the user has named one, and else Java's. */
  static LAPACK fastestLapack() {
    boolean installed =
        NAMED.stream().anyMatch(name -> System.getProperty(name) != null)
            || LINKS.stream().anyMatch(link -> leadsToOpenBlas(Path.of(link)));
    boolean allowed = !"false".equals(System.getProperty(ALLOW_LAPACK));
    return installed && allowed ? LAPACK.getInstance() : lapack();
  }

  private static boolean leadsToOpenBlas(Path link) {
    try {
      return link.toRealPath().toString().contains("openblas");
    } catch (IOException e) {
      return false;
    }
  }

  /** One of netlib's classes by name, if this netlib has it and this JVM can run it. */
  private static <T> Optional<T> load(Class<T> library, String name) {
    try {
      Method instance =
          Class.forName(library.getPackageName() + "." + name).getMethod("getInstance");
      instance.setAccessible(true);
      return Optional.of(library.cast(instance.invoke(null)));
    } catch (ReflectiveOperationException | InaccessibleObjectException | LinkageError e) {
      return Optional.empty();
    }
  }
}
