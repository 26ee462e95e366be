package sparkrpca.sql.video;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Feed;

/**
 * Lets a task pull what a producer pushes. The producer runs in a thread of its own, at most a few
 * items ahead, so a stretch's pictures are never all in memory and a limit ends the work.
 */
final class Handover<T> implements AutoCloseable {
  private static final int AHEAD = 4;

  /** How often each side looks whether the other has gone. */
  private static final long GLANCE_MILLIS = 10;

  private final BlockingQueue<T> queue = new ArrayBlockingQueue<>(AHEAD);
  private volatile boolean closed;
  private volatile boolean done;
  private volatile @Nullable Throwable failure;

  /** Starts a producer, which calls {@link #put} and {@link #goOn}. */
  static <T> Handover<T> from(Consumer<Handover<T>> producer) {
    Handover<T> handover = new Handover<>();
    Thread thread = new Thread(() -> handover.run(producer), "rpca-separator");
    thread.setDaemon(true);
    thread.start();
    return handover;
  }

  private void run(Consumer<Handover<T>> producer) {
    try {
      producer.accept(this);
    } catch (RuntimeException | Error e) {
      failure = closed ? null : e;
    } finally {
      done = true;
    }
  }

  /** Unwinds the producer if no more is wanted. */
  void goOn() {
    if (closed) {
      throw new CancellationException();
    }
  }

  void put(T item) {
    try {
      while (!queue.offer(item, GLANCE_MILLIS, TimeUnit.MILLISECONDS)) {
        goOn();
      }
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** The next item, or null after the last. Throws what the producer threw. */
  @Nullable T take() {
    try {
      while (!done) {
        T item = queue.poll(GLANCE_MILLIS, TimeUnit.MILLISECONDS);
        if (item != null) {
          return item;
        }
        Feed.stopIfKilled();
      }
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
    T item = queue.poll();
    if (item == null && failure instanceof RuntimeException e) {
      throw e;
    } else if (item == null && failure instanceof Error e) {
      throw e;
    }
    return item;
  }

  /** Ends the producer at its next step. What it has put can still be taken. */
  @Override
  public void close() {
    closed = true;
  }

  private static IllegalStateException interrupted(InterruptedException e) {
    Thread.currentThread().interrupt();
    return new IllegalStateException(e);
  }
}
