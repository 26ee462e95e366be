package sparkrpca.tasks;

import java.io.Serializable;
import java.util.Locale;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.LongAccumulator;
import sparkrpca.Internal;

/** A progress line on a terminal, and nothing elsewhere. */
@Internal
public final class Progress implements AutoCloseable {
  /** Embedded tasks count here as they go; on a cluster only finished tasks are heard from. */
  private static final LongAdder IN_THIS_JVM = new LongAdder();

  private static final int BAR = 24;
  private static final String CLEAR_LINE = "\r\033[K";

  private final ScheduledExecutorService painter = Executors.newSingleThreadScheduledExecutor();
  private final long started = System.nanoTime();
  private final LongAccumulator finished;
  private final long total;

  /** Counts steps inside a task. */
  public record Counter(LongAccumulator finished) implements Serializable {
    public void step() {
      finished.add(1);
      IN_THIS_JVM.increment();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Painting has no result, and close() ends it.
  public Progress(JavaSparkContext spark, long steps) {
    total = Math.max(1, steps);
    finished = spark.sc().longAccumulator();
    IN_THIS_JVM.reset();
    if (onTerminal()) {
      painter.scheduleWithFixedDelay(this::paint, 0, 250, TimeUnit.MILLISECONDS);
    }
  }

  /** The launcher says so, since from Java 22 a console exists even when output is piped. */
  private static boolean onTerminal() {
    String told = System.getProperty("sparkrpca.terminal");
    return told == null ? hasConsole() : Boolean.parseBoolean(told);
  }

  @SuppressWarnings("SystemConsoleNull") // Console.isTerminal is not in Java 17.
  private static boolean hasConsole() {
    return System.console() != null;
  }

  public Counter counter() {
    return new Counter(finished);
  }

  private synchronized void paint() {
    if (painter.isShutdown()) {
      return;
    }
    double done = Math.min(1, (double) Math.max(IN_THIS_JVM.sum(), finished.sum()) / total);
    long left = Math.round((System.nanoTime() - started) / 1e9 * (1 - done) / done);
    int filled = (int) (done * BAR);
    System.err.printf(
        Locale.ROOT,
        "%s[%s%s] %3.0f%%%s",
        CLEAR_LINE,
        "#".repeat(filled),
        "-".repeat(BAR - filled),
        100 * done,
        done < 0.02 ? "" : String.format(Locale.ROOT, "  %d:%02d left", left / 60, left % 60));
  }

  @Override
  public synchronized void close() {
    painter.shutdownNow();
    if (onTerminal()) {
      System.err.print(CLEAR_LINE);
    }
  }
}
