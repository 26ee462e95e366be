package sparkrpca.vision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.InputException;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.linalg.Subspace;
import sparkrpca.methods.Trackers;
import sparkrpca.online.TrackerSettings;
import sparkrpca.state.StateFormat;
import sparkrpca.vision.Clip.Shot;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.archive.FrameSource;
import sparkrpca.vision.image.Interleaved;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.scene.Scene;
import sparkrpca.vision.scene.SceneParts;

class SeparatorTest {
  private static final SeparatorSettings DEFAULTS = SeparatorSettings.DEFAULTS;

  static Clip crossing(int length) {
    return new Clip(length, t -> t < 10 ? new Shot() : new Shot().crossing(t));
  }

  private static Separation last(Separator separator, Clip clip) {
    List<Frame> frames = clip.frames();
    frames.subList(0, frames.size() - 1).forEach(separator::next);
    return separator.next(frames.get(frames.size() - 1));
  }

  private static Separator reopened(Separator separator) {
    return Separator.restore(StateFormat.decode(StateFormat.encode(separator.save()), "test"));
  }

  private static Clip oneSquare(int side, double luma) {
    return new Clip(
        20,
        t -> {
          Shot shot = t < 19 ? new Shot() : new Shot().at(30, 20);
          shot.side = side;
          shot.squareLuma = luma;
          shot.wall = 0;
          shot.colour = false;
          return shot;
        });
  }

  @Test
  void bytesAreUnsigned() {
    Frame frame = new Frame(4, 1, false, false, new byte[] {0, (byte) 255, 127, (byte) 128});
    float[] sample = Separator.sample(frame, DEFAULTS);
    assertThat(sample[1] - sample[0]).isEqualTo(255);
    assertThat(sample[3] - sample[2]).isEqualTo(1);
  }

  @Test
  void aBlobHasTheBoxAndTheAreaOfItsObject() {
    Separation separation = last(new Separator(DEFAULTS), oneSquare(18, 235));
    assertThat(separation.blobs()).hasSize(1);
    Blob blob = separation.blobs().get(0);
    assertThat(blob)
        .usingRecursiveComparison()
        .ignoringFields("area")
        .isEqualTo(new Blob(30, 20, 18, 18, 0));
    assertThat(blob.area()).isBetween(18 * 18 - 12, 18 * 18);
    assertThat(separation.foregroundShare()).isEqualTo(blob.area() / (96.0 * 72));
    assertThat(separation.background().data()[25 * 96 + 35] & 0xff).isCloseTo(95, within(3));
  }

  @Test
  void theLeastSizeDropsSmallObjects() {
    assertThat(last(new Separator(DEFAULTS), oneSquare(5, 235)).blobs()).hasSize(1);
    assertThat(last(new Separator(DEFAULTS.withMinObjectSize(60)), oneSquare(5, 235)).blobs())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 21, 22, 23})
  void aSmallObjectIsFoundOnWhicheverRowsItLies(int top) {
    Clip clip = new Clip(20, t -> t < 19 ? new Shot() : small(new Shot().at(30, top)));
    assertThat(last(new Separator(DEFAULTS), clip).blobs())
        .singleElement()
        .satisfies(blob -> assertThat(blob.y()).isCloseTo(top, within(1)));
  }

  private static Shot small(Shot shot) {
    shot.side = 4;
    return shot;
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFaintSpeckIsFoundOnlyIfItMovesSteadily(boolean steadily) {
    Clip clip =
        new Clip(
            60,
            t -> {
              Shot shot =
                  t < 40 ? new Shot() : new Shot().at(steadily ? 3 * t - 110 : t * 37 % 90, 21);
              shot.side = 2;
              shot.squareLuma = 108;
              shot.wall = 0;
              shot.colour = false;
              return shot;
            });
    Clip.Result result = clip.causal(DEFAULTS);
    assertThat(result.largestShare(0, 40)).isZero();
    assertThat(result.leastF(45, 60) > 0.4).isEqualTo(steadily);
    assertThat(result.largestShare(40, 60) > 0).isEqualTo(steadily);
  }

  @Test
  void theEdgeOfACarsShadowIsNoSpeck() {
    RenderedScene street = new RenderedScene(320, 240, 1);
    Separator separator = new Separator(DEFAULTS);
    List<Blob> thin = new ArrayList<>();
    for (int t = 0; t < 60; t++) {
      separator.next(Interleaved.toFrame(320, 240, 3, false, street.bgr(t))).blobs().stream()
          .filter(blob -> blob.height() < 4 && blob.x() > 0 && blob.x() + blob.width() < 320)
          .forEach(thin::add);
    }
    assertThat(thin).isEmpty();
  }

  @Test
  void sensitivityDecidesOnAFaintObject() {
    Clip clip = oneSquare(18, 108);
    assertThat(last(new Separator(DEFAULTS.withSensitivity(0.4)), clip).blobs()).isEmpty();
    assertThat(last(new Separator(DEFAULTS.withSensitivity(2)), clip).blobs()).hasSize(1);
  }

  @Test
  void onlyTheRegionIsReported() {
    Region boxes = Region.of(List.of(new Region.Box(40, 0, 500, 500)));
    Region picture =
        Region.of(new Frame(12, 1, false, false, new byte[] {0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1}));
    for (Region region : List.of(boxes, picture)) {
      Blob blob =
          last(new Separator(DEFAULTS.withRegion(region)), oneSquare(18, 235)).blobs().get(0);
      assertThat(List.of(blob.x(), blob.width())).containsExactly(40, 8);
    }
  }

  @Test
  void aRegionOutsideTheFrameIsRefusedAndTheModelIsKept() {
    Separator separator =
        new Separator(DEFAULTS.withRegion(Region.of(List.of(new Region.Box(20, 0, 50, 50)))));
    last(separator, crossing(10));
    assertThatThrownBy(() -> separator.next(new Frame(10, 10, false, false, new byte[100])))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("outside the 10x10 frames");
    assertThat(separator.next(crossing(20).frames().get(19)).blobs()).hasSize(1);
  }

  @Test
  void aSettingOutOfRangeIsNamed() {
    assertThatThrownBy(() -> DEFAULTS.withSensitivity(Double.NaN))
        .hasMessageContaining("sensitivity");
    assertThatThrownBy(() -> DEFAULTS.withHoldFrames(0)).hasMessageContaining("holdFrames");
    assertThatThrownBy(() -> DEFAULTS.withWorkingSize(3)).hasMessageContaining("workingSize");
  }

  @Test
  void restoringAtEveryFrameEqualsNeverStopping() {
    Clip clip =
        new Clip(
            170,
            t -> {
              Shot shot = new Shot().crossing(t);
              shot.cameraX = t < 90 ? t / 3 + t % 2 : 0;
              shot.gain = t == 20 ? 0 : t < 50 ? 1 : 0.7;
              shot.saturation = t < 70 ? 1 : 0;
              shot.wall = t < 100 || t >= 130 ? 1 : 2;
              shot.width = t < 150 ? 96 : 81;
              return shot;
            });
    SeparatorSettings settings =
        DEFAULTS.withRegion(Region.of(List.of(new Region.Box(5, 5, 80, 60))));
    Separator steady = new Separator(settings);
    Separator stopping = new Separator(settings);
    for (Frame frame : clip.frames()) {
      stopping = reopened(stopping);
      assertThat(stopping.next(frame).mask()).isEqualTo(steady.next(frame).mask());
      assertThat(StateFormat.encode(stopping.save())).isEqualTo(StateFormat.encode(steady.save()));
    }
    assertThat(stopping.settings()).isEqualTo(settings);
  }

  @Test
  void restoringWhileTheCameraZoomsEqualsNeverStopping() {
    Clip clip =
        new Clip(
            90,
            t -> {
              Shot shot = new Shot().crossing(t);
              shot.smooth = true;
              shot.magnification = Math.pow(1.01, Math.min(t, 60));
              return shot;
            });
    Separator steady = new Separator(DEFAULTS);
    Separator stopping = new Separator(DEFAULTS);
    for (Frame frame : clip.frames()) {
      stopping = reopened(stopping);
      assertThat(stopping.next(frame).mask()).isEqualTo(steady.next(frame).mask());
    }
  }

  @Test
  void aStateOfFormatVersion1GoesOn() throws IOException {
    // Saved after 39 frames of this clip, at a working size of 32.
    try (InputStream in = getClass().getResourceAsStream("/format-v1/separator.state")) {
      Separator separator = Separator.restore(StateFormat.decode(in.readAllBytes(), "fixture"));
      Separation separation = separator.next(crossing(40).frames().get(39));
      assertThat(separation.warm()).isTrue();
      assertThat(separation.blobs())
          .singleElement()
          .satisfies(blob -> assertThat(blob.x()).isCloseTo(12, within(4)));
    }
  }

  @Test
  void theWarmStateOfA320x240CameraIsUnder5Megabytes() {
    RenderedScene scene = new RenderedScene(320, 240, 1);
    Separator separator = new Separator(DEFAULTS);
    for (int t = 0; t < RenderedScene.CYCLE; t += 6) {
      separator.next(Interleaved.toFrame(320, 240, 3, false, scene.bgr(t)));
    }
    assertThat(StateFormat.encode(separator.save()).length).isLessThan(5_000_000);
  }

  @Test
  void a4kFrameIsWorkedOnAt640x360() {
    Separator separator = new Separator(DEFAULTS);
    Frame frame =
        new Frame(3840, 2160, true, false, new byte[Frame.byteCount(3840, 2160, true, false)]);
    Separation separation = separator.next(frame);
    assertThat(separation.mask()).hasSize(3840 * 2160);
    assertThat(separation.preview().width()).isEqualTo(640);
    assertThat(StateFormat.encode(separator.save()).length).isLessThan(15_000_000);
  }

  @Test
  void aWorkingSizeTooLargeForTheHeapIsRefusedWithWhatItNeeds() {
    WorkingSize grid = WorkingSize.of(8192, 8192, true, 8192);
    assumeTrue(Runtime.getRuntime().maxMemory() < 8L << 30, "this heap could hold it");
    assertThatThrownBy(() -> new Scene(DEFAULTS, SceneParts.STANDARD, grid))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("workingSize", "MB");
  }

  @Test
  void aModelFindsWhatIsThereInTheFirstFrame() {
    Separator teacher = new Separator(DEFAULTS);
    last(teacher, crossing(10));
    Subspace model = teacher.subspace().orElseThrow();
    Separator separator = new Separator(DEFAULTS);
    separator.start(model);
    assertThat(reopened(separator).next(crossing(20).frames().get(19)).blobs()).hasSize(1);
    assertThatThrownBy(() -> last(separator, oneSquare(5, 0)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("grey frames");
  }

  @Test
  void aBackgroundThatHasOverflowedIsRefusedWithItsCause() {
    float[] background = new float[64];
    background[0] = Float.NaN;
    assertThatThrownBy(() -> Levels.of(background, background.length, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("overflowed");
  }

  static List<String> methods() {
    return Trackers.names();
  }

  @ParameterizedTest
  @MethodSource("methods")
  void everyMethodFindsTheSquareInBothModes(String method) {
    SeparatorSettings settings =
        DEFAULTS.withTracker(TrackerSettings.DEFAULTS.withMethod(method)).withWorkingSize(48);
    Clip clip = crossing(70);
    assertThat(clip.causal(settings).f(50, 70)).isGreaterThan(0.7);
    assertThat(clip.archive(settings).f(50, 70)).isGreaterThan(0.7);
  }

  @Test
  void anArchiveKeepsWhoIsThereFromTheStartAndWhoStaysToTheEnd() {
    Clip first = new Clip(200, t -> new Shot().at(30 + 3 * Math.max(0, t - 150), 20));
    Clip last = new Clip(200, t -> new Shot().at(30 + 3 * Math.max(0, 50 - t), 20));
    assertThat(first.archive(DEFAULTS).f(0, 200)).isGreaterThan(0.95);
    assertThat(last.archive(DEFAULTS).f(0, 200)).isGreaterThan(0.95);
  }

  @Test
  void aThingParkedFromTheStartForAThirdOfTheHoldTimeIsBackgroundUntilItMoves() {
    Clip clip = new Clip(200, t -> new Shot().at(10 + 3 * Math.max(0, t - 150), 20));
    Clip.Result result = clip.archive(DEFAULTS.withHoldFrames(300));
    assertThat(result.largestShare(0, 150)).isZero();
    assertThat(result.f(168, 200)).isGreaterThan(0.9);
  }

  @Test
  void aStretchGivesOnlyItsOwnFrames() {
    List<Long> given = new ArrayList<>();
    FrameSource source = FrameSource.of(crossing(40).frames());
    new ArchiveSeparator(DEFAULTS, source).separate(10, 30, (s, t) -> given.add(t));
    new ArchiveSeparator(DEFAULTS, source).separate(30, Long.MAX_VALUE, (s, t) -> given.add(t));
    assertThat(given).isEqualTo(LongStream.range(10, 40).boxed().toList());
  }
}
