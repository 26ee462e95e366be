package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Cameras;
import sparkrpca.Media;
import sparkrpca.QuotaFileSystem;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.datasets.LabelImage;
import sparkrpca.datasets.MaskScore;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.jobs.separate.DemoJob;
import sparkrpca.vision.archive.ArchiveSeparator;

class SeparateCommandTest {
  private static final RenderedScene SCENE = new RenderedScene(160, 120, 2);

  @TempDir Path folder;
  private Path out;

  @BeforeEach
  void nameTheOutput() {
    out = folder.resolve("out");
  }

  @Test
  void aLabelledFolderGivesEveryOutputAndItsScore() throws IOException {
    Path street = labelled(100);
    String printed =
        Cli.run(
                "separate",
                street,
                "--out",
                out,
                "--write",
                "masks,backgrounds,overlay",
                "--fps",
                10)
            .succeeds();

    JsonNode summary = summary();
    double f = summary.at("/streams/0/score/f").asDouble();
    assertThat(f).isGreaterThan(0.75);
    String scored = String.format(Locale.ROOT, "F %.4f", f);
    assertThat(printed).contains("street: 100 frames", scored);
    assertThat(Cli.run("score", out, street).succeeds())
        .startsWith(scored)
        .contains("of " + 100 * 160 * 120);
    assertThat(out.resolve("street/masks").toFile().list())
        .hasSize(100)
        .contains("in0.png", "in99.png");
    assertThat(out.resolve("street/backgrounds").toFile().list()).hasSize(100);
    assertThat(out.resolve("street").toFile().list())
        .containsOnly("masks", "backgrounds", "thumbnails", "background.png", "overlay.mp4");
    assertThat(VideoIndex.scan(Media.LOCAL, out + "/street/overlay.mp4").frames()).isEqualTo(100);
    assertThat(out.resolve("events.csv")).content().contains("street,activity,");

    Row row = SharedSpark.session().read().parquet(out + "/frames").where("frame = 60").first();
    byte[] mask = mask("street/masks/in60.png").labels();
    int area = 0;
    for (byte pixel : mask) {
      area -= pixel;
    }
    assertThat(mask).containsOnly(0, 255);
    assertThat(row.schema().fieldNames())
        .containsExactly(
            "stream", "frame", "time", "foreground_share", "blobs", "rank", "scene_change");
    assertThat(row.getDouble(2)).isEqualTo(6);
    assertThat(Math.round(row.getDouble(3) * mask.length)).isEqualTo(area);
    assertThat(row.<Row>getList(4).stream().mapToInt(blob -> blob.getInt(4)).sum()).isEqualTo(area);

    Files.delete(out.resolve("street/masks/in60.png"));
    assertThat(Cli.run("score", out, street).succeeds()).contains("99 frames", "not scored: 1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"irls", "rairls", "pcp"})
  void aBatchSolverSeparatesTheClipAsOneMatrix(String solver) throws IOException {
    Cli.run("separate", labelled(60), "--out", out, "--method", solver, "--working-size", 80)
        .succeeds();
    assertThat(summary().at("/settings/method").asText()).isEqualTo(solver);
    assertThat(summary().at("/streams/0/score/f").asDouble()).isGreaterThan(0.6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"--seed=0", "--causal"})
  void badFilesAreSkippedCountedAndNamedUnlessStrict(String mode) throws IOException {
    Path cam = images("in/cam", new RenderedScene(64, 48, 1), 0, 12);
    Files.write(cam.resolve("in0.png"), new byte[0]);
    Files.write(cam.resolve("in5.png"), Arrays.copyOf(Media.png(SCENE, 5), 900));
    Files.write(cam.resolve("in11.png"), new byte[0]);
    Files.writeString(folder.resolve("in/broken.mp4"), "not a video");
    assertThat(Cli.run("separate", folder.resolve("in"), "--out", out, mode).succeeds())
        .contains(
            "cam: 9 frames",
            "in0.png is empty",
            "in5.png is cut off",
            "broken.mp4 is not a readable video");
    assertThat(summary().get("skipped_frames").asInt()).isEqualTo(3);
    assertThat(summary().get("skipped")).hasSize(4);
    assertThat(out.resolve("cam/masks").toFile().list()).hasSize(9).doesNotContain("in5.png");
    assertThat(out.resolve("cam/background.png")).exists();

    assertThat(Cli.run("separate", cam, "--out", out, mode, "--strict", "--overwrite").fails(1))
        .contains("in0.png is empty");
    assertThat(out.resolve("summary.json")).doesNotExist();
  }

  @Test
  void aChangeOfSizeIsASceneChangeAndASingleFrameIsAStream() throws IOException {
    images("in/turning", new RenderedScene(64, 48, 1), 0, 10);
    images("in/turning", new RenderedScene(48, 64, 1), 10, 20);
    images("in/single", new RenderedScene(321, 241, 1), 0, 1);
    Cli.run("separate", folder.resolve("in"), "--out", out, "--write", "masks,overlay").succeeds();
    assertThat(mask("turning/masks/in9.png").width()).isEqualTo(64);
    assertThat(mask("turning/masks/in10.png").width()).isEqualTo(48);
    assertThat(mask("single/masks/in0.png").labels()).hasSize(321 * 241).containsOnly(0);
    assertThat(Files.readAllLines(out.resolve("events.csv")))
        .filteredOn(line -> line.contains("scene_change"))
        .singleElement()
        .asString()
        .matches("turning,scene_change,10,10,,,,,,,1,,,.*/turning/in10.png,,,");
  }

  @Test
  void thousandsOfEventsComeOutInOrderAndEachInItsOwnStream() throws IOException {
    List<String> expected = new ArrayList<>();
    // Every frame has another size than the one before it.
    for (int t = 0; t < 2100; t++) {
      String stream = t < 1200 ? "100MEDIA" : "101MEDIA";
      int width = 16 + 2 * (t % 2);
      Cameras.write(
          folder.resolve("in/DCIM/" + stream + "/" + t + ".png"),
          MaskPng.encode(new byte[width * 16], width, 16));
      expected.add(stream + ",scene_change," + t % 1200);
    }
    Cli.run("separate", folder.resolve("in"), "--out", out, "--write=none", "--causal").succeeds();
    assertThat(Files.readAllLines(out.resolve("events.csv")).stream().skip(1))
        .map(line -> line.replaceFirst("^(\\w+,\\w+,\\d+),.*", "$1"))
        .isEqualTo(expected.subList(1, expected.size()));
    assertThat(out.resolve("report.html")).content().contains("\"total\":2099");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void floatingPointHeatIsSeparatedFromAStackOrAFolder(boolean stack) throws IOException {
    Path input = Media.copy("celsius.tiff", folder);
    if (!stack) {
      Path pages = Files.createDirectory(folder.resolve("celsius"));
      ByteBuffer tiff = ByteBuffer.wrap(Files.readAllBytes(input)).order(ByteOrder.LITTLE_ENDIAN);
      // Each copy's header points to one page, whose link to the next is cut.
      for (int page = 0, at = tiff.getInt(4); at != 0; page++) {
        int link = at + 2 + 12 * tiff.getShort(at);
        int next = tiff.getInt(link);
        Files.write(
            pages.resolve(DecodedFrame.nameOf(page) + ".tif"),
            tiff.putInt(4, at).putInt(link, 0).array());
        at = next;
      }
      input = pages;
    }
    Cli.run("separate", input, "--out", out, "--strict").succeeds();
    assertThat(mask("celsius/masks/000005.png").labels()).containsOnly(0);
    byte[] square = new byte[32 * 24];
    for (int y = 8; y < 16; y++) {
      Arrays.fill(square, 32 * y + 10, 32 * y + 18, (byte) 255);
    }
    assertThat(MaskScore.of(mask("celsius/masks/000020.png").labels(), square).f())
        .isGreaterThan(0.9);
  }

  @Test
  void aCutOffVideoOrJpegIsNamedAndTheRestIsSeparated() throws IOException {
    Path in = Files.createDirectories(folder.resolve("in/cam")).getParent();
    Path video = Media.copy("mjpeg.mkv", in);
    Files.write(video, Arrays.copyOf(Files.readAllBytes(video), (int) Files.size(video) / 2));
    for (int t = 0; t < 3; t++) {
      byte[] jpeg = ImageEncoder.jpeg(new Image(160, 120, 3, false, false, SCENE.bgr(t)).toFrame());
      Files.write(
          in.resolve("cam/" + t + ".jpg"), Arrays.copyOf(jpeg, jpeg.length / (t == 1 ? 2 : 1)));
    }
    assertThat(Cli.run("separate", in, "--out", out).succeeds())
        .contains("mjpeg.mkv is cut off", "1.jpg is cut off");
    assertThat(summary().get("skipped")).hasSize(2);
    assertThat(out.resolve("cam/masks").toFile().list()).containsOnly("0.png", "2.png");
    assertThat(out.resolve("mjpeg/masks").toFile().list()).hasSizeBetween(50, 65);
    assertThat(Cli.run("separate", video, "--out", out, "--overwrite", "--strict").fails(1))
        .contains("mjpeg.mkv is cut off");
  }

  @Test
  void aLongVideoGetsEachFrameOnceWithOrWithoutTimestamps() throws IOException {
    int copies = ArchiveSeparator.stretchFrames(32, 32) / 120 + 2;
    int frames = 120 * copies;
    Path seekable = folder.resolve("seekable.mp4");
    DemoJob.render(
        new RenderedScene(32, 32, 1), frames, Media.LOCAL, seekable.toString(), folder + "/truth");
    // Copies of a bare H.264 stream, end to end, make a longer one without timestamps.
    byte[] part = Files.readAllBytes(Media.copy("h264.h264", folder));
    Path bare = folder.resolve("bare.h264");
    for (int copy = 0; copy < copies; copy++) {
      Files.write(bare, part, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }
    Cli.run("separate", seekable, bare, "--out", out, "--write", "overlay").succeeds();

    assertThat(out.resolve("frames").toFile().list()).as("two tasks each").hasSize(4);
    Dataset<Row> table = SharedSpark.session().read().parquet(out + "/frames");
    for (String stream : List.of("seekable", "bare")) {
      List<Row> rows =
          table.where(table.col("stream").equalTo(stream)).select("frame", "time").collectAsList();
      assertThat(rows.stream().map(row -> row.getLong(0)).sorted())
          .isEqualTo(LongStream.range(0, frames).boxed().toList());
      assertThat(rows).allMatch(row -> Math.abs(row.getDouble(1) - row.getLong(0) / 25.0) < 1e-3);
      assertThat(VideoIndex.scan(Media.LOCAL, out + "/" + stream + "/overlay.mp4").frames())
          .isEqualTo(frames);
      assertThat(out.resolve(stream + "/background.png")).exists();
    }
  }

  @Test
  void overwritingRemovesOnlyWhatWasWrittenAndNeverAnInput() throws IOException {
    RenderedScene small = new RenderedScene(32, 24, 1);
    Path first = images("first", small, 0, 3);
    Path second = images("second", small, 0, 3);
    Cli.run("separate", first, "--out", out).succeeds();
    Files.writeString(out.resolve("first/notes.txt"), "mine");
    Path theirs = images("out/labels/masks", small, 0, 1);

    assertThat(Cli.run("separate", second, "--out", out).fails(1))
        .contains("is not empty", "--overwrite");
    assertThat(
            Cli.run("separate", out.resolve("first/masks"), "--out", out, "--overwrite").fails(1))
        .contains("is an input");
    assertThat(Cli.run("separate", folder.resolve("typo"), "--out", out, "--overwrite").fails(1))
        .contains("typo does not exist");
    assertThat(out.resolve("summary.json")).exists();

    Cli.run("separate", second, "--out", out, "--overwrite").succeeds();
    assertThat(out.resolve("first").toFile().list()).containsExactly("notes.txt");
    assertThat(theirs.resolve("in0.png")).exists();
    assertThat(out.resolve("frames").toFile().list()).hasSize(1);
  }

  @Test
  void resultsMayLieInsideTheInputButNotAmongItsFrames() throws IOException {
    Path cam = images("in/cam", new RenderedScene(32, 24, 1), 0, 3);
    Path in = cam.getParent();
    out = cam.resolve("results");
    for (int run = 0; run < 2; run++) {
      Cli.run("separate", in, "--out", out, "--overwrite", "--write=backgrounds").succeeds();
      assertThat(summary().get("streams").findValuesAsText("name")).containsExactly("cam");
      assertThat(summary().get("frames").asInt()).isEqualTo(3);
      // As a killed run would leave it.
      Files.delete(out.resolve("cam/background.png"));
    }
    Path link = Files.createSymbolicLink(folder.resolve("link"), in);
    assertThat(Cli.run("separate", cam, "--out", link, "--overwrite").fails(1))
        .contains("cam is an input but lies where results go");
    assertThat(
            Cli.run(
                    "separate",
                    link.resolve("cam/results/cam/backgrounds"),
                    "--out",
                    out,
                    "--overwrite")
                .fails(1))
        .contains("is an input but would be overwritten");
  }

  @Test
  void aFullDiskLeavesWholeMasksAndNoSummary() throws IOException {
    Path cam = images("cam", new RenderedScene(32, 24, 1), 0, 30);
    QuotaFileSystem.BYTES_LEFT.set(1500);
    try {
      Cli full =
          Cli.run(
              "separate",
              cam,
              "--out",
              "quota:" + out,
              "--conf",
              "spark.hadoop.fs.quota.impl=" + QuotaFileSystem.class.getName());
      assertThat(full.fails(1)).contains("cannot write", "No space left");
    } finally {
      QuotaFileSystem.BYTES_LEFT.set(Long.MAX_VALUE);
    }
    assertThat(out.toFile().list()).containsOnly("cam", ".rpca-outputs", ".rpca-run", ".rpca-work");
    for (String name : out.resolve("cam/masks").toFile().list()) {
      assertThat(mask("cam/masks/" + name).width()).isEqualTo(32);
    }
  }

  @Test
  void wrongUsageExitsWithTwoAndWritesNothing() throws IOException {
    Path cam = images("cam", new RenderedScene(32, 24, 1), 0, 1);
    assertThat(Cli.run("separate", cam).fails(2)).contains("--out");
    assertThat(Cli.run("separate", cam, "--out", out, "--method", "mog2").fails(2))
        .contains("online-irls", "pcp");
    assertThat(Cli.run("separate", cam, "--out", out, "--method", "pcp", "--causal").fails(2))
        .contains("cannot be causal");
    assertThat(
            Cli.run("separate", cam, "--out", out, "--method", "pcp", "--option", "xi=1").fails(2))
        .contains("xi", "lambda");
    assertThat(Cli.run("separate", cam, "--out", out, "--sensitivity", 0).fails(2))
        .contains("sensitivity");
    assertThat(Cli.run("separate", cam, "--out", out, "--roi", "1,2").fails(2)).contains("X,Y,W,H");
    assertThat(Cli.run("separate", cam, "--out", out, "--write", "none,masks").fails(2))
        .contains("none alone");
    assertThat(Cli.run("separate", cam, "--out", out, "--fps", 0).fails(2)).contains("above 0");
    assertThat(out).doesNotExist();
  }

  private Path labelled(int frames) throws IOException {
    images("street/input", SCENE, 0, frames);
    Path truth = Files.createDirectories(folder.resolve("street/groundtruth"));
    for (int t = 0; t < frames; t++) {
      Files.write(truth.resolve("gt00" + t + ".png"), MaskPng.encode(SCENE.mask(t), 160, 120));
    }
    return truth.getParent();
  }

  private Path images(String name, RenderedScene scene, int from, int to) throws IOException {
    Path images = Files.createDirectories(folder.resolve(name));
    for (int t = from; t < to; t++) {
      Files.write(images.resolve("in" + t + ".png"), Media.png(scene, t));
    }
    return images;
  }

  private LabelImage mask(String path) throws IOException {
    return LabelImage.decode(Files.readAllBytes(out.resolve(path)));
  }

  private JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(out.resolve("summary.json").toFile());
  }
}
