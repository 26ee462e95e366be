package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.QuotaFileSystem;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.codec.video.VideoWriter;

/** A resumed run must leave what an unbroken run on the same inputs does. */
class ResumeTest {
  private static final int SIDE = 32;
  private static final int FILE_FRAMES = 1500;
  private static final FileTime LONG_AGO = FileTime.fromMillis(1_000_000_000_000L);
  private static final Pattern SEPARATED = Pattern.compile("Separated (\\d+) frame");

  private static final CyclicBarrier BOTH_THREADS = new CyclicBarrier(2);

  @TempDir Path folder;

  @Test
  void aGrownRecordingCostsItsNewFootageAndTheStretchesThatSeeIt() throws IOException {
    String[] flags = {"--write=clips,overlay", "--hold-frames=100"};
    for (int file = 0; file < 4; file++) {
      record("door", file, FILE_FRAMES);
    }
    assertThat(separated(resume("scan", flags))).isEqualTo(6000);
    Path firstClip =
        Files.setLastModifiedTime(folder.resolve("out/door/clips/000001.mp4"), LONG_AGO);
    // Reading the first file again would find no video in it.
    byte[] first = spoil(video("door", 0));
    record("door", 4, 500);
    // A camera that sorts first moves all the others.
    record("barn", 0, 300);
    assertThat(separated(resume("scan", flags))).isEqualTo(6500 - 5000 + 300);
    assertThat(Files.getLastModifiedTime(firstClip)).isEqualTo(LONG_AGO);
    assertThat(separated(resume("scan", flags))).isZero();
    restore(video("door", 0), first);
    assertAsUnbroken("scan", flags);
    assertThat(folder.resolve("out/door/clips").toFile().list()).hasSize(13);
  }

  @Test
  void aRunThatIsBrokenOffAtAnyPointGoesOnToTheSameResult() throws IOException {
    record("door", 0, 200);
    record("gate", 0, 200);
    String write = "--write=clips,overlay";
    String quota = "--conf=spark.hadoop.fs.quota.impl=" + QuotaFileSystem.class.getName();
    try {
      Cli.run("scan", in(), "--out", "quota:" + folder.resolve("whole"), write, quota).succeeds();
      // In this order, each of these is the first file that cannot be written.
      for (String file :
          List.of(
              ".rpca-index",
              ".rpca-run",
              ".rpca-outputs",
              "gate/background.png",
              "tracks",
              "door/overlay.mp4",
              "gate/clips",
              "report.html")) {
        QuotaFileSystem.REFUSED.set(file);
        String out = "quota:" + folder.resolve("out");
        assertThat(Cli.run("scan", in(), "--out", out, write, quota, "--resume").fails(1))
            .contains("cannot write", file);
        awaitIdleSpark();
        assertThat(folder.resolve("out/summary.json")).doesNotExist();
      }
    } finally {
      QuotaFileSystem.REFUSED.set(null);
    }
    Files.writeString(folder.resolve("out/.rpca-1234.tmp"), "half");
    assertThat(separated(resume("scan", write))).isZero();
    assertSame(folder.resolve("whole"));
    assertThat(folder.resolve("out/report.html"))
        .content()
        .satisfies(
            page ->
                assertThat(timeless(page))
                    .isEqualTo(timeless(Files.readString(folder.resolve("whole/report.html")))));
  }

  @Test
  void changedShortenedAndRenamedFootageLeavesNothingStale() throws IOException {
    record("door", 0, 200);
    Cameras.writeImages(in().resolve("north/cam"), 0, 30);
    Cameras.writeImages(in().resolve("yard"), 0, 20);
    resume("separate", "--write=masks,clips");
    // The event has gone from the video, one image is another, and a second "cam" renames the
    // first.
    record("door", 0, 80);
    Files.write(in().resolve("yard/frame7.jpg"), Cameras.jpeg(150));
    Cameras.writeImages(in().resolve("south/cam"), 0, 5);
    resume("separate", "--write=masks,clips");
    assertAsUnbroken("separate", "--write=masks,clips");
    assertThat(folder.resolve("out/cam")).doesNotExist();
  }

  @Test
  void newGroundTruthGivesANewScore() throws IOException {
    Cameras.writeImages(in().resolve("yard/input"), 0, 4);
    for (int frame = 1; frame <= 2; frame++) {
      byte[] labels = MaskPng.encode(Cameras.SCENE.mask(frame), Cameras.WIDTH, Cameras.HEIGHT);
      Cameras.write(in().resolve("yard/groundtruth/gt" + frame + ".png"), labels);
      resume("separate");
      assertThat(summary(folder.resolve("out")).at("/streams/0/score/frames").asInt())
          .isEqualTo(frame);
    }
  }

  @Test
  void theResultsOfFootageThatHasGoneAreDroppedOnlyWhenAsked() throws IOException {
    record("door", 0, 200);
    record("gate", 0, 200);
    resume("scan");
    Files.delete(video("door", 0));
    assertThat(Cli.run("scan", in(), "--out", folder.resolve("out"), "--resume").fails(1))
        .contains(video("door", 0) + ", which is no longer among the inputs");
    assertThat(folder.resolve("out/summary.json")).exists();
    assertThat(folder.resolve("out/door/clips/000001.mp4")).exists();
    assertThat(separated(resume("scan", "--overwrite"))).isZero();
    assertAsUnbroken("scan");
  }

  @Test
  void otherSettingsAreRefusedByName() throws IOException {
    record("door", 0, 10);
    resume("scan");
    Path out = folder.resolve("out");
    for (String flag :
        List.of(
            "--method=grasta",
            "--max-rank=2",
            "--seed=5",
            "--causal",
            "--quick",
            "--write=masks",
            "--strict",
            "--fps=5",
            "--sensitivity=2",
            "--hold-frames=9",
            "--min-object-size=9",
            "--working-size=16",
            "--roi=1,1,9,9",
            "--no-scene-changes",
            "--timezone=UTC",
            "--start-time=2025-01-01T10:00",
            "--from=1",
            "--to=2025-03-15")) {
      assertThat(Cli.run("scan", in(), "--out", out, "--resume", flag).fails(2))
          .contains("was made with " + flag.split("=", 2)[0] + " ");
    }
    assertThat(Cli.run("separate", in(), "--out", out, "--resume").fails(2))
        .contains("the command scan, not separate");
    assertThat(Cli.run("scan", in(), "--out", out).fails(1)).contains("--resume or --overwrite");
    assertThat(Cli.run("scan", in(), "--out", in(), "--resume").fails(1))
        .contains("holds no run that can be resumed");
    assertThat(out.resolve("summary.json")).exists();
  }

  private Path in() {
    return folder.resolve("in");
  }

  private Path video(String camera, int minute) {
    return in().resolve("%s/20250314_12%02d00.mp4".formatted(camera, minute));
  }

  /** In frames 100 to 149 of every 500, a square crosses a textured scene. */
  private void record(String camera, int minute, int frames) throws IOException {
    Files.createDirectories(video(camera, minute).getParent());
    Random noise = new Random(minute);
    try (VideoWriter video = new VideoWriter(video(camera, minute), 2 * SIDE, SIDE, 18)) {
      for (int t = 0; t < frames; t++) {
        byte[] grey = new byte[2 * SIDE * SIDE];
        int left = t % 500 - 100;
        for (int at = 0; at < grey.length; at++) {
          int x = at % (2 * SIDE);
          int y = at / (2 * SIDE);
          boolean square =
              left >= 0 && left < 50 && x >= left && x < left + 12 && y >= 10 && y < 22;
          grey[at] =
              (byte) ((square ? 230 : 70 + x / 4 % 3 * 20 + y / 4 % 2 * 20) + noise.nextInt(4));
        }
        video.write(new Image(2 * SIDE, SIDE, 1, false, false, grey), t / 25.0);
      }
      video.finish();
    }
  }

  /** Zeroes a file, and leaves its length and time. Returns what it held. */
  private static byte[] spoil(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    restore(file, new byte[bytes.length]);
    return bytes;
  }

  private static void restore(Path file, byte[] bytes) throws IOException {
    FileTime modified = Files.getLastModifiedTime(file);
    Files.setLastModifiedTime(Files.write(file, bytes), modified);
  }

  private String resume(String command, String... flags) {
    return run(
        command, folder.resolve("out"), Stream.concat(Stream.of(flags), Stream.of("--resume")));
  }

  private String run(String command, Path out, Stream<String> flags) {
    return Cli.run(Stream.concat(Stream.of(command, in(), "--out", out), flags).toArray())
        .succeeds();
  }

  private static long separated(String printed) {
    return Long.parseLong(SEPARATED.matcher(printed).results().findFirst().orElseThrow().group(1));
  }

  /** The other tasks of a failed job end in their own time; those of a killed one end with it. */
  private static void awaitIdleSpark() {
    JavaSparkContext spark = SharedSpark.context();
    // These two tasks can only meet once both of Spark's threads are free.
    spark.parallelize(List.of(0, 1), 2).foreach(task -> BOTH_THREADS.await(60, TimeUnit.SECONDS));
  }

  private void assertAsUnbroken(String command, String... flags) throws IOException {
    run(command, folder.resolve("unbroken"), Stream.of(flags));
    assertSame(folder.resolve("unbroken"));
  }

  private void assertSame(Path unbroken) throws IOException {
    Path out = folder.resolve("out");
    assertThat(tree(out)).isEqualTo(tree(unbroken));
    for (String name : tree(out)) {
      if (name.equals("summary.json")) {
        assertThat(summary(out)).isEqualTo(summary(unbroken));
      } else if (Files.isRegularFile(out.resolve(name))
          && !name.startsWith(".")
          && !name.equals("report.html")) {
        assertThat(out.resolve(name)).hasSameBinaryContentAs(unbroken.resolve(name));
      }
    }
  }

  /** All its files, the ledger's too, and the folders of results. */
  private static List<String> tree(Path out) throws IOException {
    try (Stream<Path> tree = Files.walk(out)) {
      return tree.map(path -> out.relativize(path).toString())
          .filter(name -> !name.startsWith(".rpca-index"))
          .filter(name -> !name.startsWith(".") || Files.isRegularFile(out.resolve(name)))
          .sorted()
          .toList();
    }
  }

  private static JsonNode summary(Path out) throws IOException {
    return ((ObjectNode) new ObjectMapper().readTree(out.resolve("summary.json").toFile()))
        .without("timings");
  }

  private static String timeless(String report) {
    return report.replaceFirst("\"Separated in\",\"[^\"]*\"", "");
  }
}
