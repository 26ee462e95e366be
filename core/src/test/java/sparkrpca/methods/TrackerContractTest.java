package sparkrpca.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import sparkrpca.InputException;
import sparkrpca.batch.BatchSettings;
import sparkrpca.batch.Decomposition;
import sparkrpca.linalg.Kernels;
import sparkrpca.linalg.Subspace;
import sparkrpca.online.Fit;
import sparkrpca.online.SampleShape;
import sparkrpca.online.Tracker;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.Finite;
import sparkrpca.state.StateFormat;

/** What every method promises, at its defaults. */
@ParameterizedClass
@MethodSource("sparkrpca.methods.Trackers#names")
class TrackerContractTest {
  private static final Feed VECTORS = Feed.vectors(100, 3);
  private static final Feed FRAMES = Feed.frames();
  private static final int SETTLED = 250;

  private final TrackerSettings settings;

  TrackerContractTest(String method) {
    settings = TrackerSettings.DEFAULTS.withMethod(method);
  }

  private Tracker tracker(Feed feed) {
    return Trackers.create(settings, feed.shape());
  }

  private static byte[] bytes(Tracker tracker) {
    return StateFormat.encode(tracker.save());
  }

  @Test
  void findsThePlantedSubspaceToWithinTheNoise() {
    Tracker tracker = tracker(VECTORS);
    Fit fit = VECTORS.run(tracker, 0, SETTLED);

    assertThat(tracker.warm()).isTrue();
    // A method that finds its rank online sheds its early guesses slowly.
    assertThat(tracker.rank()).isBetween(3, 5);
    assertThat(VECTORS.error(fit, SETTLED - 1)).isLessThan(Feed.NOISE);
    assertThat(fit.noise()).isBetween(0.8 * Feed.NOISE, 1.4 * Feed.NOISE);
    double[][] basis = tracker.subspace().basis();
    for (double[] planted : VECTORS.matrix().loadings()) {
      double inside =
          Arrays.stream(basis).mapToDouble(u -> Math.pow(Kernels.SCALAR.dot(u, planted), 2)).sum();
      assertThat(inside / Kernels.SCALAR.dot(planted, planted)).isCloseTo(1, within(1e-3));
    }
  }

  @Test
  void findsTheSpikesAmongAFewFeatures() {
    for (Feed feed : List.of(Feed.vectors(3, 1), Feed.vectors(8, 2), Feed.vectors(50, 5))) {
      Tracker tracker = tracker(feed);
      feed.run(tracker, 0, SETTLED);
      double[] errors =
          IntStream.range(SETTLED, 2 * SETTLED)
              .mapToDouble(t -> feed.error(feed.run(tracker, t, t + 1), t))
              .toArray();

      assertThat(Arrays.stream(errors).filter(error -> error > 3 * Feed.NOISE).count())
          .as("bad fits among %d features", feed.shape().features())
          .isLessThan(SETTLED / 50);
    }
  }

  @Test
  void givesABackgroundFromTheFirstFrameAndLeavesTheSquareOutOfIt() {
    Tracker tracker = tracker(FRAMES);

    assertThat(FRAMES.run(tracker, 0, 1).lowRank()).isEqualTo(FRAMES.sample(0));
    double[] errors =
        IntStream.range(1, 150)
            .mapToDouble(t -> FRAMES.error(FRAMES.run(tracker, t, t + 1), t))
            .toArray();
    // The square alone is an error of 30.
    assertThat(Arrays.stream(errors).max().orElseThrow()).isLessThan(45);
    assertThat(Arrays.stream(errors).skip(100).average().orElseThrow()).isLessThan(5);
  }

  @Test
  void restoringEqualsNeverStopping() {
    for (Feed feed : List.of(VECTORS, Feed.vectors(8, 2), FRAMES)) {
      Tracker steady = tracker(feed);
      Tracker stopped = tracker(feed);
      int[] stops = {0, 1, 20, 99, 100, 101, 170, 320};
      for (int k = 1; k < stops.length; k++) {
        byte[] saved = bytes(stopped);
        stopped = tracker(feed);
        stopped.restore(StateFormat.decode(saved, "test"));

        assertThat(feed.run(stopped, stops[k - 1], stops[k]).lowRank())
            .isEqualTo(feed.run(steady, stops[k - 1], stops[k]).lowRank());
      }
      assertThat(bytes(stopped)).isEqualTo(bytes(steady));
    }
  }

  @Test
  void fittingAloneLeavesTheModelAsItWas() {
    Tracker tracker = tracker(VECTORS);
    VECTORS.run(tracker, 0, 120);
    byte[] before = bytes(tracker);

    tracker.fit(VECTORS.sample(120), null);

    assertThat(bytes(tracker)).isEqualTo(before);
  }

  @Test
  void staysFiniteThroughZerosAndThenLearns() {
    for (Feed feed : List.of(VECTORS, FRAMES)) {
      Tracker tracker = tracker(feed);
      float[] zeros = new float[feed.shape().features()];
      for (int t = 0; t < 150; t++) {
        assertThat(tracker.update(zeros, null).lowRank()).containsOnly(0f);
      }
      feed.run(tracker, 0, SETTLED);
      // A black frame, then one that is wholly missing.
      assertThat(tracker.update(zeros, null).noise()).isFinite();
      assertThat(tracker.update(feed.sample(0), zeros).noise()).isFinite();

      Finite.require(tracker.save());
      assertThat(feed.error(feed.run(tracker, SETTLED, SETTLED + 1), SETTLED))
          .isLessThan(feed.shape().isPicture() ? 3 : 2 * Feed.NOISE);
    }
  }

  @Test
  void fitsASampleThatNeverChanges() {
    for (int features : List.of(1, 2, 100)) {
      Tracker tracker = Trackers.create(settings, SampleShape.vector(features));
      float[] sample = Arrays.copyOf(VECTORS.lowRank(0), features);
      Fit fit = null;
      for (int t = 0; t < 320; t++) {
        fit = tracker.update(sample, null);
      }

      Finite.require(tracker.save());
      assertThat(fit.sparse(sample, null, new float[features])).isZero();
    }
  }

  @Test
  void fillsInMissingEntriesWhateverStandsInThem() {
    Tracker zeroed = tracker(VECTORS);
    Tracker littered = tracker(VECTORS);
    SplittableRandom random = new SplittableRandom(3);
    for (int t = 0; t < SETTLED; t++) {
      float[] zeros = VECTORS.sample(t);
      float[] litter = zeros.clone();
      float[] weights = new float[zeros.length];
      for (int i = 0; i < weights.length; i++) {
        weights[i] = random.nextDouble() < 0.15 ? 0 : 1;
        zeros[i] *= weights[i];
        litter[i] = weights[i] > 0 ? litter[i] : 1000;
      }
      Fit fit = zeroed.update(zeros, weights);

      assertThat(littered.update(litter, weights).lowRank())
          .containsExactly(fit.lowRank(), within(0.01f));
      if (t > SETTLED - 20) {
        assertThat(VECTORS.error(fit, t)).isLessThan(2 * Feed.NOISE);
      }
    }
  }

  @Test
  void findsTheSameSupportAtAnyScale() {
    List<Boolean> plain = support(VECTORS);
    for (double scale : List.of(1 / 255.0, 1e6)) {
      List<Boolean> scaled = support(VECTORS.times(scale));

      // Rounding may tip a residual that lies on the threshold.
      assertThat(IntStream.range(0, plain.size()).filter(i -> !plain.get(i).equals(scaled.get(i))))
          .hasSizeLessThan(plain.size() / 500);
    }
    assertThat(plain.stream().filter(outlier -> outlier).count() / (double) plain.size())
        .isCloseTo(0.04, within(0.01));
  }

  private List<Boolean> support(Feed feed) {
    Tracker tracker = tracker(feed);
    feed.run(tracker, 0, 150);
    Boolean[] support = new Boolean[50 * feed.shape().features()];
    float[] sparse = new float[feed.shape().features()];
    for (int k = 0; k < 50; k++) {
      feed.run(tracker, 150 + k, 151 + k).sparse(feed.sample(150 + k), null, sparse);
      for (int i = 0; i < sparse.length; i++) {
        support[k * sparse.length + i] = sparse[i] != 0;
      }
    }
    return List.of(support);
  }

  @Test
  void whatIsAbsorbedStaysInTheBackground() {
    Tracker tracker = tracker(FRAMES);
    for (int t = 0; t < 100; t++) {
      tracker.update(FRAMES.lowRank(t), null);
    }
    int[] patch = IntStream.range(0, 20).toArray();
    for (int t = 100; t < 200; t++) {
      float[] frame = FRAMES.lowRank(t);
      for (int i : patch) {
        frame[i] *= 2;
      }
      Fit fit = tracker.fit(frame, null);
      if (t == 100) {
        tracker.absorb(frame, patch, patch.length);
      }
      assertThat(Arrays.copyOf(fit.lowRank(), patch.length))
          .as("frame %d", t)
          .containsExactly(Arrays.copyOf(frame, patch.length), within(8f));
      tracker.learn(frame, null);
    }
  }

  @Test
  void startsFromABatchModelWithoutAWarmUp() {
    float[][] samples =
        IntStream.range(1000, 1300).mapToObj(VECTORS::sample).toArray(float[][]::new);
    Subspace model = Decomposition.of(samples, BatchSettings.DEFAULTS, 1).subspace();
    Tracker tracker = tracker(VECTORS);

    tracker.start(model);

    assertThat(tracker.warm()).isTrue();
    for (int t = 0; t < SETTLED; t++) {
      assertThat(VECTORS.error(VECTORS.run(tracker, t, t + 1), t)).isLessThan(2 * Feed.NOISE);
    }
    assertThatThrownBy(() -> tracker(FRAMES).start(model))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("100 features");
  }

  @Test
  void findsNextToNothingInNoiseAlone() {
    Tracker tracker = Trackers.create(settings, SampleShape.vector(30));
    SplittableRandom random = new SplittableRandom(5);
    float[] sample = new float[30];
    int outliers = 0;
    for (int t = 0; t < 500; t++) {
      for (int i = 0; i < sample.length; i++) {
        sample[i] = (float) random.nextGaussian();
      }
      int count = tracker.update(sample, null).sparse(sample, null, new float[30]);
      outliers += t < 200 ? 0 : count;
    }

    assertThat(tracker.rank()).isZero();
    // Three deviations leave 0.27% of a Gaussian outside.
    assertThat(outliers / (300.0 * 30)).isLessThan(0.006);
  }
}
