package sparkrpca.jobs.decompose;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import sparkrpca.tables.Verdict;
import sparkrpca.tasks.JavaSerialized;

/** All that is kept of one judged series. It travels in RDDs, so it is no record. */
final class SeriesResult implements Serializable {
  private static final long serialVersionUID = 1;

  private final long id;
  private final Verdict[] verdicts;
  private final Anomaly[] anomalies;
  private final JavaSerialized<Findings> findings;

  /** Keeps the result of one of so many series. */
  SeriesResult(JudgedSeries judged, long seriesCount) {
    List<Anomaly> found = new ArrayList<>();
    id = judged.id();
    verdicts = judged.verdicts(found);
    anomalies = found.stream().sorted().limit(Anomaly.MOST_LISTED).toArray(Anomaly[]::new);
    findings = new JavaSerialized<>(new Findings(judged, verdicts, found.size(), seriesCount));
  }

  Findings findings() {
    return findings.open();
  }

  Stream<Anomaly> anomalies() {
    return Arrays.stream(anomalies);
  }

  /** The verdicts, with the incidents numbered as {@link Findings#numbers()} says. */
  Stream<Verdict> verdicts(Map<Long, int[]> numbers) {
    int[] own = numbers.getOrDefault(id, new int[0]);
    return Arrays.stream(verdicts)
        .map(one -> one.incident() == 0 ? one : one.inIncident(own[one.incident() - 1]));
  }
}
