package sparkrpca.vision;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.vision.Clip.Result;
import sparkrpca.vision.Clip.Shot;

@ParameterizedClass(name = "archive = {0}")
@ValueSource(booleans = {false, true})
class MovingCameraTest {
  @Parameter boolean archive;

  /** The camera rests, moves from frame 30 to 110, and rests again. */
  private static Clip clip(String motion) {
    return new Clip(
        170,
        t -> {
          Shot shot = t < 10 ? new Shot() : new Shot().crossing(t);
          int moved = Math.max(0, Math.min(80, t - 30));
          shot.width = 160;
          shot.height = 120;
          shot.smooth = true;
          switch (motion) {
            case "zoom" -> shot.magnification = Math.pow(1.008, moved);
            case "turn" -> shot.turn = 0.008 * moved;
            default -> shot.cameraX = 5 * moved;
          }
          return shot;
        });
  }

  @ParameterizedTest
  @ValueSource(strings = {"zoom", "turn", "pan"})
  void theSquareIsFoundWhileTheCameraMovesAndAfter(String motion) {
    Clip clip = clip(motion);
    Result result =
        archive
            ? clip.archive(SeparatorSettings.DEFAULTS)
            : clip.causal(SeparatorSettings.DEFAULTS);
    assertThat(result.f(archive ? 30 : 65, 110)).isGreaterThan(0.8);
    assertThat(result.f(155, 170)).isGreaterThan(0.9);
  }
}
