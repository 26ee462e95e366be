package sparkrpca.vision;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.ObjIntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.vision.Clip.Result;
import sparkrpca.vision.Clip.Shot;

/** Footage that breaks background subtractors, through both modes. */
@ParameterizedClass(name = "archive = {0}")
@ValueSource(booleans = {false, true})
class FrameCasesTest {
  private static final double SQUARE = (double) Clip.SIDE * Clip.SIDE / (Clip.WIDTH * Clip.HEIGHT);

  @Parameter boolean archive;

  private Result run(SeparatorSettings settings, int length, ObjIntConsumer<Shot> script) {
    Clip clip =
        new Clip(
            length,
            t -> {
              Shot shot = new Shot();
              script.accept(shot, t);
              return shot;
            });
    Result result = archive ? clip.archive(settings) : clip.causal(settings);
    assertThat(result.masks()).hasSize(length);
    return result;
  }

  private Result run(int length, ObjIntConsumer<Shot> script) {
    return run(SeparatorSettings.DEFAULTS, length, script);
  }

  /** The square starts to cross after ten empty frames. */
  private Result crossing(int length, ObjIntConsumer<Shot> script) {
    return run(length, (shot, t) -> script.accept(t < 10 ? shot : shot.crossing(t), t));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5})
  void clipsShorterThanTheWarmUpGetAnEmptyMaskForEachFrame(int length) {
    assertThat(run(length, (shot, t) -> {}).largestShare(0, length)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "2, 3", "1, 700", "700, 1", "9, 17"})
  void tinyFramesGetMasksOfTheirOwnSize(int width, int height) {
    Result result =
        crossing(
            20,
            (shot, t) -> {
              shot.width = width;
              shot.height = height;
            });
    assertThat(result.masks()).allMatch(mask -> mask.length == width * height);
    assertThat(result.largestShare(0, 10)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"321, 241, 3", "651, 487, 6"})
  void oddSizesGetTheRightMasks(int width, int height, int zoom) {
    Result result =
        crossing(
            16,
            (shot, t) -> {
              shot.width = width;
              shot.height = height;
              shot.zoom = zoom;
            });
    assertThat(result.f(10, 16)).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 15", "40, 41", "40, 70", "85, 100"})
  void blackFramesHaveEmptyMasksAndDoNoHarm(int from, int to) {
    Result result =
        run(
            100,
            (shot, t) -> (t < 25 ? shot : shot.crossing(t)).gain = t >= from && t < to ? 0 : 1);
    assertThat(result.largestShare(from, to)).isZero();
    assertThat(result.f(70, 85)).isGreaterThan(0.95);
    assertThat(result.changes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSquareInTheFirstFramesLeavesNoLastingGhost(int wall) {
    Result result = run(1021, (shot, t) -> (t <= 20 ? shot.at(30, 20) : shot).wall = wall);
    assertThat(result.largestShare(archive ? 21 : 35, 1021)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aSquareThatStopsIsHeldAndLeavesNoGhost(int wall) {
    Result result = run(400, (shot, t) -> stopFor300(shot, t).wall = wall);
    assertThat(result.f(30, 330)).isGreaterThan(0.95);
    assertThat(result.largestShare(365, 400)).isZero();
  }

  @Test
  void aSquareJoinsTheBackgroundAfterTheHoldTime() {
    Result result =
        run(SeparatorSettings.DEFAULTS.withHoldFrames(100), 400, FrameCasesTest::stopFor300);
    assertThat(result.f(30, 115)).isGreaterThan(0.95);
    assertThat(result.largestShare(140, 330)).isZero();
    assertThat(result.largestShare(375, 400)).isZero();
  }

  private static Shot stopFor300(Shot shot, int t) {
    return shot.at(t < 30 ? 3 * t - 50 : 40 + 2 * Math.max(0, t - 330), 24);
  }

  @ParameterizedTest
  @ValueSource(strings = {"half", "lamp", "grey", "grey planes", "colour", "deep"})
  void theSquareIsKeptThroughAChangeOfLightColourOrDepth(String change) {
    Result result =
        crossing(
            160,
            (shot, t) -> {
              boolean after = t >= 100;
              switch (change) {
                case "half" -> shot.gain = after ? 0.5 : 1;
                case "lamp" -> shot.leftGain = after ? 0.6 : 1;
                case "grey" -> shot.saturation = after ? 0 : 1;
                case "grey planes" -> shot.colour = !after;
                case "colour" -> shot.saturation = after ? 1 : 0;
                default -> shot.deep = after;
              }
            });
    assertThat(result.f(95, 160)).isGreaterThan(0.9);
    assertThat(result.largestShare(0, 160)).isLessThan(2.5 * SQUARE);
    assertThat(result.changes()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"dim, 0.1, 0, false", "10 of 16 bits, 0.0156, 0, true", "thermal, 0.008, 120, true"})
  void thresholdsFollowTheRangeOfTheData(String name, double gain, double pedestal, boolean deep) {
    Result result =
        crossing(
            80,
            (shot, t) -> {
              shot.gain = gain;
              shot.pedestal = pedestal;
              shot.deep = deep;
              shot.colour = false;
            });
    assertThat(result.f(0, 80)).as(name).isGreaterThan(0.95);
  }

  @Test
  void aDarkSquareIsFoundInFog() {
    Result result =
        crossing(
            80,
            (shot, t) -> {
              shot.gain = 0.4;
              shot.pedestal = 120;
              shot.squareLuma = 10;
              shot.colour = false;
            });
    assertThat(result.f(0, 80)).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {20, 170})
  void aSquareThreeDeviationsFromItsRipplingBackgroundIsFound(double luma) {
    Result result =
        run(
            200,
            (shot, t) -> {
              (t < 80 || t >= 140 ? shot : shot.crossing(t)).side = 30;
              shot.width = 160;
              shot.height = 96;
              shot.wall = 0;
              shot.colour = false;
              shot.noise = 25;
              shot.squareLuma = luma;
            });
    assertThat(result.f(20, 200)).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @CsvSource({"44, 2", "44, 1", "30, 2", "30, 1"})
  void aPlainSquareThatSlowlySetsOffIsPartedFromItsGhost(int side, int framesPerPixel) {
    Result result =
        run(
            140,
            (shot, t) -> {
              shot.at(4 + Math.max(0, t - 40) / framesPerPixel, 10).side = side;
              shot.width = 160;
              shot.height = 96;
            });
    assertThat(result.f(130, 140)).isGreaterThan(0.9);
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "20, 0", "0, 6", "10, 6"})
  void bordersAndOverlaysDoNotWidenAThermalPicturesRange(int blackRows, int whiteRows) {
    Result result =
        crossing(
            60,
            (shot, t) -> {
              shot.blackRows = blackRows;
              shot.whiteRows = whiteRows;
              shot.gain = 0.05;
              shot.pedestal = 120;
              shot.deep = true;
              shot.colour = false;
            });
    assertThat(result.f(0, 60)).isGreaterThan(0.95);
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "65, 0", "65, 2", "255, 0"})
  void aPlainGreySquareIsFoundOnAPlainWall(double luma, double noise) {
    Result result =
        crossing(
            60,
            (shot, t) -> {
              shot.wall = 0;
              shot.colour = false;
              shot.squareLuma = luma;
              shot.noise = noise;
            });
    assertThat(result.f(0, 60)).isGreaterThan(0.9);
  }

  @Test
  void aChangeOfSizeIsASceneChange() {
    Result result =
        run(
            60,
            (shot, t) -> {
              shot.width = t < 30 ? 64 : 48;
              shot.height = t < 30 ? 48 : 64;
              shot.at(2 * (t % 30) - 30, 20);
            });
    assertThat(result.changes()).containsExactly(30);
    assertThat(result.f(30, 60)).isGreaterThan(0.9);
  }

  @Test
  void aCutIsASceneChangeAtItsFrameWithNoBurst() {
    Result result =
        run(150, (shot, t) -> (t % 75 < 20 ? shot : shot.crossing(t)).wall = t < 75 ? 1 : 2);
    assertThat(result.changes()).containsExactly(75);
    assertThat(result.largestShare(0, 150)).isLessThan(2 * SQUARE);
    assertThat(result.f(95, 150)).isGreaterThan(0.95);
  }

  @Test
  void aLargePassingObjectIsNoSceneChange() {
    Result result = run(130, (shot, t) -> shot.at(2 * t - 110, 6).side = 60);
    assertThat(result.changes()).isEmpty();
    assertThat(result.f(0, 130)).isGreaterThan(0.95);
  }

  @Test
  void aShakingCameraIsFollowed() {
    Result result =
        crossing(
            80,
            (shot, t) -> {
              shot.cameraX = t * 7 % 9 - 4;
              shot.cameraY = t * 5 % 7 - 3;
            });
    assertThat(result.f(0, 80)).isGreaterThan(0.9);
    assertThat(result.changes()).isEmpty();
  }

  @Test
  void aPanIsFollowedPastTheFirstView() {
    Result result = crossing(240, (shot, t) -> shot.cameraX = t / 2);
    assertThat(result.f(0, 240)).isGreaterThan(0.8);
    assertThat(result.changes()).isEmpty();
  }
}
