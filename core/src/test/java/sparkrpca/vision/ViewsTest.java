package sparkrpca.vision;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.vision.Clip.Result;
import sparkrpca.vision.Clip.Shot;

/** Lights, infrared and presets, through both modes. */
@ParameterizedClass(name = "archive = {0}")
@ValueSource(booleans = {false, true})
class ViewsTest {
  @Parameter boolean archive;

  private Result run(Clip clip) {
    return archive
        ? clip.archive(SeparatorSettings.DEFAULTS)
        : clip.causal(SeparatorSettings.DEFAULTS);
  }

  private static Shot in(String view) {
    Shot shot = new Shot();
    switch (view) {
      case "dark" -> shot.gain = 0.12;
      case "black" -> shot.gain = 0;
      case "infrared" -> {
        shot.saturation = 0;
        shot.vignette = 0.75;
      }
      case "lamp" -> {
        shot.gain = 0.3;
        shot.leftGain = 3;
      }
      case "preset" -> shot.wall = 2;
      default -> {}
    }
    return shot;
  }

  /** The square stands still from the view's first frame, so only the old model can show it. */
  @ParameterizedTest
  @ValueSource(strings = {"dark", "black", "infrared", "lamp", "preset"})
  void whoeverIsThereWhenAViewComesBackIsFoundInItsFirstFrame(String other) {
    Result result =
        run(new Clip(200, t -> t < 60 ? in("day") : t < 140 ? in(other) : in("day").at(30, 20)));
    assertThat(result.largestShare(0, 60)).isZero();
    assertThat(result.largestShare(archive ? 60 : 100, 140)).isZero();
    assertThat(result.leastF(140, 200)).isGreaterThan(0.9);
    assertThat(result.changes()).isEqualTo(other.equals("preset") ? List.of(60, 140) : List.of());
  }

  @ParameterizedTest
  @ValueSource(strings = {"dark", "infrared", "lamp"})
  void whoeverWalksInAsANewLightComesIsFound(String before) {
    Result result = run(new Clip(130, t -> t < 60 ? in(before) : in("day").crossing(t - 60)));
    assertThat(result.f(archive ? 60 : 90, 130)).isGreaterThan(0.9);
    assertThat(result.f(60, 75)).isGreaterThan(0.5);
  }

  @Test
  void photographsByDayAndInfraredInTurnsShowOnlyTheVisitor() {
    Result result =
        run(
            new Clip(
                36,
                t -> {
                  Shot shot = in(t / 6 % 2 == 0 ? "day" : "infrared");
                  return t >= 21 && t < 24 ? shot.at(20 * (t - 20), 24) : shot;
                }));
    assertThat(result.largestShare(archive ? 0 : 12, 21)).isZero();
    assertThat(result.leastF(21, 24)).isGreaterThan(0.8);
    assertThat(result.largestShare(24, 36)).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 9})
  void barsThatStayDoNotHideACut(int rows) {
    Result result =
        run(
            new Clip(
                130,
                t -> {
                  Shot shot = in(t < 60 ? "day" : "preset");
                  shot.blackRows = rows;
                  shot.whiteRows = rows;
                  return t < 90 ? shot : shot.crossing(t);
                }));
    assertThat(result.changes()).containsExactly(60);
    assertThat(result.f(0, 130)).isGreaterThan(0.9);
  }

  @Test
  void somethingThatFillsMostOfThePictureToTheEndIsForeground() {
    Result result =
        run(
            new Clip(
                150,
                t -> {
                  Shot shot = new Shot().at(Math.min(10, 20 * (t - 95) - 70), 2);
                  shot.side = 68;
                  shot.squareLuma = 15;
                  return shot;
                }));
    assertThat(result.leastF(100, 150)).isGreaterThan(0.95);
    assertThat(result.changes()).isEmpty();
  }

  /** Phases of any light and place, which begin at once or fade in, and then a plain last one. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 17, 18})
  void afterAnyScheduleTheBackgroundIsThePictureOfTheSceneAndAnObjectIsFound(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Shot> shots = new ArrayList<>();
    double gain = 1;
    for (int phase = 0; phase < 7; phase++) {
      boolean last = phase == 6;
      String view = List.of("day", "infrared", "lamp", "preset").get(random.nextInt(4));
      double target =
          last ? 1 : List.of(0.0, 0.01, 0.05, 0.2, 0.6, 1.0, 1.6).get(random.nextInt(7));
      int fade = List.of(1, 1, 5, 30).get(random.nextInt(4));
      int visitor = last ? 0 : random.nextInt(3);
      for (int t = 0, length = last ? 130 : random.nextInt(2, 70); t < length; t++) {
        Shot shot = in(view);
        gain += (target - gain) / Math.max(1, fade - t);
        shot.gain *= gain;
        boolean crosses = visitor == 1 || (last && t >= 90);
        shots.add(crosses ? shot.crossing(t) : visitor == 2 ? shot.at(50, 40) : shot);
      }
    }
    int end = shots.size();
    Clip clip = new Clip(end, shots::get);
    Result result = run(clip);
    assertThat(result.f(end - 40, end)).isGreaterThan(0.85);
    byte[] empty = clip.frames().get(end - 41).data();
    byte[] background = result.backgrounds().get(end - 1).data();
    assertThat(
            IntStream.range(0, empty.length)
                .map(i -> Math.abs((empty[i] & 0xff) - (background[i] & 0xff)))
                .average()
                .orElseThrow())
        .isLessThan(4);
  }
}
