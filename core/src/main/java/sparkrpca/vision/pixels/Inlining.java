package sparkrpca.vision.pixels;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import sparkrpca.Internal;

/**
 * Keeps the JIT from merging vector kernels into one method so large that it boxes every vector.
 */
@Internal
public final class Inlining {
  /** In an array, a handle is no constant to the JIT, which then does not look behind it. */
  private static final MethodHandle[] RUN = new MethodHandle[1];

  static {
    try {
      RUN[0] =
          MethodHandles.lookup()
              .findVirtual(Runnable.class, "run", MethodType.methodType(void.class));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Runnable has no run method", e);
    }
  }

  private Inlining() {}

  /** Runs a kernel without letting it be inlined. */
  public static void alone(Runnable kernel) {
    try {
      RUN[0].invokeExact(kernel);
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new LinkageError("a kernel threw a checked exception", e);
    }
  }
}
