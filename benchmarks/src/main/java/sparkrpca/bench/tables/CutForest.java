package sparkrpca.bench.tables;

import com.amazon.randomcutforest.RandomCutForest;
import java.util.Arrays;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;

/**
 * Amazon's Random Cut Forest at its defaults. It depends on the columns' units, so each is divided
 * by its deviation in the reference.
 */
public final class CutForest {
  /** The ordered rows that make one point. */
  private static final int SHINGLE = 4;

  private CutForest() {}

  /**
   * Scores ordered rows as they come, after any separate reference, and learns from each. Unordered
   * rows are scored by a forest of the whole reference.
   */
  public static double[] scores(double[][] reference, double[][] rows, LabelledTable table) {
    double[] units = new double[rows[0].length];
    for (int j = 0; j < units.length; j++) {
      int column = j;
      double deviation =
          new StandardDeviation()
              .evaluate(Arrays.stream(reference).mapToDouble(row -> row[column]).toArray());
      units[j] = deviation > 0 ? deviation : 1;
    }
    int shingle = table.ordered() ? SHINGLE : 1;
    RandomCutForest forest =
        RandomCutForest.builder()
            .dimensions(shingle * units.length)
            .shingleSize(shingle)
            .internalShinglingEnabled(true)
            .randomSeed(0)
            .build();
    if (table.trained() || !table.ordered()) {
      Arrays.stream(reference).forEach(row -> forest.update(point(row, units)));
    }
    double[] scores = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      scores[i] = forest.getAnomalyScore(point(rows[i], units));
      if (table.ordered()) {
        forest.update(point(rows[i], units));
      }
    }
    return scores;
  }

  private static float[] point(double[] row, double[] units) {
    float[] point = new float[row.length];
    for (int j = 0; j < row.length; j++) {
      point[j] = (float) (row[j] / units[j]);
    }
    return point;
  }
}
