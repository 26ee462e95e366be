package sparkrpca.bench;

/** One measurement. It prints its figures as Markdown, beside the peers' where there are any. */
@FunctionalInterface
interface Benchmark {
  void run(Bench bench) throws Exception;
}
