package sparkrpca.compressive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sparkrpca.datasets.PriorSimulation.FEATURES;
import static sparkrpca.datasets.PriorSimulation.RANK;
import static sparkrpca.datasets.PriorSimulation.TRAINING;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import sparkrpca.InputException;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.datasets.PriorSimulation;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;

class SparcsTest {
  private final PriorSimulation simulation = new PriorSimulation(1, 15);
  private final List<MeasurementOperator> operators = new ArrayList<>();
  private final List<float[]> measured = new ArrayList<>();
  private int outliers;

  private void measure(int samples, double rate) {
    for (int t = 0; t < samples; t++) {
      operators.add(MeasurementOperator.of("hadamard", FEATURES, rate, t + 1));
      Sample sample = simulation.next();
      measured.add(operators.get(t).measure(sample.observed()));
      for (float value : sample.sparse()) {
        outliers += value != 0 ? 1 : 0;
      }
    }
  }

  @Test
  void corpcaRecoversTheLowRankPartThoughNoSampleWasEverSeenWhole() {
    measure(TRAINING, 0.7);
    TrackerSettings settings =
        TrackerSettings.DEFAULTS.withMethod("corpca").withOption("rate", 0.5);
    Tracker tracker = Trackers.create(settings, SampleShape.vector(FEATURES));
    tracker.start(Sparcs.fit(operators, measured, RANK, outliers));

    MeasurementOperator phi = MeasurementOperator.of("hadamard", FEATURES, 0.5, 0);
    for (int t = 0; t < 10; t++) {
      Sample sample = simulation.next();
      float[] seen = tracker.recover(phi.measure(sample.observed()), null);
      assertThat(sample.lowRankError(tracker.update(seen, null).lowRank())).isLessThan(1e-4);
    }
  }

  @Test
  void tooFewMeasurementsShowAsNoiseAndZerosHaveNoRank() {
    measure(20, 0.1);
    Subspace poor = Sparcs.fit(operators, measured, RANK, outliers);
    assertThat(poor.noise()).isBetween(0.01, 3.0);

    measured.replaceAll(own -> new float[own.length]);
    assertThat(Sparcs.fit(operators, measured, RANK, 5).rank()).isZero();
  }

  @Test
  void faultyInputIsNamed() {
    measure(6, 0.5);
    assertThatThrownBy(() -> Sparcs.fit(operators.subList(0, 5), measured, RANK, 5))
        .hasMessageContaining("6 samples and 5 operators");
    assertThatThrownBy(() -> Sparcs.fit(operators, measured, 7, 5))
        .hasMessageContaining("from 1 to 6");
    measured.get(2)[3] = Float.NaN;
    assertThatThrownBy(() -> Sparcs.fit(operators, measured, RANK, 5))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("sample 2's measurement 3");
  }
}
