package sparkrpca.online.irls;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.datasets.LetterSimulation;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Matrix;
import sparkrpca.methods.Trackers;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.StateFormat;

class OnlineIrlsTest {
  private static final TrackerSettings LETTER =
      TrackerSettings.DEFAULTS.withMaxRank(LetterSimulation.MAX_RANK);

  /** Gaussian factors, scaled so that each feature has a variance of about one. */
  private static final class Planted {
    final SplittableRandom random = new SplittableRandom(5);
    final float[][] basis;
    final float[] truth;
    final double noise;

    Planted(int features, int rank, double noise) {
      this.noise = noise;
      basis = new float[rank][features];
      truth = new float[features];
      for (int i = 0; i < features; i++) {
        double[] row = gaussians(rank);
        for (int j = 0; j < rank; j++) {
          basis[j][i] = (float) (row[j] / Math.sqrt(Kernels.SCALAR.dot(row, row)));
        }
      }
    }

    double[] gaussians(int count) {
      double[] values = new double[count];
      Arrays.setAll(values, i -> random.nextGaussian());
      return values;
    }

    float[] next() {
      Kernels.SCALAR.combine(basis, gaussians(basis.length), truth);
      float[] sample = truth.clone();
      for (int i = 0; i < sample.length; i++) {
        sample[i] += (float) (noise * random.nextGaussian());
      }
      return sample;
    }

    double squaredError(Fit fit) {
      float[] error = new float[truth.length];
      Kernels.SCALAR.subtract(fit.lowRank(), truth, error);
      return Kernels.SCALAR.dot(error, error) / error.length;
    }
  }

  private static Tracker tracker(TrackerSettings settings, int features) {
    return Trackers.create(settings, SampleShape.vector(features));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1000, 1e-9})
  void findsBothRanksOfTheLettersSimulationAtAnyScale(double scale) {
    LetterSimulation simulation = new LetterSimulation(1, scale);
    Tracker tracker = tracker(LETTER, LetterSimulation.FEATURES);
    for (int length : new int[] {2000, 3000}) {
      double error = 0;
      for (int t = 0; t < length; t++) {
        LetterSimulation.Sample sample = simulation.next();
        Fit fit = tracker.update(sample.observed(), null);
        if (t >= length - 500) {
          error += sample.lowRankError(fit.lowRank()) / 500;
          assertThat(tracker.rank()).isEqualTo(sample.rank());
        }
      }
      assertThat(error).isLessThan(3e-4);
    }
  }

  @ParameterizedTest
  @CsvSource({"3, 1", "5, 1", "8, 2", "20, 3", "50, 5", "100, 4", "6000, 3"})
  void findsSpikesAmongAnyNumberOfFeatures(int features, int rank) {
    Planted planted = new Planted(features, rank, 0.1);
    Tracker tracker = tracker(TrackerSettings.DEFAULTS, features);
    double error = 0;
    for (int t = 0; t < 1200; t++) {
      float[] sample = planted.next();
      int spiked = t % 20 == 19 ? planted.random.nextInt(features) : -1;
      if (spiked >= 0) {
        sample[spiked] += 5;
      }
      Fit fit = tracker.update(sample, null);
      if (t >= 700) {
        error += planted.squaredError(fit) / 500;
        assertThat(fit.noise()).isBetween(0.08, 0.13);
        if (spiked >= 0) {
          assertThat(sample[spiked] - fit.lowRank()[spiked]).isCloseTo(5, within(0.7f));
        }
      }
    }
    assertThat(tracker.rank()).isEqualTo(rank);
    assertThat(error).as("below the noise's own variance").isLessThan(0.006);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 12, 300})
  void findsNoRankInNoise(int features) {
    Planted planted = new Planted(features, 0, 1);
    Tracker tracker = tracker(TrackerSettings.DEFAULTS, features);
    for (int t = 0; t < 1000; t++) {
      tracker.update(planted.next(), null);
    }
    assertThat(tracker.rank()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 10, 300})
  void zerosThenConstantsThenZerosStayFiniteAndGiveTheTrueRank(int features) {
    Tracker tracker = tracker(TrackerSettings.DEFAULTS, features);
    float[] zeros = new float[features];
    float[] constant = new float[features];
    for (int i = 0; i < features; i++) {
      constant[i] = 3 + i % 4;
    }
    for (int t = 0; t < 100; t++) {
      assertThat(tracker.update(zeros, null).lowRank()).containsOnly(0);
    }
    assertThat(tracker.rank()).isZero();
    for (int t = 0; t < 3000; t++) {
      tracker.update(constant, null);
    }
    assertThat(tracker.rank()).isEqualTo(1);
    assertThat(tracker.fit(constant, null).lowRank()).containsExactly(constant, within(1e-2f));
    for (int t = 0; t < 20_000; t++) {
      tracker.update(zeros, null);
    }
    assertThat(tracker.fit(zeros, null).lowRank()).containsOnly(0);
  }

  @Test
  void fillsInMissingEntries() {
    Planted planted = new Planted(200, 3, 0.1);
    Tracker tracker = tracker(TrackerSettings.DEFAULTS, 200);
    float[] weights = new float[200];
    double error = 0;
    for (int t = 0; t < 1500; t++) {
      float[] sample = planted.next();
      for (int i = 0; i < 200; i++) {
        weights[i] = t % 100 == 0 || planted.random.nextDouble() < 0.4 ? 0 : 1;
        sample[i] = weights[i] > 0 ? sample[i] : 1e6f;
      }
      Fit fit = tracker.update(sample, weights);
      error += t > 1400 ? planted.squaredError(fit) / 99 : 0;
    }
    assertThat(tracker.rank()).isEqualTo(3);
    assertThat(error).isLessThan(0.002);
  }

  @Test
  void aLargeLambdaRemovesTheWeakComponents() {
    // It cuts at 51; the first singular value is near 700 and the others near 24.
    Tracker tracker = tracker(LETTER.withOption("lambda", 200), LetterSimulation.FEATURES);
    LetterSimulation simulation = new LetterSimulation(1, 1);
    for (int t = 0; t < 600; t++) {
      tracker.update(simulation.next().observed(), null);
    }
    assertThat(tracker.rank()).isEqualTo(1);
  }

  @Test
  void thePrintedRecursionFindsTheDominantComponent() {
    Tracker tracker = tracker(LETTER.withOption("recursion", "printed"), LetterSimulation.FEATURES);
    LetterSimulation simulation = new LetterSimulation(1, 1);
    double error = 0;
    for (int t = 0; t < 800; t++) {
      LetterSimulation.Sample sample = simulation.next();
      Fit fit = tracker.update(sample.observed(), null);
      error += t >= 700 ? sample.lowRankError(fit.lowRank()) / 100 : 0;
    }
    assertThat(error).isLessThan(0.05);
    assertThat(tracker.rank()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({"tuned, 10", "tuned, 5000", "printed, 100"})
  void restoringAtEverySampleEqualsNeverStopping(String recursion, int features) {
    TrackerSettings settings = TrackerSettings.DEFAULTS.withOption("recursion", recursion);
    Planted planted = new Planted(features, 2, 0.1);
    Tracker steady = tracker(settings, features);
    Tracker stopping = tracker(settings, features);
    for (int t = 0; t < 80; t++) {
      float[] sample = planted.next();
      assertThat(stopping.update(sample, null).lowRank())
          .isEqualTo(steady.update(sample, null).lowRank());
      byte[] saved = StateFormat.encode(stopping.save());
      stopping = tracker(settings, features);
      stopping.restore(StateFormat.decode(saved, "test"));
    }
  }

  @Test
  void aTrackerStartedFromAnothersSubspaceIsAccurateAtOnce() {
    Planted planted = new Planted(150, 3, 0.1);
    Tracker first = tracker(TrackerSettings.DEFAULTS, 150);
    for (int t = 0; t < 800; t++) {
      first.update(planted.next(), null);
    }
    Tracker second = tracker(TrackerSettings.DEFAULTS, 150);
    second.start(first.subspace());
    assertThat(second.warm()).isTrue();
    for (int t = 0; t < 20; t++) {
      assertThat(planted.squaredError(second.update(planted.next(), null))).isLessThan(0.003);
    }
  }

  @Test
  void theFactoredUpdateEqualsThePrintedOne() {
    Planted planted = new Planted(30, 3, 1);
    FactoredBasis factored = new FactoredBasis(30);
    Matrix t = new Matrix(30, 3);
    Matrix p = Matrix.identity(3);
    for (int j = 0; j < 3; j++) {
      factored.append(planted.basis[j].clone(), 1);
      for (int i = 0; i < 30; i++) {
        t.set(i, j, planted.basis[j][i]);
      }
    }
    for (int step = 0; step < 20; step++) {
      double[] v = planted.gaussians(3);
      float[] residual = planted.next();
      double[] y = t.times(p.solveSymmetric(v));
      Arrays.setAll(y, i -> y[i] + residual[i]);
      t = t.times(0.9).plusOuter(1, y, v);
      p = p.times(0.9).plusOuter(1, v, v);
      factored.learn(v, residual, v, 0.9);
    }
    Matrix u = t.times(p.solveSymmetric(Matrix.identity(3)));
    float[] column = new float[30];
    for (int j = 0; j < 3; j++) {
      Kernels.SCALAR.combine(factored.columns(), factored.mix().column(j), column);
      for (int i = 0; i < 30; i++) {
        assertThat((double) column[i]).isCloseTo(u.get(i, j), within(1e-4));
      }
    }
  }

  @Test
  void aMillionStepsStayAsAccurateAsTheFirstThousands() {
    Planted planted = new Planted(6, 1, 0.1);
    Tracker tracker = tracker(TrackerSettings.DEFAULTS, 6);
    double[] errors = new double[200];
    for (int t = 0; t < 1_000_000; t++) {
      float[] sample = planted.next();
      sample[t % 6] += t % 23 == 0 ? 5 : 0;
      errors[t / 5000] += planted.squaredError(tracker.update(sample, null)) / 5000;
    }
    assertThat(errors[1]).isLessThan(0.003);
    assertThat(Arrays.stream(errors).skip(1).allMatch(error -> error < 1.2 * errors[1])).isTrue();
    assertThat(tracker.rank()).isEqualTo(1);
  }
}
