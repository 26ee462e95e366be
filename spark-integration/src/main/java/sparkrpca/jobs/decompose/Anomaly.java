package sparkrpca.jobs.decompose;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import sparkrpca.tables.TableRow;

/** A cell in the sparse part. The strongest sorts first. It travels in RDDs, so it is no record. */
final class Anomaly implements Serializable, Comparable<Anomaly> {
  private static final long serialVersionUID = 1;

  /** The list keeps the strongest of more anomalies than this; the sparse part has them all. */
  static final int MOST_LISTED = 500_000;

  static final List<String> HEADER = List.of("row", "column", "value", "expected", "score");

  private static final Comparator<Anomaly> STRONGEST_FIRST =
      Comparator.<Anomaly>comparingDouble(anomaly -> -anomaly.score)
          .thenComparingLong(anomaly -> anomaly.row)
          .thenComparingInt(anomaly -> anomaly.column);

  final long row;

  /** Its place among the numeric columns. */
  final int column;

  final double value;
  final double expected;
  final double score;
  final String[] labels;

  Anomaly(TableRow row, int column, double expected, double score) {
    this.row = row.number();
    this.column = column;
    this.expected = expected;
    this.score = score;
    value = row.values()[column];
    labels = row.labels();
  }

  /** Its line of anomalies.csv. */
  List<Object> cells(List<String> numericColumns) {
    List<Object> cells =
        new ArrayList<>(List.of(row, numericColumns.get(column), value, expected, score));
    cells.addAll(Arrays.asList(labels));
    return cells;
  }

  @Override
  public int compareTo(Anomaly other) {
    return STRONGEST_FIRST.compare(this, other);
  }
}
