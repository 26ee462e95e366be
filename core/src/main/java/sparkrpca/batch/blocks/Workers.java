package sparkrpca.batch.blocks;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import sparkrpca.Internal;

/** Shares numbered jobs among a bounded number of threads; a single one is the caller's own. */
@Internal
public record Workers(int threads) {
  public static final Workers ALL_CORES = new Workers(Runtime.getRuntime().availableProcessors());

  public Workers {
    if (threads < 1) {
      throw new IllegalArgumentException("threads is " + threads + "; it must be at least 1");
    }
  }

  public interface Job {
    /** No two jobs run at once with the same worker number. */
    void run(int worker, int index);
  }

  public void forEach(int count, Job job) {
    AtomicInteger next = new AtomicInteger();
    IntStream workers = IntStream.range(0, Math.min(threads, count));
    (threads == 1 ? workers : workers.parallel())
        .forEach(
            worker -> {
              for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                job.run(worker, i);
              }
            });
  }
}
