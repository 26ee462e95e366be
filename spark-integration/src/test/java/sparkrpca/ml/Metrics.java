package sparkrpca.ml;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;

/** Hosts' metrics for tests of the online stage, and what a tracker alone makes of them. */
final class Metrics {
  static final String SCHEMA = "host string, time long, features array<double>";
  static final int COLUMNS = 6;

  private Metrics() {}

  /** A host's first 400 rows. */
  static List<DriftingMetrics.Row> of(String host) {
    DriftingMetrics metrics = new DriftingMetrics(COLUMNS, 1, 0.01, 0.01, host.hashCode());
    return Stream.generate(metrics::next).limit(400).toList();
  }

  static long[] range(long from, long to) {
    return LongStream.range(from, to).toArray();
  }

  /** The host's rows at these times, as lines of JSON with null for a gap. */
  static List<String> json(String host, long... times) {
    List<DriftingMetrics.Row> rows = of(host);
    return Arrays.stream(times)
        .mapToObj(
            time ->
                "{\"host\":\"%s\",\"time\":%d,\"features\":%s}"
                    .formatted(host, time, Arrays.toString(rows.get((int) time).values()))
                    .replace("NaN", "null"))
        .toList();
  }

  /** Time and low-rank part of each row, from one tracker that gets these times in this order. */
  static List<String> expected(String host, long... times) {
    List<DriftingMetrics.Row> rows = of(host);
    RowTracker tracker = new RowTracker(RowSettings.DEFAULTS, COLUMNS);
    List<String> answers = new ArrayList<>();
    for (long time : times) {
      answers.add(time + Arrays.toString(tracker.next(rows.get((int) time).values()).lowRank()));
    }
    return answers;
  }

  /** The same of a host's rows among the stage's output, in the order given. */
  static List<String> actual(String host, List<Row> output) {
    return output.stream()
        .filter(row -> host.equals(row.getAs("host")))
        .map(row -> row.getAs("time") + Arrays.toString(row.<Vector>getAs("lowRank").toArray()))
        .toList();
  }
}
