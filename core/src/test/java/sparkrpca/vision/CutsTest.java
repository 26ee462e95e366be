package sparkrpca.vision;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.vision.Clip.Result;
import sparkrpca.vision.Clip.Shot;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.image.WorkingFrame;

/** An archive's masks must not depend on where its tasks are cut, or on where it ends. */
class CutsTest {
  private static final int HOLD = 600;
  private static final SeparatorSettings SETTINGS = SeparatorSettings.DEFAULTS.withHoldFrames(HOLD);

  /** A square comes in, stops at frame 230 and stays; the light is halved for a while. */
  private static final Clip STOPPING =
      new Clip(
          1200,
          t -> {
            Shot shot = new Shot().at(Math.min(40, 2 * (t - 210)), 24);
            shot.gain = t >= 450 && t < 560 ? 0.5 : 1;
            return shot;
          });

  @ParameterizedTest
  @ValueSource(ints = {150, 260, 400, 500, 700})
  void aThingThatStopsIsHeldForTheHoldTimeAcrossAnyCut(int stretch) {
    Result result = STOPPING.archive(SETTINGS, stretch);
    assertThat(result.largestShare(0, 200)).isZero();
    assertThat(result.leastF(230, 230 + HOLD - 50)).isGreaterThan(0.9);
    assertThat(result.largestShare(230 + HOLD + 50, 1200)).isZero();
    assertThat(result.changes()).isEmpty();
  }

  @Test
  void causalModeHoldsItAsLong() {
    Result result = STOPPING.causal(SETTINGS);
    assertThat(result.leastF(230, 230 + HOLD - 50)).isGreaterThan(0.9);
    assertThat(result.largestShare(230 + HOLD + 50, 1200)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {260, 470, 640})
  void masksHardlyDependOnWhereTheRecordingEnds(int end) {
    Result whole = STOPPING.archive(SETTINGS);
    Result shortened = STOPPING.first(end).archive(SETTINGS);
    assertThat(new Result(shortened.masks(), List.of(), whole.masks()).f(0, end))
        .isGreaterThan(0.98);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 50, 1_000_000})
  void aStretchReadsABoundedSampleWhereverItLiesAndHoweverFewKeyFramesThereAre(int keyInterval) {
    List<Frame> loop = SeparatorTest.crossing(80).frames();
    AtomicLong reads = new AtomicLong();
    FrameSource endless =
        new FrameSource() {
          @Override
          public long frames() {
            return 1L << 40;
          }

          @Override
          public WorkingFrame read(long number, SeparatorSettings settings) {
            reads.incrementAndGet();
            return WorkingFrame.of(loop.get(10 + (int) (number % 70)), settings);
          }

          @Override
          public long cheapFrameAt(long number) {
            return number / keyInterval * keyInterval;
          }
        };
    long from = (1L << 39) + 500_000;
    List<Integer> blobs = new ArrayList<>();
    new ArchiveSeparator(SETTINGS.withHoldFrames(100_000), endless)
        .separate(from, from + 10, (found, t) -> blobs.add(found.blobs().size()));
    assertThat(blobs).hasSize(10).containsOnly(1);
    assertThat(reads.get()).isLessThan(300);
  }
}
