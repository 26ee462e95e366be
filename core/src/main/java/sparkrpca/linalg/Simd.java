package sparkrpca.linalg;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import sparkrpca.Internal;

/**
 * Chooses between a kernel interface's Vector API class and its scalar twin. The former is loaded
 * by name, so nothing else links to the incubator module. {@code -Dsparkrpca.simd=false} forces the
 * scalar twins.
 */
@Internal
public final class Simd {
  private static final Optional<String> OBSTACLE = findObstacle();

  static {
    OBSTACLE.ifPresent(
        reason ->
            System.getLogger(Simd.class.getName())
                .log(System.Logger.Level.INFO, "Using scalar kernels: " + reason));
  }

  private Simd() {}

  /** Whether this JVM runs the Vector API kernels. */
  public static boolean enabled() {
    return OBSTACLE.isEmpty();
  }

  /** Whether it also multiplies and adds in one step; Java's imitation of that is very slow. */
  public static boolean fuses() {
    try {
      HotSpotDiagnosticMXBean jvm =
          enabled() ? ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class) : null;
      return jvm != null && Boolean.parseBoolean(jvm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError notHotSpot) {
      return false;
    }
  }

  /**
   * The class named "Vector" + the interface's name if this JVM can run it, else {@code scalar}.
   */
  public static <T> T choose(Class<T> kernels, T scalar) {
    return enabled() ? load(kernels) : scalar;
  }

  /** The Vector API class of an interface whatever the choice, for tests and benchmarks. */
  public static <T> T load(Class<T> kernels) {
    String name = kernels.getPackageName() + ".Vector" + kernels.getSimpleName();
    try {
      var constructor =
          Class.forName(name, true, kernels.getClassLoader()).getDeclaredConstructor();
      constructor.setAccessible(true);
      return kernels.cast(constructor.newInstance());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("cannot load " + name, e);
    }
  }

  private static Optional<String> findObstacle() {
    if (!Boolean.parseBoolean(System.getProperty("sparkrpca.simd", "true"))) {
      return Optional.of("sparkrpca.simd is false");
    }
    if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return Optional.of("start Java with --add-modules jdk.incubator.vector for faster ones");
    }
    // Only C2 compiles the Vector API to vector instructions; elsewhere it boxes every operation.
    String mode = System.getProperty("java.vm.info", "");
    if (mode.contains("emulated-client") || mode.contains("interpreted") || stopsBeforeC2()) {
      return Optional.of("the optimising compiler is turned off");
    }
    return Optional.empty();
  }

  private static boolean stopsBeforeC2() {
    return ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .anyMatch(flag -> flag.matches("-XX:TieredStopAtLevel=[0-3]"));
  }
}
