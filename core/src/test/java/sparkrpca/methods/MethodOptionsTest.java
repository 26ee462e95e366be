package sparkrpca.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.InputException;
import sparkrpca.datasets.DriftSimulation;
import sparkrpca.datasets.LetterSimulation;
import sparkrpca.linalg.Kernels;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;

/** What sets the methods apart, and their papers' parameters. */
class MethodOptionsTest {
  private static final Feed FEED = Feed.vectors(100, 3);

  private static TrackerSettings method(String name) {
    return TrackerSettings.DEFAULTS.withMethod(name);
  }

  @ParameterizedTest
  @CsvSource({
    "omwrpca, window, 40",
    "omwrpca, lambda1, 0.001",
    "omwrpca, lambda2, 0.3",
    "stoc, burnIn, 60",
    "stoc, burnInSolver, pcp",
    "mwrpca, stride, 10",
    "interval-pursuit, delta, 0.08",
    "interval-pursuit, nu, 0.001",
    "interval-pursuit, epochs, 2",
    "interval-pursuit, projection, geman-mcclure",
    "interval-pursuit, period, 2",
    "corpca, rate, 0.8",
    "corpca, penalty, l1",
    "corpca, penalty, modified-cs",
    "corpca, priors, 1",
    "corpca, lambda, 0.2",
    "corpca, epsilon, 0.5",
    "corpca, forgetting, 0.95",
    "norst, xi, 0.1",
    "norst, omega, 0.3",
    "norst, alpha, 40",
    "grasta, sampling, 0.6",
    "grasta, step, 0.001",
    "omogmf, forgetting, 0.995"
  })
  void anOptionChangesTheFitAndKeepsItAccurate(String name, String option, String value) {
    Fit usual = FEED.run(Trackers.create(method(name), FEED.shape()), 0, 160);
    Tracker tuned = Trackers.create(method(name).withOption(option, value), FEED.shape());
    Fit fit = FEED.run(tuned, 0, 160);

    assertThat(fit.lowRank()).isNotEqualTo(usual.lowRank());
    assertThat(FEED.error(fit, 159)).isLessThan(Feed.NOISE);
  }

  @Test
  void everyMethodWithAShortMemoryFollowsADriftThatStocCannot() {
    double stoc = errorAfterDrift("stoc");
    for (String name : List.of("omwrpca", "mwrpca", "interval-pursuit", "grasta", "omogmf")) {
      assertThat(errorAfterDrift(name)).as(name).isLessThan(stoc / 2);
    }
  }

  private static double errorAfterDrift(String name) {
    DriftSimulation simulation = new DriftSimulation(1, List.of(5), 0.01, true);
    Tracker tracker = Trackers.create(method(name), SampleShape.vector(DriftSimulation.FEATURES));
    double error = 0;
    for (int t = 0; t < 1000; t++) {
      LetterSimulation.Sample sample = simulation.next();
      Fit fit = tracker.update(sample.observed(), null);
      error += t < 800 ? 0 : sample.lowRankError(fit.lowRank());
    }
    return error;
  }

  @Test
  void norstLearnsANewSubspaceOnlyIfItsTestFires() {
    TrackerSettings norst = method("norst").withOption("alpha", 50).withOption("updates", 4);

    assertThat(errorAfterChange(norst)).isLessThan(1e-3);
    assertThat(errorAfterChange(norst.withOption("omegaEv", 1e6))).isGreaterThan(1e-2);
  }

  private static double errorAfterChange(TrackerSettings settings) {
    LetterSimulation simulation = new LetterSimulation(1, 1);
    Tracker tracker = Trackers.create(settings, SampleShape.vector(LetterSimulation.FEATURES));
    double error = 0;
    for (int t = 0; t < LetterSimulation.CHANGE + 700; t++) {
      LetterSimulation.Sample sample = simulation.next();
      if (t > LetterSimulation.CHANGE - 500) {
        error = sample.lowRankError(tracker.update(sample.observed(), null).lowRank());
      }
    }
    return error;
  }

  @Test
  void intervalPursuitsFactorsDoNotDriftApartInALongRun() {
    Feed feed = Feed.vectors(12, 2);
    Tracker tracker = Trackers.create(method("interval-pursuit"), feed.shape());
    feed.run(tracker, 0, 10_000);

    for (float[] column : tracker.save().getChild("basis").getColumns("columns", 12)) {
      assertThat(Kernels.SCALAR.dot(column, column)).isBetween(0.98, 1.02);
    }
  }

  @Test
  void aWindowThatCannotFitInMemoryIsRefusedAtOnce() {
    TrackerSettings huge = method("omwrpca").withOption("window", 100_000);

    assertThatThrownBy(() -> Trackers.create(huge, new SampleShape(640 * 480, 640, 480)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a window of 100000 samples needs");
  }
}
