package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import sparkrpca.InputException;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.online.TrackerSettings;

class TrackedCellsTest {
  @Test
  void trainingBySparcsTakesThePlaceOfTheBatchFitAndNeedsABurnIn() {
    DriftingMetrics metrics = new DriftingMetrics(80, 2, 0, 0, 1);
    double[][] rows = new double[260][];
    Arrays.setAll(rows, t -> metrics.next().values());
    double spike = 40 * metrics.noise(7);
    rows[250][7] += spike;
    TrackerSettings settings =
        TrackerSettings.DEFAULTS
            .withMethod("corpca")
            .withOption("rate", 0.7)
            .withOption("training", "sparcs");

    assertThat(TrackedCells.of(rows, rows, settings).split(250).sparse()[7])
        .isCloseTo(spike, within(spike / 4));
    double[][] few = Arrays.copyOf(rows, 60);
    assertThatThrownBy(() -> TrackedCells.of(few, few, settings))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no model in 60 rows");
  }
}
