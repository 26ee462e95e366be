package sparkrpca.codec.video;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.InputException;
import sparkrpca.Media;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.WorkingFrame;

class VideoReaderTest {
  private static final int FRAMES = 120;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "h264.mp4,true",
    "h264.mkv,true",
    "h264.ts,true",
    "h264.flv,true",
    "h264.h264,true",
    "h264.avi,true",
    "mjpeg.avi,true",
    "mpeg4.avi,true",
    "mpeg4-b.avi,",
    "mpeg2.mpg,",
    "vp9.webm,true",
    "av1.mkv,true",
    "hevc.mp4,true",
    "interlaced.mkv,true",
    "clock-wraps.ts,true",
    "multipart.mjpg,",
    "cover-art.mp4,true"
  })
  void aFrameHasTheSameNumberAndTimeWhereverReadingStarts(String name, Boolean seekable)
      throws Exception {
    // The H.264 has B-frames and open groups of pictures.
    VideoIndex index = scan(Media.copy(name, folder));
    assertThat(index.damage()).isNull();
    if (seekable != null) {
      assertThat(index.seekable()).isEqualTo(seekable);
    }
    VideoIndex counted = index.counted(Media.LOCAL);
    assertThat(counted.frames()).isEqualTo(FRAMES);
    assertThat(counted.timing().seconds()).isCloseTo(FRAMES / 25.0, within(1e-2));
    assertThat(counted.keyframeBefore(FRAMES - 1).number()).isBetween(75L, FRAMES - 1L);
    readsFromAnywhere(index);
    readsFromAnywhere(counted);
  }

  private static void readsFromAnywhere(VideoIndex index) {
    for (int from : new int[] {0, 1, 29, 30, 58, 61, 119}) {
      try (VideoReader reader = reader(index.slice(from, FRAMES))) {
        for (int number = from; number < FRAMES; number++) {
          assertThat(reader.moveTo(number)).isTrue();
          assertThat(Media.shownNumber(reader.image())).as("from %d", from).isEqualTo(number);
          assertThat(reader.time()).isCloseTo(number / 25.0, within(1e-3));
        }
        assertThat(reader.moveTo(FRAMES)).isFalse();
      }
    }
  }

  @Test
  void framesThatAnEditListHidesAreNotCounted() throws Exception {
    List<Long> shown = shownNumbers(scan(Media.copy("trimmed.mp4", folder)));
    assertThat(shown).hasSize(FRAMES - 10).startsWith(10L).isSorted();
  }

  @Test
  void recordingsJoinedEndToEndKeepEveryFrame() throws Exception {
    byte[] part = Files.readAllBytes(Media.copy("h264.ts", folder));
    byte[] twice = Arrays.copyOf(part, 2 * part.length);
    System.arraycopy(part, 0, twice, part.length, part.length);
    assertThat(shownNumbers(scan(Files.write(folder.resolve("twice.ts"), twice))))
        .hasSize(2 * FRAMES);
  }

  @Test
  void aVideoMayChangeItsSizeHalfWay() throws Exception {
    Path file = folder.resolve("turning.mjpeg");
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int frame = 0; frame < 20; frame++) {
        RenderedScene scene =
            frame < 10 ? new RenderedScene(64, 48, 1) : new RenderedScene(48, 64, 1);
        out.write(
            ImageEncoder.jpeg(
                new Image(scene.width(), scene.height(), 3, false, false, scene.bgr(frame))
                    .toFrame()));
      }
    }
    try (VideoReader reader = reader(scan(file))) {
      for (int frame = 0; frame < 20; frame++) {
        assertThat(reader.moveTo(frame)).isTrue();
        assertThat(reader.image().width()).isEqualTo(frame < 10 ? 64 : 48);
      }
    }
  }

  @Test
  void aVariableFrameRateGivesEachFrameItsOwnTime() throws Exception {
    Path file = Media.copy("variable-rate.mkv", folder);
    try (VideoReader reader = reader(scan(file))) {
      for (int number = 0; number < 20; number++) {
        reader.moveTo(number);
        assertThat(reader.time()).isCloseTo(number * number / 25.0, within(1e-3));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"270,48,47,0", "90,48,0,63", "180,64,63,47"})
  void aRotatedVideoComesUpright(int anticlockwise, int width, int cornerX, int cornerY)
      throws Exception {
    Image image =
        first(Media.copy("turned-" + anticlockwise + ".mp4", folder), Image.Layout.PLANES);
    assertThat(image.width()).isEqualTo(width);
    assertThat(image.data()[cornerY * width + cornerX] & 0xff).isGreaterThan(240);
  }

  @ParameterizedTest
  @CsvSource({
    "yuv420p,bt601,tv",
    "yuv420p,bt709,tv",
    "yuv420p,bt709,pc",
    "yuv444p,bt601,pc",
    "yuv420p10le,bt709,tv",
    "yuv422p10le,bt2020,tv",
    "yuv422p,bt601,tv",
    "yuv444p12le,bt601,pc"
  })
  void coloursSurviveAnyRangeMatrixAndDepthAtAnOddSize(String format, String matrix, String range)
      throws Exception {
    Path file = Media.copy(String.join("-", "green", format, matrix, range) + ".mkv", folder);
    for (Image.Layout layout : List.of(Image.Layout.BGR, Image.Layout.PLANES)) {
      Image image = Image.pixelsOf(first(file, layout).toFrame());
      assertThat(List.of(image.width(), image.height())).containsExactly(321, 241);
      assertThat(image.deep()).isEqualTo(format.endsWith("le"));
      int[] expected = {0x60, 0xb0, 0x30};
      for (int at : new int[] {0, 1, 2, 3 * 321 * 241 - 3, 3 * 321 * 241 - 2, 3 * 321 * 241 - 1}) {
        assertThat((image.data()[image.deep() ? 2 * at + 1 : at] & 0xff) - expected[at % 3])
            .as("%s", layout)
            .isBetween(-3, 3);
      }
    }
    SeparatorSettings small = SeparatorSettings.DEFAULTS.withWorkingSize(110);
    WorkingFrame direct = first(file, Image.Layout.working(small)).toWorking(small);
    WorkingFrame later = first(file, Image.Layout.PLANES).toWorking(small);
    assertThat(direct.size()).isEqualTo(later.size());
    assertThat(direct.size().read(direct.frame()))
        .containsExactly(later.size().read(later.frame()), Offset.offset(1f));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mp4", "mkv", "avi"})
  void aVideoCutOffHalfWayGivesItsFirstHalfAndSaysSo(String container) throws Exception {
    Path file = Media.copy("mjpeg." + container, folder);
    byte[] whole = Files.readAllBytes(file);
    VideoIndex index = scan(Files.write(file, Arrays.copyOf(whole, whole.length * 6 / 10)));
    assertThat(index.damage()).contains("mjpeg." + container + " is cut off");
    try (VideoReader reader = reader(index)) {
      assertThat(reader.moveTo(40)).isTrue();
      assertThat(Media.shownNumber(reader.image())).isEqualTo(40);
    }
  }

  @Test
  void aCutOffTransportStreamIsNamedAndAHalfJpegIsNoFrame() throws Exception {
    Path stream = Media.copy("h264.ts", folder);
    Files.write(stream, Arrays.copyOf(Files.readAllBytes(stream), 10_000));
    assertThat(scan(stream).damage()).contains("h264.ts is cut off");

    Path avi = Media.copy("mjpeg.avi", folder);
    String bytes = Files.readString(avi, ISO_8859_1);
    int endOfPicture = bytes.indexOf("\377\331", bytes.length() / 2);
    VideoIndex index =
        scan(Files.writeString(avi, bytes.substring(0, endOfPicture - 2), ISO_8859_1));
    try (VideoReader reader = reader(index)) {
      assertThat(reader.moveTo(index.frames() - 1)).isTrue();
      assertThatThrownBy(reader::image).hasMessageEndingWith("is damaged");
    }
  }

  @Test
  void aHeaderOfSixtyThousandSquareIsRefusedWithTheLimit() throws Exception {
    String avi = Files.readString(Media.copy("mjpeg.avi", folder), ISO_8859_1);
    for (String file :
        List.of(
            avi.replace(" \0\0\0 \0\0\0", "`\352\0\0`\352\0\0"),
            "YUV4MPEG2 W60000 H60000 F25:1 C420\nFRAME\n")) {
      assertThatThrownBy(() -> scan(Files.writeString(folder.resolve("huge"), file, ISO_8859_1)))
          .hasMessageContainingAll("huge is 60000x60000", "67108864");
    }
  }

  @Test
  void longerSoundIsNotTakenForMissingPictures() throws Exception {
    Path file = Media.copy("longer-sound.mkv", folder);
    assertThat(scan(file).damage()).isNull();
  }

  @Test
  void soundAloneGetsAPlainMessage() throws Exception {
    Path file = Media.copy("sound.mp4", folder);
    assertThatThrownBy(() -> scan(file))
        .isInstanceOf(InputException.class)
        .hasMessage(file + " has no video in it");
  }

  @Test
  void aPlaylistOrScriptPosingAsAVideoOpensNothing() throws Exception {
    Path real = Media.copy("h264.ts", Path.of("target").toAbsolutePath());
    for (String text :
        List.of(
            "ffconcat version 1.0\nfile target/h264.ts\n",
            "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXT-X-MEDIA-SEQUENCE:0\n#EXTINF:1,\n"
                + real
                + "\n#EXT-X-ENDLIST\n",
            "")) {
      Path file = Files.writeString(folder.resolve("posing.mp4"), text);
      assertThatThrownBy(() -> scan(file))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("playlist");
    }
  }

  @Test
  void manyVideosCanBeOpenAtOnce() throws Exception {
    VideoIndex index = scan(Media.copy("h264.mp4", folder));
    List<VideoReader> readers = IntStream.range(0, 24).mapToObj(i -> reader(index)).toList();
    IntStream.range(0, 24).parallel().forEach(i -> readers.get(i).moveTo(5L * i));
    for (int i = 0; i < 24; i++) {
      try (VideoReader reader = readers.get(i)) {
        assertThat(Media.shownNumber(reader.image())).isEqualTo(5L * i);
      }
    }
  }

  @Test
  void writtenPartsJoinIntoOneVideoWithTheirTimes() {
    SortedMap<Double, String> parts = new TreeMap<>();
    for (int part = 0; part < 2; part++) {
      Path file = folder.resolve(part + ".mp4");
      try (VideoWriter writer = new VideoWriter(file, 33, 21, 20)) {
        for (int frame = 0; frame < 10; frame++) {
          byte[] grey = new byte[33 * 21];
          Arrays.fill(grey, (byte) (100 * part + 10 * frame));
          writer.write(Image.planesOf(new Frame(33, 21, false, false, grey)), frame / 10.0);
        }
        writer.finish();
      }
      parts.put((double) part, file.toString());
    }
    VideoWriter.join(Media.LOCAL, parts, folder.resolve("joined.mp4"));
    VideoIndex index = scan(folder.resolve("joined.mp4"));
    assertThat(index.frames()).isEqualTo(20);
    try (VideoReader reader = reader(index)) {
      reader.moveTo(15);
      assertThat(reader.time()).isCloseTo(1.5, within(1e-4));
      assertThat(reader.image().data()[40] & 0xff).isBetween(147, 153);
    }
  }

  private static VideoIndex scan(Path file) {
    return VideoIndex.scan(Media.LOCAL, file.toString());
  }

  private static VideoReader reader(VideoIndex index) {
    return new VideoReader(Media.LOCAL, index, Image.Layout.PLANES);
  }

  private static Image first(Path file, Image.Layout layout) {
    try (VideoReader reader = new VideoReader(Media.LOCAL, scan(file), layout)) {
      reader.moveTo(0);
      return reader.image();
    }
  }

  private static List<Long> shownNumbers(VideoIndex index) {
    List<Long> shown = new ArrayList<>();
    try (VideoReader reader = reader(index)) {
      while (reader.moveTo(shown.size())) {
        shown.add(Media.shownNumber(reader.image()));
      }
    }
    return shown;
  }
}
