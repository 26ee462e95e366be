package sparkrpca.tables;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.Supplier;
import sparkrpca.Internal;
import sparkrpca.batch.Split;

/** What splitting a table found, in bounded memory. Parts of a table can be merged. */
@Internal
public final class Findings implements Serializable {
  private static final long serialVersionUID = 1;

  /** The list keeps the strongest of more anomalies than this; the sparse part has them all. */
  private static final int MOST_ANOMALIES = 500_000;

  private static final int MOST_GLIMPSES = 5000;
  private static final int GLIMPSED_VALUES = 1_000_000;

  /** A cell in the sparse part, with its row's carried cells. Rows count from 1. */
  public record Anomaly(
      long row, int column, double value, double expected, double score, List<String> labels)
      implements Serializable, Comparable<Anomaly> {
    private static final Comparator<Anomaly> WEAKEST_FIRST =
        Comparator.comparingDouble(Anomaly::score)
            .thenComparingLong(anomaly -> -anomaly.row)
            .thenComparingInt(anomaly -> -anomaly.column);

    @Override
    public int compareTo(Anomaly other) {
      return WEAKEST_FIRST.compare(this, other);
    }
  }

  /** One of some evenly spaced rows, kept for charts. */
  public record Glimpse(long row, double[] values, double[] expected) implements Serializable {}

  private final long stride;
  private final long[] missing;
  private final PriorityQueue<Anomaly> strongest = new PriorityQueue<>();
  private final List<Glimpse> glimpses = new ArrayList<>();
  private long anomalies;
  private double[] singularValues = {};

  public Findings(long rows, int columns) {
    stride = 1 + (rows - 1) / Math.max(2, Math.min(MOST_GLIMPSES, GLIMPSED_VALUES / columns));
    missing = new long[columns];
  }

  /** The anomalies that were kept, strongest first. */
  public List<Anomaly> anomalies() {
    return strongest.stream().sorted(Comparator.reverseOrder()).toList();
  }

  public long anomalyCount() {
    return anomalies;
  }

  /** For each numeric column, its number of empty cells. */
  public long[] missing() {
    return missing;
  }

  /** In no set order. */
  public List<Glimpse> glimpses() {
    return glimpses;
  }

  /** Of the model after the last row. */
  public double[] singularValues() {
    return singularValues;
  }

  public void add(long row, double[] values, Split split, Supplier<List<String>> labels) {
    for (int j = 0; j < values.length; j++) {
      missing[j] += Double.isNaN(values[j]) ? 1 : 0;
      if (split.sparse()[j] != 0) {
        anomalies++;
        keep(new Anomaly(row, j, values[j], split.lowRank()[j], split.scores()[j], labels.get()));
      }
    }
    if ((row - 1) % stride == 0) {
      glimpses.add(new Glimpse(row, values, split.lowRank()));
    }
  }

  public void finish(RowSplitter splitter) {
    singularValues = splitter.singularValues();
  }

  Findings merge(Findings other) {
    for (int j = 0; j < missing.length; j++) {
      missing[j] += other.missing[j];
    }
    other.strongest.forEach(this::keep);
    glimpses.addAll(other.glimpses);
    anomalies += other.anomalies;
    return this;
  }

  private void keep(Anomaly anomaly) {
    strongest.add(anomaly);
    if (strongest.size() > MOST_ANOMALIES) {
      strongest.remove();
    }
  }
}
