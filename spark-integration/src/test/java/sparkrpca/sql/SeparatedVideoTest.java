package sparkrpca.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.MeteredFileSystem;
import sparkrpca.SharedSpark;
import sparkrpca.cli.Cli;
import sparkrpca.codec.Image;
import sparkrpca.codec.video.VideoWriter;

/**
 * A recorder's two files of 1,300 frames, which are two stretches. A square crosses in frames 200
 * to 279 of the recording, and again in 1,260 to 1,339, through the cut.
 */
class SeparatedVideoTest {
  private static final int WIDTH = 64;
  private static final int HEIGHT = 48;
  private static final int FILE_FRAMES = 1300;

  private static final String SECOND = "2025-03-14_12-00-52";

  @TempDir static Path folder;
  private static SparkSession spark;
  private static String footage;
  private static SeparatedVideo video;

  @BeforeAll
  static void runTheCommand() throws IOException {
    spark = SharedSpark.session();
    Path door = Files.createDirectory(folder.resolve("door"));
    write(door.resolve("2025-03-14_12-00-00.mp4"), 0, FILE_FRAMES, 0);
    write(door.resolve(SECOND + ".mp4"), FILE_FRAMES, FILE_FRAMES, 0);
    Cli.run("separate", door, "--out", folder.resolve("out")).succeeds();
    MeteredFileSystem.register(spark.sparkContext().hadoopConfiguration());
    footage = MeteredFileSystem.address(door);
    video = SeparatedVideo.of(spark, footage);
  }

  @Test
  void framesAndMasksEqualTheCommands() {
    Dataset<Row> table = spark.read().parquet(folder + "/out/frames");
    assertThat(sorted(video.frames().selectExpr(table.columns())))
        .hasSize(2 * FILE_FRAMES)
        .isEqualTo(sorted(table));

    Dataset<Row> some =
        video.frames().where("stream = '" + SECOND + "' and (frame in (0, 20) or time = 1.2)");
    some.write().format("frames").option("column", "mask").save(folder + "/masks");
    assertThat(folder.resolve("masks/" + SECOND).toFile().list())
        .containsExactlyInAnyOrder("000000.png", "000020.png", "000030.png")
        .allSatisfy(
            name ->
                assertThat(folder.resolve("masks/" + SECOND + "/" + name))
                    .hasSameBinaryContentAs(folder.resolve("out/" + SECOND + "/masks/" + name)));
    assertThat(some.rdd().getNumPartitions()).as("tasks, of two stretches").isOne();
    assertThat(some.rdd().toDebugString()).doesNotContain("Shuffle");

    Row row = some.where("frame = 20").first();
    assertThat(row.<LocalDateTime>getAs("clock")).isEqualTo("2025-03-14T12:00:52.800");
    int inSquare = 22 * WIDTH + 43;
    assertThat(pixels(row, "mask")[inSquare] & 0xff).isEqualTo(255);
    assertThat(pixels(row, "image")[3 * inSquare] & 0xff).isGreaterThan(220);
    assertThat(pixels(row, "background")[3 * inSquare] & 0xff).isLessThan(140);
  }

  @Test
  void eventsAndTracksEqualTheCommandsAndShareOneSeparation() {
    Dataset<Row> events = video.events().drop("peak_frame", "file");
    Dataset<Row> csv = spark.read().option("header", true).csv(folder + "/out/events.csv");
    String[] cast =
        Arrays.stream(events.schema().fields())
            .map(field -> "cast(`%s` as %s)".formatted(field.name(), field.dataType().sql()))
            .toArray(String[]::new);
    assertThat(sorted(events)).hasSize(3).isEqualTo(sorted(csv.selectExpr(cast)));

    long before = MeteredFileSystem.bytesRead();
    assertThat(sorted(video.tracks()))
        .hasSizeGreaterThan(140)
        .isEqualTo(sorted(spark.read().parquet(folder + "/out/tracks")));
    assertThat(MeteredFileSystem.bytesRead()).isEqualTo(before);
  }

  @Test
  void aQuickReadFindsTheEventThoughKeyFramesStandInForQuietFrames() {
    Path file = folder.resolve("flickering.mp4");
    write(file, 0, 800, 4);
    SeparatedVideo quick = SeparatedVideo.of(spark, file.toString(), Map.of("quick", "true"));
    assertThat(sorted(quick.events().select("kind", "first_frame", "last_frame")))
        .containsExactly("[activity,200,279]");
    assertThat(quietBackgrounds(quick)).isOne();
    assertThat(quietBackgrounds(SeparatedVideo.of(spark, file.toString()))).isGreaterThan(1);
    assertThatThrownBy(
            () ->
                SeparatedVideo.of(spark, footage, Map.of("quick", "true", "causal", "true"))
                    .events())
        .hasMessageContaining("cannot go with causal");
  }

  @Test
  void aRangeOfJoinedFilesIsCountedAndSearchedWithoutSeparating() {
    Dataset<Row> frames =
        SeparatedVideo.of(spark, footage, Map.of("joinFiles", "true", "start", "50", "end", "56"))
            .frames();
    assertThat(frames.count()).isEqualTo(150);
    assertThat(frames.where("source like '%52.mp4'").select("stream", "clock").first())
        .isEqualTo(RowFactory.create("door", LocalDateTime.parse("2025-03-14T12:00:52")));
  }

  @Test
  void theLatestFilesAreReadAndTheirDamageIsRefusedWhenStrict() throws IOException {
    Path images = folder.resolve("images");
    Cameras.writeImages(images, 0, 12);
    Dataset<Row> masks = SeparatedVideo.of(spark, images.toString()).frames().select("mask");
    assertThat(masks.collectAsList()).hasSize(12);
    Files.write(images.resolve("frame5.jpg"), new byte[0]);
    assertThat(masks.select("*").collectAsList()).hasSize(11);
    assertThatThrownBy(
            () ->
                SeparatedVideo.of(spark, images.toString(), Map.of("strict", "true"))
                    .frames()
                    .first())
        .hasStackTraceContaining("frame5.jpg is empty");
  }

  @Test
  void aWrongOptionIsNamedBeforeAnythingIsRead() {
    Map.of(
            "strat",
            "no option 'strat'",
            "start",
            "start is 'x'",
            "holdFrames",
            "holdFrames is 'x'",
            "quick",
            "quick is 'x'",
            "method",
            "online-irls")
        .forEach(
            (name, message) ->
                assertThatThrownBy(
                        () -> SeparatedVideo.of(spark, "absent", Map.of(name, "x")).events())
                    .isInstanceOf(IllegalArgumentException.class)
                    .hasMessageContaining(message));
  }

  /** How many different backgrounds there are between two key frames, long after the event. */
  private static long quietBackgrounds(SeparatedVideo of) {
    return of
        .frames()
        .where("frame between 500 and 599")
        .selectExpr("md5(background.data)")
        .collectAsList()
        .stream()
        .distinct()
        .count();
  }

  private static List<String> sorted(Dataset<Row> rows) {
    return rows.collectAsList().stream().map(Row::toString).sorted().toList();
  }

  private static byte[] pixels(Row row, String column) {
    return row.<Row>getAs(column).getAs("data");
  }

  /** The light goes up by {@code flicker} levels for ten frames in twenty. */
  private static void write(Path file, int first, int frames, int flicker) {
    byte[] scene = new byte[WIDTH * HEIGHT];
    Random random = new Random(1);
    for (int i = 0; i < scene.length; i++) {
      scene[i] = (byte) (60 + random.nextInt(60));
    }
    try (VideoWriter writer = new VideoWriter(file, WIDTH, HEIGHT, 20)) {
      for (int frame = first; frame < first + frames; frame++) {
        byte[] picture = new byte[scene.length];
        for (int i = 0; i < scene.length; i++) {
          picture[i] = (byte) (scene[i] + frame / 10 % 2 * flicker);
        }
        int step = frame - (frame < 1000 ? 200 : 1260);
        for (int y = 16; step >= 0 && step < 80 && y < 28; y++) {
          int left = y * WIDTH + 5 * step / 8;
          Arrays.fill(picture, left, left + 12, (byte) 240);
        }
        writer.write(new Image(WIDTH, HEIGHT, 1, false, false, picture), (frame - first) / 25.0);
      }
      writer.finish();
    }
  }
}
