package sparkrpca.bench;

/** One measurement. It prints its figures as Markdown, ours beside the peer or the target. */
@FunctionalInterface
interface Benchmark {
  void run(Bench bench) throws Exception;
}
