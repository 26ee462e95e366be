package sparkrpca.compressive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sparkrpca.datasets.PriorSimulation.FEATURES;
import static sparkrpca.datasets.PriorSimulation.RANK;
import static sparkrpca.datasets.PriorSimulation.TRAINING;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkrpca.InputException;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.datasets.PriorSimulation;
import sparkrpca.linalg.Kernels;
import sparkrpca.methods.RowSettings;
import sparkrpca.methods.RowTracker;
import sparkrpca.methods.Trackers;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.StateFormat;

class SparcsTest {
  private static final SampleShape SHAPE = SampleShape.vector(FEATURES);
  private static final TrackerSettings CORPCA =
      TrackerSettings.DEFAULTS.withMethod("corpca").withOption("rate", 0.6);
  private static final TrackerSettings SETTINGS =
      CORPCA.withOption("training", "sparcs").withOption("burnIn", TRAINING);
  private static final List<Sample> SAMPLES =
      Stream.generate(new PriorSimulation(1, 15)::next).limit(TRAINING + 20).toList();

  private final List<MeasurementOperator> operators = new ArrayList<>();
  private final List<float[]> measured = new ArrayList<>();

  private void measure(int samples, double rate) {
    for (int t = 0; t < samples; t++) {
      operators.add(MeasurementOperator.of("hadamard", FEATURES, rate, t + 1));
      measured.add(operators.get(t).measure(SAMPLES.get(t).observed()));
    }
  }

  @Test
  void byNameItTrainsCorpcaFromMeasurementsAloneThroughStopsAndRestores() {
    measure(TRAINING, 0.5);
    TrackerSettings settings = SETTINGS.withOption("trainingRate", 0.5);
    Tracker tracker = Trackers.create(settings, SHAPE);
    float[] sparse = new float[FEATURES];

    for (int t = 0; t < SAMPLES.size(); t++) {
      Sample sample = SAMPLES.get(t);
      assertThat(tracker.warm()).isEqualTo(t >= TRAINING);
      // A back-projection has nothing of the sample but its measurements.
      float[] given =
          t < TRAINING ? operators.get(t).backProject(measured.get(t)) : sample.observed();
      float[] seen = tracker.recover(given, null);
      Fit fit = tracker.update(seen, null);
      if (t >= TRAINING) {
        fit.sparse(seen, null, sparse);
        assertThat(sample.lowRankError(fit.lowRank())).isLessThan(1e-4);
        assertThat(sample.sparseError(sparse)).isLessThan(1e-4);
      }
      if (t % 35 == 0) {
        byte[] saved = StateFormat.encode(tracker.save());
        tracker = Trackers.create(settings, SHAPE);
        tracker.restore(StateFormat.decode(saved, "test"));
      }
    }
    assertThat(tracker.rank()).isEqualTo(RANK);
  }

  @Test
  void itFindsSpikesInNoisyMetricsWithGaps() {
    DriftingMetrics metrics = new DriftingMetrics(100, 2, 0.005, 0.002, 1);
    RowTracker tracker = new RowTracker(new RowSettings(SETTINGS, true, true), 100);
    int right = 0;
    int wrong = 0;
    for (int t = 0; t < 500; t++) {
      DriftingMetrics.Row row = metrics.next();
      double[] sparse = tracker.next(row.values()).sparse();
      for (int i = 0; t >= 300 && i < sparse.length; i++) {
        right += row.spikes()[i] != 0 && sparse[i] != 0 ? 1 : 0;
        wrong += (row.spikes()[i] != 0) != (sparse[i] != 0) ? 1 : 0;
      }
    }

    assertThat(2.0 * right / (2 * right + wrong)).isGreaterThan(0.85);
  }

  @Test
  void tooFewMeasurementsAreStillMetAndZerosStayZeros() {
    measure(20, 0.05);
    float[][] poor = Sparcs.recover(operators, measured, RANK);
    assertThat(operators.get(3).measure(poor[3])).containsExactly(measured.get(3), within(1e-3f));
    assertThat(Kernels.SCALAR.dot(poor[3], poor[3])).isLessThan(50 * FEATURES);

    measured.replaceAll(own -> new float[own.length]);
    assertThat(Sparcs.recover(operators, measured, RANK)[3]).containsOnly(0);
  }

  @Test
  void faultyInputIsNamed() {
    measure(6, 0.5);

    assertThatThrownBy(() -> Sparcs.recover(operators.subList(0, 5), measured, RANK))
        .hasMessageContaining("6 samples and 5 operators");
    measured.get(2)[3] = Float.NaN;
    assertThatThrownBy(() -> Sparcs.recover(operators, measured, RANK))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("sample 2's measurement 3");
    assertThatThrownBy(() -> Trackers.create(SETTINGS.withOption("features", FEATURES), SHAPE))
        .hasMessageContaining("drop features");
    assertThatThrownBy(() -> Trackers.create(SETTINGS, new SampleShape(FEATURES, 25, 20)))
        .hasMessageContaining("for vectors and tables");
    assertThatThrownBy(() -> Trackers.create(CORPCA.withOption("trainingRate", 0.7), SHAPE))
        .hasMessageContaining("add training=sparcs");
  }
}
