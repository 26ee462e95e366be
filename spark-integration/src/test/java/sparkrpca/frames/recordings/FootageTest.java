package sparkrpca.frames.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Cameras;
import sparkrpca.Media;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clock.Bound;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;

class FootageTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @TempDir Path folder;

  /** Counting videos of 4.8 s: two that follow each other over midnight, a gap, and an overlap. */
  private void recorder(String media) throws IOException {
    String extension = media.substring(media.indexOf('.'));
    for (String time : List.of("14_235955", "15_000000", "15_000100", "15_000102")) {
      Files.createDirectories(folder.resolve("door"));
      Files.move(Media.copy(media, folder), folder.resolve("door/202503" + time + extension));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"h264.mp4", "h264.h264", "h264.avi"})
  void aCamerasFilesAreOneSequenceOfFramesInAnySlice(String media) throws IOException {
    recorder(media);
    Recording recording = only(ClockSettings.NONE);
    assertThat(recording.stream()).isEqualTo("door");
    assertThat(recording.frames()).isEqualTo(480);
    Random random = new Random(5);
    for (int trial = 0; trial < 12; trial++) {
      int from = random.nextInt(480);
      int to = Math.min(480, from + 1 + random.nextInt(130));
      Recording slice = recording.slice(from, to);
      assertThat(slice.parts()).hasSize((to - 1) / 120 - from / 120 + 1);
      assertThat(recording.keyFrameAt(from))
          .isBetween(Math.max(from / 120 * 120L, from - 31L), (long) from);
      try (FrameReader reader = slice.reader(Media.LOCAL, Image.Layout.PLANES)) {
        for (int number = from; number < to; number++) {
          DecodedFrame frame = reader.read(number);
          assertThat(Media.shownNumber(frame.image())).isEqualTo(number % 120);
          assertThat(slice.timeline().place(number, frame.time()).fileTime())
              .isCloseTo(number % 120 / 25.0, within(1e-3));
        }
      }
    }
  }

  @Test
  void gapsAndOverlapsAreListedAndMidnightIsCrossed() throws IOException {
    recorder("h264.mp4");
    Timeline timeline = only(new ClockSettings(BERLIN, null, null, null)).timeline();
    assertThat(timeline.source()).isEqualTo(ClockSource.NAME);
    assertThat(timeline.breaks()).map(Timeline.Break::seconds).containsExactly(55.2, -2.8);
    assertThat(clockOf(timeline, 119)).isEqualTo("2025-03-14T23:59:59.760+01:00");
    assertThat(clockOf(timeline, 145)).isEqualTo("2025-03-15T00:00:01.000+01:00");
    assertThat(clockOf(only(ClockSettings.NONE).timeline(), 240))
        .isEqualTo("2025-03-15T00:01:00.000");
  }

  @ParameterizedTest
  @CsvSource({"2025-03-15T00:00:02,2025-03-15 00:01:01", "7,1:06"})
  void aRangeOpensOnlyItsFilesAndGivesOnlyItsFrames(String from, String to) throws IOException {
    recorder("h264.mp4");
    Files.writeString(folder.resolve("door/20250314_235955.mp4"), "never opened");
    Files.writeString(folder.resolve("door/20250315_000102.mp4"), "never opened");
    Footage footage = Media.footage(range(from, to), folder);
    Recording recording = footage.recordings().get(0);
    assertThat(footage.skipped()).isEmpty();
    assertThat(recording.frames()).isEqualTo(70 + 25);
    assertThat(clockOf(recording.timeline(), 0)).isEqualTo("2025-03-15T00:00:02.000");
    try (FrameReader reader = recording.reader(Media.LOCAL, Image.Layout.PLANES)) {
      assertThat(Media.shownNumber(reader.read(0).image())).isEqualTo(50);
      assertThat(reader.read(0).time()).isCloseTo(7, within(1e-6));
      assertThat(Media.shownNumber(reader.read(94).image())).isEqualTo(24);
      assertThat(reader.read(95)).isNull();
    }
  }

  @Test
  void aRangeThatCannotBeAppliedOrHoldsNothingIsRefused() throws IOException {
    Media.copy("h264.mp4", folder);
    assertThatThrownBy(() -> only(range("2025-03-14", "2025-03-14")))
        .hasMessageContaining("no wall-clock times");
    assertThatThrownBy(() -> only(range("23:58:00", "23:59:00")))
        .hasMessageContainingAll("lasts 4.8 s", "offset");
  }

  @Test
  void numberedFilesAreJoinedOnlyIfTheyShowOneView() throws IOException {
    for (int part = 0; part < 3; part++) {
      Cameras.writeVideo(folder.resolve("yard/out00" + part + ".mp4"), 5 * part, 5 * part + 5);
    }
    for (int seed = 3; seed < 5; seed++) {
      byte[] pixels = new byte[Cameras.WIDTH * Cameras.HEIGHT];
      new Random(seed).nextBytes(pixels);
      try (VideoWriter video =
          new VideoWriter(
              folder.resolve("yard/out00" + seed + ".mp4"), Cameras.WIDTH, Cameras.HEIGHT, 20)) {
        video.write(new Image(Cameras.WIDTH, Cameras.HEIGHT, 1, false, false, pixels), 0);
        video.finish();
      }
    }
    assertThat(Media.footage(ClockSettings.NONE, folder).recordings())
        .map(one -> one.stream() + " " + one.frames() + " " + one.timeline().source())
        .containsExactly("yard 15 NONE", "out003 1 NONE", "out004 1 NONE");
  }

  @Test
  void aContainersTimeIsUsedWhereTheNameHasNone() throws IOException {
    Media.copy("created.mp4", folder);
    Timeline timeline = only(new ClockSettings(BERLIN, null, null, null)).timeline();
    assertThat(timeline.source()).isEqualTo(ClockSource.CONTAINER);
    assertThat(clockOf(timeline, 0)).isEqualTo("2025-07-01T12:00:00.000+02:00");
  }

  @Test
  void eachPhotographHasItsOwnExifTimeOrNone() throws IOException {
    Files.move(Media.copy("taken.jpg", folder), folder.resolve("IMG_0001.JPG"));
    Files.write(folder.resolve("IMG_0002.JPG"), Cameras.jpeg(0));
    Timeline timeline = only(ClockSettings.NONE).timeline();
    assertThat(timeline.source()).isEqualTo(ClockSource.EXIF);
    assertThat(clockOf(timeline, 0)).isEqualTo("2025-03-14T06:30:15.250");
    assertThat(timeline.place(1, null))
        .isEqualTo(new Timeline.Place(folder + "/IMG_0002.JPG", null, null));
  }

  @Test
  void photographsWhoseTimesGoBackAreMentioned() throws IOException {
    byte[] taken = Files.readAllBytes(Media.copy("taken.jpg", folder));
    String later = new String(taken, ISO_8859_1).replace("2025:03:14", "2025:03:15");
    Files.write(folder.resolve("a.jpg"), later.getBytes(ISO_8859_1));
    assertThat(Media.footage(ClockSettings.NONE, folder).notes())
        .singleElement()
        .asString()
        .contains("their times go back", "taken.jpg");
  }

  @Test
  void aRawStreamRunsAtItsOwnRateAndAGuessIsMentioned() throws IOException {
    Files.move(Media.copy("rate15.h264", folder), folder.resolve("door.hvc"));
    try (OutputStream out = Files.newOutputStream(folder.resolve("gate.bin"))) {
      for (int frame = 0; frame < 5; frame++) {
        out.write(Cameras.jpeg(frame));
      }
    }
    Files.write(folder.resolve("thumbnail.bin"), Cameras.jpeg(0));
    Files.writeString(folder.resolve("notes"), "Nothing to see");
    Footage footage = Media.footage(ClockSettings.NONE, folder);
    assertThat(footage.recordings())
        .map(one -> one.stream() + " " + one.seconds())
        .containsExactly("door 2.0", "gate 0.2");
    assertThat(footage.notes())
        .singleElement()
        .asString()
        .contains("gate states no frame rate", "--fps");
    assertThat(footage.passedOver()).map(Storage::name).containsExactly("notes", "thumbnail.bin");
    assertThat(VideoIndex.scan(Media.LOCAL, folder + "/gate.bin", 2).timing().seconds())
        .isEqualTo(2.5);
  }

  /** Each picture's grey is 10 t + 100 c + 5 z, with each counted from 0. */
  @ParameterizedTest
  @CsvSource({
    "packed.tif, packed=0",
    "packed-channels.tif, packed-channels_c1=0 packed-channels_c2=100",
    "hyperstack.tif, hyperstack_z1_c1=0 hyperstack_z1_c2=100 hyperstack_z2_c1=5 hyperstack_z2_c2=105",
    "channels.ome.tif, channels.ome_c1=0 channels.ome_c2=100"
  })
  void aStackIsReadWholeWithEachChannelApart(String name, String expected) throws IOException {
    Media.copy(name, folder);
    List<String> found = new ArrayList<>();
    for (Recording recording : Media.footage(ClockSettings.NONE, folder).recordings()) {
      assertThat(recording.frames()).isEqualTo(4);
      try (FrameReader reader = recording.reader(Media.LOCAL, Image.Layout.PLANES)) {
        byte first = reader.read(0).image().data()[0];
        for (int time = 0; time < 4; time++) {
          assertThat(reader.read(time).image().data()).containsOnly(first + 10 * time);
        }
        found.add(recording.stream() + "=" + first);
      }
    }
    assertThat(String.join(" ", found)).isEqualTo(expected);
  }

  @Test
  void aStackThatIsCutOffIsNamed() throws IOException {
    Path stack = Media.copy("packed.tif", folder);
    Files.write(stack, Arrays.copyOf(Files.readAllBytes(stack), (int) Files.size(stack) - 1));
    assertThat(Media.footage(ClockSettings.NONE, folder).skipped())
        .map(Skipped::reason)
        .containsExactly(stack + " is cut off after 3 of its 4 pictures");
  }

  private Recording only(ClockSettings clock) {
    List<Recording> recordings = Media.footage(clock, folder).recordings();
    assertThat(recordings).hasSize(1);
    return recordings.get(0);
  }

  private static ClockSettings range(String from, String to) {
    return new ClockSettings(
        null, null, Bound.parse("--from", from, false), Bound.parse("--to", to, true));
  }

  private static String clockOf(Timeline timeline, long frame) {
    return timeline.iso(timeline.place(frame, null).clock());
  }
}
