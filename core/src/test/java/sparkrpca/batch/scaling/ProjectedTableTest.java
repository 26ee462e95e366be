package sparkrpca.batch.scaling;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.blocks.Block;
import sparkrpca.batch.blocks.Workers;
import sparkrpca.datasets.MetricsTable;
import sparkrpca.linalg.Subspace;

class ProjectedTableTest {
  private static final double ROUNDING = 1e-6;

  @Test
  void givesWhatEachRowsOwnSearchGives() {
    for (MetricsTable.Style style : MetricsTable.Style.values()) {
      double[][] rows = new MetricsTable.Recipe(style, 300, 12, 2, 0.01, 0.01).make(1).values();
      Scaling scaling = new Standardizer(rows, BatchSettings.DEFAULTS, Workers.ALL_CORES).scaling();
      double[][] columns = scaling.apply(Block.ofRows(0, rows, rows.length).columns);
      Subspace subspace = BatchModel.fit(rows, BatchSettings.DEFAULTS, true).subspace();
      Projection.Deviations deviations = (j, level) -> 1 + j / 10.0 + Math.abs(level) / 100;
      ProjectedTable table =
          new ProjectedTable(columns, subspace, deviations, Standardizer.CUT, Workers.ALL_CORES);
      Projection projection = new Projection(subspace);
      for (int i = 0; i < rows.length; i++) {
        Projection.Result alone = projection.project(row(columns, i), deviations, Standardizer.CUT);
        assertArrayEquals(alone.coefficients(), row(table.coefficients, i), ROUNDING);
        assertArrayEquals(alone.lowRank(), row(table.lowRank, i), ROUNDING);
        assertArrayEquals(alone.predicted(), row(table.predicted, i), ROUNDING);
        assertArrayEquals(alone.surprises(), row(table.surprises, i), ROUNDING);
        assertEquals(alone.explained(), table.explained[i]);
      }
    }
  }

  private static double[] row(double[][] columns, int row) {
    return Arrays.stream(columns).mapToDouble(column -> column[row]).toArray();
  }
}
