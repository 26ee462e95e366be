package sparkrpca.ml.keyed;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.blocks.Samples;
import sparkrpca.batch.blocks.Workers;
import sparkrpca.detection.FittedRows;
import sparkrpca.detection.RowScorer;
import sparkrpca.ml.support.Columns;

/**
 * Fits each key's rows in one task, on one thread. The rows cross the network once, in bundles of
 * one key, and the models stay where they were fitted.
 */
@Internal
public record KeyedFit(BatchSettings settings, boolean standardize) implements Serializable {
  /** A task bundles this many values at a time. */
  private static final int BUNDLED_VALUES = 1 << 21;

  /** Keys differ in size, so each core gets several tasks. */
  private static final int TASKS_PER_CORE = 4;

  /** A key as a shuffle compares it; null is a key too. */
  private record Key(@Nullable String text) implements Serializable {}

  /** Rows of one key and one length, end to end. */
  private record Bundle(int length, double[] values) implements Serializable {}

  /** From rows of a key as text and then its samples, which are left out if they are null. */
  public KeyedModels of(Dataset<Row> rows) {
    JavaRDD<Row> input = rows.javaRDD().filter(row -> !row.isNullAt(1));
    int tasks =
        Math.max(input.getNumPartitions(), TASKS_PER_CORE * input.context().defaultParallelism());
    JavaRDD<Row> fits =
        input
            .mapPartitions(Bundler::new)
            .flatMapToPair(List::iterator)
            .groupByKey(tasks)
            .map(group -> fit(group._1().text(), group._2()));
    return KeyedModels.of(rows.sparkSession(), fits);
  }

  private Row fit(@Nullable String key, Iterable<Bundle> bundles) {
    List<double[]> gathered = new ArrayList<>();
    for (Bundle bundle : bundles) {
      for (int from = 0; from < bundle.values.length; from += bundle.length) {
        gathered.add(Arrays.copyOfRange(bundle.values, from, from + bundle.length));
      }
    }
    // The order in which bundles arrive must not change the rounding.
    double[][] rows =
        gathered.stream()
            .map(row -> Map.entry(Samples.sortKey(row), row))
            .sorted(Comparator.comparingDouble(Map.Entry::getKey))
            .map(Map.Entry::getValue)
            .toArray(double[][]::new);
    try {
      for (double[] row : rows) {
        Samples.check("a row", row, rows[0].length);
      }
      FittedRows fitted =
          new FittedRows(
              BatchModel.fit(rows, settings, standardize, new Workers(1)),
              standardize ? RowScorer.fitUnordered(rows) : null);
      String warning = null;
      if (!standardize && rows[0].length <= FittedRows.MOST_METRICS) {
        double[][] some = new double[Math.min(rows.length, FittedRows.CHECKED_ROWS)][];
        Arrays.setAll(some, i -> rows[(int) ((long) i * rows.length / some.length)]);
        warning = fitted.mixedUnits(some).orElse(null);
      }
      return KeyedModels.row(key, rows.length, fitted, warning);
    } catch (InputException e) {
      throw new InputException(KeyedModels.name(key) + ": " + e.getMessage(), e);
    }
  }

  /** Reads a partition a bounded run at a time, and gives each run's bundles. */
  private record Bundler(Iterator<Row> rows) implements Iterator<List<Tuple2<Key, Bundle>>> {
    @Override
    public boolean hasNext() {
      return rows.hasNext();
    }

    @Override
    public List<Tuple2<Key, Bundle>> next() {
      Map<Map.Entry<Key, Integer>, List<double[]>> groups = new HashMap<>();
      for (long values = 0; values < BUNDLED_VALUES && rows.hasNext(); ) {
        Row row = rows.next();
        double[] sample = Columns.values(row.get(1));
        if (sample.length == 0) {
          throw new InputException(KeyedModels.name(row.getString(0)) + " has a row of no values");
        }
        groups
            .computeIfAbsent(
                Map.entry(new Key(row.getString(0)), sample.length), k -> new ArrayList<>())
            .add(sample);
        values += sample.length;
      }
      List<Tuple2<Key, Bundle>> bundles = new ArrayList<>();
      groups.forEach(
          (group, samples) -> {
            int length = group.getValue();
            double[] values = new double[samples.size() * length];
            for (int i = 0; i < samples.size(); i++) {
              System.arraycopy(samples.get(i), 0, values, i * length, length);
            }
            bundles.add(new Tuple2<>(group.getKey(), new Bundle(length, values)));
          });
      return bundles;
    }
  }
}
