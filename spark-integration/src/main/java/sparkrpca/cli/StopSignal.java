package sparkrpca.cli;

import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Turns Ctrl-C and a plain kill into a request to stop; a second one ends the JVM at once. A
 * shutdown hook would not do, since Spark's own hook pulls the session away meanwhile.
 */
final class StopSignal {
  private static final int INTERRUPTED = 130;

  private StopSignal() {}

  /** Takes over the signals, and returns whether one has come. */
  static BooleanSupplier install() {
    AtomicBoolean asked = new AtomicBoolean();
    Consumer<Object> onSignal =
        signal -> {
          if (asked.getAndSet(true)) {
            Runtime.getRuntime().halt(INTERRUPTED);
          }
        };
    // The JDK exports these classes for this use, but javac warns of any mention of them.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object ours =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.publicLookup()
                  .findVirtual(
                      Consumer.class, "accept", MethodType.methodType(void.class, Object.class))
                  .bindTo(onSignal));
      for (String name : List.of("INT", "TERM")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(null, signal.getConstructor(String.class).newInstance(name), ours);
      }
    } catch (ReflectiveOperationException withoutSignals) {
      // The JVM then ends as in a crash, from which the stream recovers all the same.
      return () -> false;
    }
    return asked::get;
  }
}
