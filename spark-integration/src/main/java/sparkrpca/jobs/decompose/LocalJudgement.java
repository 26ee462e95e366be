package sparkrpca.jobs.decompose;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.input.Training;
import sparkrpca.tables.series.RowReader;

/** Judges a table that fits in the driver's heap, its keys side by side, without Spark. */
final class LocalJudgement implements Judgement {
  private final List<SeriesResult> results;
  private final Findings findings;
  private final Verdict[] verdicts;

  /** Judges the rows against the training rows, of which there may be none. */
  LocalJudgement(SeriesJudge judge, List<TableRow> rows, List<TableRow> trainingRows) {
    Map<List<String>, List<TableRow>> keys = byKey(rows, judge.reader());
    Training training = judge.training();
    Map<List<String>, List<TableRow>> normal =
        training == null ? Map.of() : byKey(trainingRows, training.reader());
    try {
      results =
          new ArrayList<>(keys.entrySet())
              .parallelStream()
                  .map(
                      key ->
                          judge.judge(key.getValue(), normal.getOrDefault(key.getKey(), List.of())))
                  .map(judged -> new SeriesResult(judged, keys.size()))
                  .toList();
    } catch (IllegalArgumentException e) {
      // Another thread's refusal comes wrapped in a copy, whose message starts with the class's
      // name.
      throw e.getCause() instanceof IllegalArgumentException own ? own : e;
    }
    findings = results.stream().map(SeriesResult::findings).reduce(Findings::merge).orElseThrow();
    Map<Long, int[]> numbers = findings.numbers();
    verdicts = new Verdict[rows.size()];
    results.stream()
        .flatMap(result -> result.verdicts(numbers))
        .forEach(verdict -> verdicts[(int) verdict.row() - 1] = verdict);
  }

  private static Map<List<String>, List<TableRow>> byKey(List<TableRow> rows, RowReader reader) {
    return rows.stream()
        .collect(Collectors.groupingBy(reader::key, LinkedHashMap::new, Collectors.toList()));
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public long keys() {
    return results.size();
  }

  @Override
  public List<Anomaly> anomalies() {
    return results.stream()
        .flatMap(SeriesResult::anomalies)
        .sorted()
        .limit(Anomaly.MOST_LISTED)
        .toList();
  }

  @Override
  public JavaRDD<Anomaly> allAnomalies(JavaSparkContext context) {
    return context.parallelize(results.stream().flatMap(SeriesResult::anomalies).sorted().toList());
  }

  @Override
  public boolean onCluster() {
    return false;
  }

  @Override
  public Iterator<Verdict> inOrder() {
    return Arrays.asList(verdicts).iterator();
  }

  @Override
  public JavaRDD<Verdict> distributed(JavaSparkContext context) {
    return context.parallelize(Arrays.asList(verdicts));
  }

  @Override
  public void close() {}
}
