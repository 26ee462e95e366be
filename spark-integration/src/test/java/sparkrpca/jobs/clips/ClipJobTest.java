package sparkrpca.jobs.clips;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.Cameras;
import sparkrpca.Media;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.codec.video.VideoReader;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;

/** The videos count their 120 frames, at 25 a second. */
class ClipJobTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "h264.mp4, h264.mp4, true",
    "h264.mkv, h264.mkv, true",
    "h264.ts, h264.ts, true",
    "vp9.webm, vp9.webm, true",
    "av1.mkv, av1.mkv, true",
    "h264.mp4, hevc.mp4, false",
    "hevc.mp4, hevc.mp4, false",
    "mjpeg.avi, mjpeg.avi, false",
    "h264.h264, h264.h264, false"
  })
  void aClipRunsFromTwoSecondsBeforeToTwoAfterAcrossFiles(
      String first, String second, boolean copied) throws IOException {
    Path clip = cut(recording(first, second), 100, 130);
    List<Image> frames = frames(clip);
    assertThat(frames.size()).isBetween(131, 135);
    assertThat(frames.subList(0, 131))
        .map(Media::shownNumber)
        .isEqualTo(LongStream.rangeClosed(50, 180).map(number -> number % 120).boxed().toList());
    // A copy starts at the keyframe before, which it hides; an encoder starts with the first frame.
    VideoIndex.Keyframe key = VideoIndex.scan(Media.LOCAL, clip.toString()).keyframes().get(0);
    assertThat(key.pts() < 0).as("copied").isEqualTo(copied);
    assertThat(new String(Files.readAllBytes(clip), ISO_8859_1))
        .contains(first.startsWith("vp9") ? "vp09" : first.startsWith("av1") ? "av01" : "avc1");
  }

  @Test
  void rawVideoInOrderIsCopiedAtItsOwnRate() throws IOException {
    Path clip = cut(recording("rate15.h264", "rate15.h264"), 45, 46);
    assertThat(frames(clip))
        .map(Media::shownNumber)
        .isEqualTo(LongStream.range(15, 60).map(number -> number % 30).boxed().toList());
    assertThat(VideoIndex.scan(Media.LOCAL, clip.toString()).timing().seconds())
        .isCloseTo(3, within(0.01));
    assertThat(VideoIndex.scan(Media.LOCAL, clip.toString()).keyframes().get(0).pts())
        .as("a hidden keyframe")
        .isNegative();
  }

  @Test
  void datedPhotographsAreShownWithOneToEitherSide() throws IOException {
    for (int hour = 0; hour < 6; hour++) {
      Cameras.write(folder.resolve("in/20250314_1" + hour + "0000.jpg"), Cameras.jpeg(hour));
    }
    Path clip =
        cut(Media.footage(ClockSettings.NONE, folder.resolve("in")).recordings().get(0), 2, 3);
    VideoIndex index = VideoIndex.scan(Media.LOCAL, clip.toString());
    assertThat(index.frames()).isEqualTo(4);
    assertThat(index.timing().seconds()).isCloseTo(2, within(0.01));
  }

  @Test
  void footageThatHasGoneCostsOnlyItsClip() throws IOException {
    Recording recording = recording("h264.mp4", "h264.mp4");
    Files.delete(folder.resolve("in/part2.mp4"));
    List<Skipped> failed =
        run(
            recording,
            new ClipOrder("cam/kept.mp4", 0, 25, 0.0, 1.0),
            new ClipOrder("cam/lost.mp4", 200, 225, 8.0, 9.0));
    assertThat(folder.resolve("cam").toFile().list()).containsExactly("kept.mp4");
    assertThat(failed)
        .singleElement()
        .extracting(Skipped::reason)
        .asString()
        .contains("lost.mp4 was not cut", "part2.mp4");
  }

  private Recording recording(String first, String second) throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    String extension = first.substring(first.indexOf('.'));
    Files.move(Media.copy(first, folder), in.resolve("part1" + extension));
    Files.move(Media.copy(second, folder), in.resolve("part2" + extension));
    return Media.footage(ClockSettings.NONE, in).recordings().get(0);
  }

  private Path cut(Recording recording, long first, long last) {
    try (FrameReader reader = recording.reader(Media.LOCAL, Image.Layout.PLANES)) {
      ClipOrder order =
          new ClipOrder(
              "cam/clip.mp4", first, last, reader.read(first).time(), reader.read(last).time());
      assertThat(run(recording, order)).isEmpty();
    }
    return folder.resolve("cam/clip.mp4");
  }

  private List<Skipped> run(Recording recording, ClipOrder... orders) {
    return new ClipJob(
            List.of(recording),
            new Inputs.Listing(List.of(), List.of()),
            (unused, take) -> List.of(orders).forEach(take))
        .run(
            JavaSparkContext.fromSparkContext(SharedSpark.session().sparkContext()),
            new OutputFolder(Media.LOCAL, folder.toString()));
  }

  private static List<Image> frames(Path video) {
    List<Image> frames = new ArrayList<>();
    VideoIndex index = VideoIndex.scan(Media.LOCAL, video.toString());
    assertThat(index.damage()).isNull();
    try (VideoReader reader = new VideoReader(Media.LOCAL, index, Image.Layout.PLANES)) {
      while (reader.moveTo(frames.size())) {
        frames.add(reader.image());
      }
    }
    return frames;
  }
}
