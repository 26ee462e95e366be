package sparkrpca.compressive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static sparkrpca.datasets.PriorSimulation.FEATURES;
import static sparkrpca.datasets.PriorSimulation.TRAINING;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sparkrpca.InputException;
import sparkrpca.datasets.LetterSimulation.Sample;
import sparkrpca.datasets.MaskScore;
import sparkrpca.datasets.PriorSimulation;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.linalg.Kernels;
import sparkrpca.methods.Trackers;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Frame;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.Interleaved;

class CorpcaTest {
  private static final double RATE = 0.4;
  private static final TrackerSettings SETTINGS =
      TrackerSettings.DEFAULTS
          .withMethod("corpca")
          .withOption("rate", RATE)
          .withOption("burnIn", TRAINING);
  private static final List<Sample> SAMPLES =
      Stream.generate(new PriorSimulation(1, 20)::next).limit(700).toList();

  private final MeasurementOperator phi = MeasurementOperator.of("hadamard", FEATURES, RATE, 0);

  private static Tracker trained() {
    Tracker tracker = Trackers.create(SETTINGS, SampleShape.vector(FEATURES));
    SAMPLES.subList(0, TRAINING).forEach(sample -> tracker.update(sample.observed(), null));
    return tracker;
  }

  /** The sparse part that the tracker recovers from a row. */
  private static float[] separate(Tracker tracker, float[] row, float[] weights) {
    float[] seen = tracker.recover(row, weights);
    float[] sparse = new float[FEATURES];
    tracker.update(seen, null).sparse(seen, null, sparse);
    return sparse;
  }

  @Test
  void afterTrainingWhatTheOperatorCannotSeeChangesNothing() {
    Tracker plain = trained();
    Tracker disguised = trained();
    for (int t = TRAINING; t < TRAINING + 20; t++) {
      float[] hidden = MeasurementOperatorTest.noise(FEATURES, t);
      Kernels.SCALAR.subtract(hidden, phi.backProject(phi.measure(hidden)), hidden);
      Kernels.SCALAR.axpy(1, SAMPLES.get(t).observed(), hidden);

      assertThat(disguised.recover(hidden, null))
          .containsExactly(SAMPLES.get(t).observed(), within(0.01f));
      disguised.update(disguised.recover(hidden, null), null);
      assertThat(plain.update(hidden, null).lowRank())
          .containsExactly(SAMPLES.get(t).lowRank(), within(0.01f));
    }
  }

  @Test
  void separatesMeasurementsMadeElsewhereThoughSomeAreLost() {
    Tracker tracker = trained();
    for (Sample sample : SAMPLES.subList(TRAINING, TRAINING + 20)) {
      float[] measured = phi.measure(sample.observed());
      float[] received = new float[measured.length];
      Arrays.fill(received, 20, received.length, 1);
      Arrays.fill(measured, 0, 20, 99);

      assertThat(sample.sparseError(separate(tracker, measured, received))).isLessThan(1e-4);
    }
  }

  @Test
  void findsTheSparsePartWithoutEverSeeingAWholeSample() {
    TrackerSettings settings = SETTINGS.withOption("features", FEATURES);
    Tracker tracker = Trackers.create(settings, Trackers.shapeOf(settings, phi.measurements()));
    double error = 0;
    for (int t = 0; t < SAMPLES.size(); t++) {
      Sample sample = SAMPLES.get(t);
      float[] sparse = separate(tracker, phi.measure(sample.observed()), null);
      error += t < SAMPLES.size() - 50 ? 0 : sample.sparseError(sparse) / 50;
    }

    assertThat(error).isLessThan(0.01);
  }

  @Test
  void restoringBetweenMeasurementsEqualsNeverStopping() {
    Tracker steady = trained();
    Tracker stopped = trained();
    for (Sample sample : SAMPLES.subList(TRAINING, TRAINING + 5)) {
      byte[] saved = StateFormat.encode(stopped.save());
      stopped = Trackers.create(SETTINGS, SampleShape.vector(FEATURES));
      stopped.restore(StateFormat.decode(saved, "test"));
      float[] measured = phi.measure(sample.observed());

      assertThat(separate(stopped, measured, null)).isEqualTo(separate(steady, measured, null));
    }
  }

  @Test
  void aRowOfAnotherLengthIsRefused() {
    assertThatThrownBy(() -> trained().recover(new float[250], null))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a sample of 500 or its 200 measurements");
  }

  @Test
  void theSeparatorsMasksComeFromTheMeasurementsAlone() {
    TrackerSettings tracker =
        SETTINGS.withOption("burnIn", 32).withOption("operator", "pixels").withOption("rate", 0.9);
    SeparatorSettings settings = SeparatorSettings.DEFAULTS.withTracker(tracker);
    Separator plain = new Separator(settings);
    Separator defaced = new Separator(settings);
    RenderedScene scene = new RenderedScene(64, 48, 1);
    MaskScore score = MaskScore.EMPTY;
    for (int t = 0; t < 90; t++) {
      Frame frame = Interleaved.toFrame(64, 48, 3, false, scene.bgr(t));
      byte[] mask = plain.next(frame).mask().clone();
      if (t >= 50) {
        whitenUnmeasured(frame.data());
        score = score.plus(MaskScore.of(mask, scene.mask(t)));
      }

      assertThat(defaced.next(frame).mask()).isEqualTo(mask);
    }
    assertThat(score.f()).isGreaterThan(0.5);
  }

  private static void whitenUnmeasured(byte[] planes) {
    MeasurementOperator pixels = MeasurementOperator.of("pixels", planes.length, 0.9, 0);
    float[] ones = new float[pixels.measurements()];
    Arrays.fill(ones, 1);
    float[] measured = pixels.backProject(ones);
    for (int i = 0; i < planes.length; i++) {
      planes[i] = measured[i] == 0 ? (byte) 255 : planes[i];
    }
  }

  @Test
  void aMotionPriorCarriesAnObjectOnAtItsSpeed() {
    MotionPrior motion = new MotionPrior(new SampleShape(48 * 32 * 3 / 2, 48, 32));

    assertThat(motion.extrapolate(object(10), object(12), 1)).isEqualTo(object(14));
  }

  /** A 6 x 6 square in luma, with its chroma. */
  private static float[] object(int left) {
    float[] picture = new float[48 * 32 * 3 / 2];
    for (int y = 10; y < 16; y++) {
      for (int x = left; x < left + 6; x++) {
        picture[y * 48 + x] = 50 + 5 * (x - left) + y;
        picture[48 * 32 + y / 2 * 24 + x / 2] = 20;
      }
    }
    return picture;
  }
}
