package sparkrpca.batch;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;

/** Shares numbered jobs among a bounded number of threads; a single one is the caller's own. */
record Workers(int threads) {
  static final Workers ALL_CORES = new Workers(Runtime.getRuntime().availableProcessors());

  Workers {
    if (threads < 1) {
      throw new IllegalArgumentException("threads is " + threads + "; it must be at least 1");
    }
  }

  interface Job {
    /** No two jobs run at once with the same worker number. */
    void run(int worker, int index);
  }

  void forEach(int count, Job job) {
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
