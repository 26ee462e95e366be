package sparkrpca.bench;

import java.util.Arrays;
import java.util.Locale;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.datasets.MetricsTable;
import sparkrpca.datasets.PlantedMatrix;

/** The anomalies that {@code decompose} finds in generated tables, cell by cell. */
final class TableAccuracy {
  private static final int SEEDS = 3;

  /** Apart from the seeds that the defaults were tuned on. */
  private static final int FIRST_SEED = 100;

  private TableAccuracy() {}

  static void run(Bench unused) {
    MarkdownTable table =
        new MarkdownTable(
            "Anomalies in generated metrics, over " + SEEDS + " tables each",
            "columns",
            "size",
            "gaps",
            "planted",
            "precision",
            "recall");
    for (MetricsTable.Recipe recipe : MetricsTable.variety()) {
      MetricsTable.Score score = new MetricsTable.Score(0, 0, 0);
      for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
        MetricsTable metrics = recipe.make(seed);
        score = score.plus(metrics.score(sparse(metrics.values())));
      }
      table.row(
          recipe.style().name().toLowerCase(Locale.ROOT).replace('_', ' '),
          recipe.rows() + " x " + recipe.columns(),
          Math.round(100 * recipe.gaps()) + "%",
          score.planted(),
          score.precision(),
          score.recall());
    }
    table.print();

    long most = 0;
    for (int seed = FIRST_SEED; seed < FIRST_SEED + 20; seed++) {
      double[][] found = sparse(new PlantedMatrix(1000, 20, 0, 0, 0, 1, seed).observed());
      most =
          Math.max(
              most,
              Arrays.stream(found).flatMapToDouble(Arrays::stream).filter(v -> v != 0).count());
    }
    new MarkdownTable("Noise alone, 1,000 x 20", "most anomalies in 20 tables").row(most).print();
  }

  private static double[][] sparse(double[][] rows) {
    BatchModel model = BatchModel.fit(rows, BatchSettings.DEFAULTS, true);
    return Arrays.stream(rows).map(row -> model.split(row).sparse()).toArray(double[][]::new);
  }
}
