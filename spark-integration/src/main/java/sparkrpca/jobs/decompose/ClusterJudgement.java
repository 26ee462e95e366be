package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.jobs.decompose.Remarks.Remark;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.input.Training;
import sparkrpca.tables.series.RowReader;
import sparkrpca.tasks.JavaSerialized;

/**
 * Judges a table on Spark. Rows are shuffled once, so that each key is in one task; a key too long
 * for a task is cut into pieces of consecutive times. Only incidents and charts reach the driver.
 */
final class ClusterJudgement implements Judgement {
  /** What a task may hold, by the estimates below. */
  static final long TASK_BYTES = 384 << 20;

  private static final int BYTES_PER_ROW = 400;
  private static final int BYTES_PER_VALUE = 64;
  private static final int LEAST_PIECE_ROWS = 200;

  /** The cuts between pieces are placed from this many rows of each. */
  private static final int SAMPLED_PER_PIECE = 100;

  private final JavaRDD<SeriesResult> results;
  private final Findings findings;
  private final Broadcast<Map<Long, int[]>> numbers;
  private final long keys;
  private final int partitions;

  /** Judges the rows against the training rows, if there are any. */
  ClusterJudgement(
      SeriesJudge judge,
      JavaRDD<TableRow> rows,
      @Nullable JavaRDD<TableRow> trainingRows,
      long taskBytes) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(rows.context());
    RowReader reader = judge.reader();
    long rowBytes = BYTES_PER_ROW + (long) BYTES_PER_VALUE * reader.numericColumns().size();
    long pieceRows = Math.max(LEAST_PIECE_ROWS, taskBytes / rowBytes);
    JavaPairRDD<String, TableRow> keyed = keyed(rows, reader);
    Map<String, Long> counts = keyed.countByKey();
    keys = counts.size();
    Map<String, double[]> cuts = cuts(keyed, counts, reader, pieceRows);
    long pieces = cuts.values().stream().mapToLong(own -> own.length + 1).sum();
    long series = keys - cuts.size() + pieces;
    long total = counts.values().stream().mapToLong(count -> count).sum();
    partitions = (int) Math.max(context.defaultParallelism(), 2 * total / pieceRows);

    JavaPairRDD<String, TableRow> judged =
        keyed.mapToPair(
            row -> {
              double[] own = cuts.get(row._1());
              int found = own == null ? 0 : Arrays.binarySearch(own, reader.position(row._2()));
              return new Tuple2<>(piece(row._1(), found < 0 ? -found - 1 : found), row._2());
            });
    Training training = judge.training();
    JavaPairRDD<String, TableRow> normal =
        training == null || trainingRows == null
            ? JavaPairRDD.fromJavaRDD(context.emptyRDD())
            : forEachPiece(trainingRows, training.reader(), cuts, pieceRows);
    results =
        judged
            .cogroup(normal, partitions)
            .values()
            .filter(both -> both._1().iterator().hasNext())
            .map(both -> new SeriesResult(judge.judge(list(both._1()), list(both._2())), series))
            .setName("judged series")
            .persist(StorageLevel.DISK_ONLY());
    findings =
        results
            .mapPartitions(ClusterJudgement::merged)
            .treeReduce((a, b) -> new JavaSerialized<>(a.open().merge(b.open())))
            .open();
    findings.remarks.count(Remark.PIECES, pieces);
    numbers = context.broadcast(findings.numbers());
  }

  private static JavaPairRDD<String, TableRow> keyed(JavaRDD<TableRow> rows, RowReader reader) {
    return rows.keyBy(row -> String.join("\0", reader.key(row)));
  }

  private static String piece(String key, int number) {
    return number + "\0" + key;
  }

  /** For each key of more rows than a piece may have, the positions at which its pieces end. */
  private static Map<String, double[]> cuts(
      JavaPairRDD<String, TableRow> keyed,
      Map<String, Long> counts,
      RowReader reader,
      long pieceRows) {
    Map<String, Long> pieces = new HashMap<>();
    counts.forEach((key, count) -> pieces.put(key, 1 + (count - 1) / pieceRows));
    pieces.values().removeIf(count -> count == 1);
    Map<String, double[]> cuts = new HashMap<>();
    if (pieces.isEmpty()) {
      return cuts;
    }
    keyed
        .filter(row -> pieces.containsKey(row._1()))
        .filter(
            row -> new SplittableRandom(row._2().number()).nextLong(pieceRows) < SAMPLED_PER_PIECE)
        .mapValues(reader::position)
        .collect()
        .stream()
        .collect(Collectors.groupingBy(Tuple2::_1))
        .forEach(
            (key, sample) -> {
              double[] sorted = sample.stream().mapToDouble(Tuple2::_2).sorted().toArray();
              long count = pieces.getOrDefault(key, 1L);
              cuts.put(
                  key,
                  IntStream.range(1, (int) count)
                      .mapToDouble(k -> sorted[(int) ((long) k * sorted.length / count)])
                      .distinct()
                      .toArray());
            });
    return cuts;
  }

  /** Each piece is judged against its key's training rows: the latest, if they are too many. */
  private static JavaPairRDD<String, TableRow> forEachPiece(
      JavaRDD<TableRow> rows, RowReader reader, Map<String, double[]> cuts, long pieceRows) {
    JavaPairRDD<String, TableRow> keyed = keyed(rows, reader);
    Map<String, double[]> own = cuts(keyed, keyed.countByKey(), reader, pieceRows);
    return keyed
        .filter(
            row -> {
              double[] ends = own.get(row._1());
              return ends == null || reader.position(row._2()) >= ends[ends.length - 1];
            })
        .flatMapToPair(
            row ->
                IntStream.rangeClosed(0, cuts.getOrDefault(row._1(), new double[0]).length)
                    .mapToObj(k -> new Tuple2<>(piece(row._1(), k), row._2()))
                    .iterator());
  }

  private static List<TableRow> list(Iterable<TableRow> rows) {
    List<TableRow> list = new ArrayList<>();
    rows.forEach(list::add);
    return list;
  }

  private static Iterator<JavaSerialized<Findings>> merged(Iterator<SeriesResult> partition) {
    Iterable<SeriesResult> once = () -> partition;
    return StreamSupport.stream(once.spliterator(), false)
        .map(SeriesResult::findings)
        .reduce(Findings::merge)
        .map(JavaSerialized::new)
        .stream()
        .iterator();
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public long keys() {
    return keys;
  }

  /**
   * Many are sorted on the cluster, since each task's strongest together could swamp the driver.
   */
  @Override
  public List<Anomaly> anomalies() {
    JavaRDD<Anomaly> all = allAnomalies(JavaSparkContext.fromSparkContext(results.context()));
    return findings.anomalies <= Anomaly.MOST_LISTED
        ? all.collect().stream().sorted().toList()
        : all.sortBy(anomaly -> anomaly, true, partitions).take(Anomaly.MOST_LISTED);
  }

  @Override
  public JavaRDD<Anomaly> allAnomalies(JavaSparkContext context) {
    return results.flatMap(result -> result.anomalies().iterator());
  }

  @Override
  public boolean onCluster() {
    return true;
  }

  @Override
  public Iterator<Verdict> inOrder() {
    return verdicts().sortBy(Verdict::row, true, partitions).toLocalIterator();
  }

  @Override
  public JavaRDD<Verdict> distributed(JavaSparkContext context) {
    return verdicts();
  }

  private JavaRDD<Verdict> verdicts() {
    Broadcast<Map<Long, int[]>> shared = numbers;
    return results.flatMap(result -> result.verdicts(shared.value()).iterator());
  }

  @Override
  public void close() {
    results.unpersist(false);
    numbers.destroy();
  }
}
