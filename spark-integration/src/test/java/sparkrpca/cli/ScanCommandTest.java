package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.Cameras;
import sparkrpca.Media;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.codec.video.VideoWriter;

/** A square crosses a still, textured scene in frames 100 to 199 of 300, at 25 a second. */
class ScanCommandTest {
  private static final int WIDTH = 96;
  private static final int HEIGHT = 64;

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void nameTheOutput() {
    out = folder.resolve("out");
  }

  @Test
  void anEventAcrossFilesAndMidnightIsOneLineWithItsTimesAndClip() throws IOException {
    recorder();
    Files.writeString(folder.resolve("in/door/index.txt"), "notes");
    String printed =
        Cli.run("scan", folder.resolve("in"), "--out", out, "--timezone", "europe/berlin")
            .succeeds();
    assertThat(printed)
        .contains("door: 2 files", "times from the file names", "Passed over", "index.txt");
    Map<String, String> event = onlyActivity();
    assertThat(event.get("stream")).isEqualTo("door");
    assertThat(OffsetDateTime.parse(event.get("start")))
        .isCloseTo(
            OffsetDateTime.parse("2025-03-14T23:59:58+01:00"), within(200, ChronoUnit.MILLIS));
    assertThat(OffsetDateTime.parse(event.get("end")))
        .isCloseTo(
            OffsetDateTime.parse("2025-03-15T00:00:02+01:00"), within(200, ChronoUnit.MILLIS));
    assertThat(event.get("file")).endsWith("20250314_235954.mp4");
    long frames =
        Long.parseLong(event.get("last_frame")) - Long.parseLong(event.get("first_frame")) + 1;
    assertThat(video(event.get("clip")).frames()).isEqualTo(frames + 100);
    assertThat(out.resolve("door/masks")).doesNotExist();
    assertThat(summary().at("/recordings/0/time_source").asText()).isEqualTo("name");

    Cli.run("scan", folder.resolve("in"), "--out", out, "--overwrite", "--write=none").succeeds();
    assertThat(out.resolve("door/clips")).doesNotExist();
    assertThat(onlyActivity().get("clip")).isEmpty();
  }

  @Test
  void separateKeepsAStreamForEachFileButGivesTheMasksOfTheFramesInOneFolder() throws IOException {
    for (int t = 0; t < 300; t++) {
      byte[] png = ImageEncoder.png(frame(t).toFrame());
      Cameras.write(folder.resolve("in/whole/" + t + ".png"), png);
      Cameras.write(folder.resolve("in/cam/DCIM/10" + t / 150 + "MEDIA/" + t + ".png"), png);
    }
    Cli.run(
            "separate",
            folder.resolve("in"),
            "--out",
            out,
            "--fps",
            25,
            "--write=masks,clips",
            "--strict")
        .succeeds();
    assertThat(video("whole/clips/000001.mp4").frames())
        .as("with two seconds to either side")
        .isEqualTo(200);
    assertThat(summary().get("streams").findValuesAsText("name"))
        .containsExactly("100MEDIA", "101MEDIA", "whole");
    for (int t = 0; t < 300; t++) {
      assertThat(out.resolve("10" + t / 150 + "MEDIA/masks/" + t + ".png"))
          .hasSameBinaryContentAs(out.resolve("whole/masks/" + t + ".png"));
    }
    assertThat(
            SharedSpark.session()
                .read()
                .parquet(out + "/frames")
                .where("stream = '101MEDIA' and frame = 3")
                .first()
                .getDouble(2))
        .isEqualTo(0.12);
  }

  @Test
  void aQuickScanFindsAVisitAtAKeyFrameAndOneBetweenTwoAndSaysWhatItLeftOut() throws IOException {
    Path file = Files.createDirectories(folder.resolve("in")).resolve("yard.mp4");
    try (VideoWriter video = new VideoWriter(file, WIDTH, HEIGHT, 30)) {
      for (int t = 0; t < 1200; t++) {
        // Key frames are 100 apart. The square crosses in frames 350 to 449, and 830 to 869.
        int shown = t >= 350 && t < 450 ? t - 250 : t >= 830 && t < 870 ? t - 700 : 200 + t;
        // From frame 1,000 the rate falls to a fifth.
        video.write(frame(shown), t < 1000 ? t / 25.0 : 40 + (t - 1000) / 5.0);
      }
      video.finish();
    }
    assertThat(Cli.run("scan", file, "--out", out, "--quick", "--write=none").succeeds())
        .contains("2 activity events", "up to 4.0 s apart");
    assertThat(summary().get("undecoded_frames").asInt()).isBetween(600, 900);
    assertThat(Files.readString(out.resolve("events.csv")))
        .contains("yard,activity,350,449,14,17.96", "yard,activity,830,869,33.2,34.76");
    assertThat(
            SharedSpark.session()
                .read()
                .parquet(out + "/frames")
                .where("frame in (650, 1050)")
                .collectAsList())
        .map(row -> Math.round(1000 * row.<Double>getAs("time")))
        .containsExactly(26_000L, 50_000L);
    assertThat(Cli.run("scan", file, "--out", out, "--quick", "--write=masks").fails(2))
        .contains("--quick leaves frames out");
  }

  @Test
  void aRangeKeepsEachFilesOwnFrameNumbers() throws IOException {
    recorder();
    Cli.run(
            "separate",
            folder.resolve("in"),
            "--out",
            out,
            "--from",
            5,
            "--to",
            "2025-03-15T00:00:01")
        .succeeds();
    assertThat(out.resolve("20250314_235954/masks").toFile().list())
        .hasSize(25)
        .contains("000125.png");
    assertThat(out.resolve("20250315_000000/masks").toFile().list())
        .hasSize(25)
        .contains("000000.png");
  }

  @Test
  void anOverlayLeavesOutTheNightAndTheReportFindsTheEventInIt() throws IOException {
    recorder("20250314_180000.mp4", "20250315_060000.mp4");
    Cli.run("scan", folder.resolve("in"), "--out", out, "--from=1", "--write=overlay").succeeds();
    assertThat(video("door/overlay.mp4").frames()).isEqualTo(275);
    assertThat(video("door/overlay.mp4").timing().seconds()).isCloseTo(11, within(0.01));
    String page = Files.readString(out.resolve("report.html"));
    JsonNode events = new ObjectMapper().readTree(page.split("id=\"data\">", 2)[1]).get("events");
    List<?> fields = new ObjectMapper().convertValue(events.get("fields"), List.class);
    assertThat(events.get("rows"))
        .as("before and after the night")
        .hasSize(2)
        .allSatisfy(
            row ->
                assertThat(row.get(fields.indexOf("overlayTime")).asDouble())
                    .isCloseTo(
                        row.get(fields.indexOf("firstFrame")).asInt() / 25.0 - 1, within(0.01)));
  }

  @Test
  void aScanOfARangeWithinALaterFileNumbersItsMasksAsItsEvents() throws IOException {
    recorder("door_part1.mp4", "door_part2.mp4");
    Cli.run("scan", folder.resolve("in"), "--out", out, "--from=6", "--write=masks").succeeds();
    assertThat(onlyActivity().get("last_frame")).isEqualTo("199");
    assertThat(out.resolve("door/masks").toFile().list())
        .hasSize(150)
        .contains("000150.png", "000299.png");
  }

  @Test
  void aBatchSolverGoesOnWhereTheSizeChangesOrNothingCanBeRead() throws IOException {
    Path in = Files.createDirectories(folder.resolve("in/door"));
    // The second of two stretches sees only the later size.
    writeStill(in.resolve("20250314_120000.mp4"), 32, 50);
    writeStill(in.resolve("20250314_120002.mp4"), 16, 2500);
    Cameras.writeImages(folder.resolve("in/yard"), 0, 1);
    Files.createFile(folder.resolve("in/yard/frame1.jpg"));
    assertThat(
            Cli.run(
                    "scan",
                    in.getParent(),
                    "--out",
                    out,
                    "--method=rairls",
                    "--hold-frames=50",
                    "--fps=1",
                    "--from=1")
                .succeeds())
        .contains(
            "door: 2525 frames, 0 activity events, 1 scene change",
            "yard: 0 frames",
            "frame1.jpg is empty");
  }

  @ParameterizedTest
  @CsvSource({
    "--timezone=Mars/Olympus, Europe/Berlin",
    "--start-time=noon, 2025-03-14T23:57:00",
    "--from=2025-02-30, an offset",
    "--to=0, is not after --from 0",
    "--to=2025-03-15T00:00Z, give --timezone"
  })
  void wrongTimesAreExplained(String flag, String cure) throws IOException {
    recorder();
    String other = flag.startsWith("--from") ? "--to=9" : "--from=0";
    assertThat(Cli.run("scan", folder.resolve("in"), "--out", out, flag, other).fails(2))
        .contains(cure);
    assertThat(out).doesNotExist();
  }

  private void recorder() throws IOException {
    recorder("20250314_235954.mp4", "20250315_000000.mp4");
  }

  private void recorder(String... names) throws IOException {
    Path door = Files.createDirectories(folder.resolve("in/door"));
    int t = 0;
    for (String name : names) {
      try (VideoWriter video = new VideoWriter(door.resolve(name), WIDTH, HEIGHT, 18)) {
        for (int frame = 0; frame < 150; frame++) {
          video.write(frame(t++), frame / 25.0);
        }
        video.finish();
      }
    }
  }

  private static void writeStill(Path file, int side, int frames) {
    byte[] grey = new byte[side * side];
    new Random(1).nextBytes(grey);
    try (VideoWriter video = new VideoWriter(file, side, side, 30)) {
      for (int t = 0; t < frames; t++) {
        video.write(new Image(side, side, 1, false, false, grey), t / 25.0);
      }
      video.finish();
    }
  }

  private static Image frame(int t) {
    Random noise = new Random(t);
    byte[] grey = new byte[WIDTH * HEIGHT];
    int left = (t - 100) * (WIDTH - 16) / 100;
    for (int at = 0; at < grey.length; at++) {
      int x = at % WIDTH;
      int y = at / WIDTH;
      boolean square = t >= 100 && t < 200 && x >= left && x < left + 16 && y >= 24 && y < 40;
      double scene = square ? 230 : 100 + 30 * Math.sin(x / 5.0) * Math.cos(y / 4.0);
      grey[at] = (byte) (scene + 2 * noise.nextGaussian());
    }
    return new Image(WIDTH, HEIGHT, 1, false, false, grey);
  }

  private Map<String, String> onlyActivity() throws IOException {
    List<String> lines = Files.readAllLines(out.resolve("events.csv"));
    List<String> activity = lines.stream().filter(line -> line.contains(",activity,")).toList();
    assertThat(activity).hasSize(1);
    String[] names = lines.get(0).split(",", -1);
    String[] values = activity.get(0).split(",", -1);
    return IntStream.range(0, names.length)
        .boxed()
        .collect(Collectors.toMap(i -> names[i], i -> values[i]));
  }

  private VideoIndex video(String path) {
    return VideoIndex.scan(Media.LOCAL, out.resolve(path).toString());
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(out.resolve("summary.json").toFile());
  }
}
