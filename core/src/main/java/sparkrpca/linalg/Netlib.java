package sparkrpca.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Method;
import java.util.Optional;
import sparkrpca.Internal;

/**
 * The Java versions of BLAS and LAPACK. netlib's own way to them first searches for the system's
 * libraries, which are not used here, and reports a failure on standard error.
 */
@Internal
public final class Netlib {
  private Netlib() {}

  /**
   * Turns the search off for MLlib too. Only for a program's {@code main}, never in a user's JVM.
   */
  public static void skipSystemLibraries() {
    System.setProperty("dev.ludovic.netlib.blas.allowNative", "false");
    System.setProperty("dev.ludovic.netlib.lapack.allowNative", "false");
  }

  static BLAS blas() {
    return load(BLAS.class, "VectorBLAS")
        .or(() -> load(BLAS.class, "Java11BLAS"))
        .orElseGet(JavaBLAS::getInstance);
  }

  static LAPACK lapack() {
    return load(LAPACK.class, "F2jLAPACK").orElseGet(JavaLAPACK::getInstance);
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
