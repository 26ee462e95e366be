package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferByte;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.video.VideoWriter;
import sparkrpca.events.tracks.Grid;

/** From drawn footage to events, at the defaults. */
class FootageEventsTest {
  private static final int WIDTH = 240;
  private static final int HEIGHT = 136;
  private static final int RATE = 10;

  /** The segments that each digit lights, clockwise from the top and then the middle. */
  private static final int[] DIGITS = {63, 6, 91, 79, 102, 109, 125, 7, 127, 111};

  private static final int[][] SEGMENTS = {
    {0, 0, 6, 2}, {4, 0, 2, 6}, {4, 5, 2, 6}, {0, 9, 6, 2}, {0, 5, 2, 6}, {0, 0, 2, 6}, {0, 5, 6, 1}
  };

  @TempDir static Path folder;

  @BeforeAll
  static void separate() throws IOException {
    Random drops = new Random(3);
    video("in/clock.mp4", 0, 250, (g, t) -> walk(digits(g, 2, 595 + t / 5), t, 150, 180));
    video("in/rain.mp4", 0, 150, (g, t) -> walk(rain(g, drops), t, 60, 100));
    for (int file = 0; file < 3; file++) {
      video(
          "in/door/cam1_20250314_0217" + file + "0.mp4",
          100 * file,
          100 * file + 100,
          (g, t) -> walk(g, Math.min(t, 80) + Math.max(0, t - 220), 50, 110));
    }
    for (int photo = 0; photo < 24; photo++) {
      Image image =
          draw(
              photo,
              (g, t) -> {
                digits(g, HEIGHT - 14, 3917 * (t + 7));
                g.setColor(new Color(0x40281c));
                g.fillOval(t == 13 ? 100 : -100, 80, 22, 13);
              });
      Cameras.write(
          folder.resolve("in/trail/IMG_" + photo + ".JPG"), ImageEncoder.jpeg(image.toFrame()));
    }
    Cli.run("separate", folder.resolve("in"), "--out", folder.resolve("out"), "--write", "none")
        .succeeds();
  }

  @Test
  void aClockAndRainNeitherMakeAnEventNorLengthenOne() throws IOException {
    assertThat(events("out", "clock")).containsExactly("activity 150-179");
    assertThat(events("out", "rain")).containsExactly("activity 60-99");
  }

  @Test
  void anAnimalInOnePhotographIsAnEventAndTheInfoStripIsNone() throws IOException {
    assertThat(events("out", "trail")).containsExactly("activity 13-13");
    assertThat(folder.resolve("out/trail/thumbnails/000013.jpg")).exists();
  }

  @Test
  void thePageShowsTheClockAndTheStripAsIgnored() throws IOException {
    String page = Files.readString(folder.resolve("out/report.html"));
    JsonNode streams =
        new ObjectMapper()
            .readTree(StringUtils.substringBetween(page, "id=\"data\">", "</script>"))
            .get("streams");
    assertThat(ignoredRows(streams, "clock")).isNotEmpty().allMatch(row -> row < 4);
    assertThat(ignoredRows(streams, "trail")).isNotEmpty().allMatch(row -> row >= Grid.ROWS - 4);
  }

  @Test
  void someoneWhoStandsThroughAWholeFileIsOneEventWithALineInEachFile() throws IOException {
    List<Row> lines =
        SharedSpark.session()
            .read()
            .option("header", true)
            .csv(folder + "/out/events.csv")
            .where("stream like '%cam1%'")
            .selectExpr("concat_ws(' ', kind, event, first_frame, last_frame, start, file_time)")
            .collectAsList();
    assertThat(lines)
        .map(row -> row.getString(0))
        .containsExactly(
            "activity 1 50 99 2025-03-14T02:17:05.000 5",
            "activity 1 0 99 2025-03-14T02:17:10.000 0",
            "activity 1 0 49 2025-03-14T02:17:20.000 0");
  }

  @Test
  void theTracksTableFollowsTheWalker() {
    List<Row> rows =
        SharedSpark.session()
            .read()
            .parquet(folder + "/out/tracks")
            .where("stream = 'clock'")
            .selectExpr("frame", "time", "x + width / 2", "event", "track")
            .orderBy("frame")
            .collectAsList();
    assertThat(rows).hasSize(30);
    for (Row row : rows) {
      assertThat(row.getDouble(1)).isCloseTo((double) row.getLong(0) / RATE, within(1e-9));
      assertThat(row.getDouble(2) - walkerAt((int) row.getLong(0), 150, 180)).isBetween(-3.0, 3.0);
      assertThat(List.of(row.getLong(3), row.getLong(4))).containsExactly(1L, 1L);
    }
  }

  private static List<Integer> ignoredRows(JsonNode streams, String name) {
    List<Integer> rows = new ArrayList<>();
    for (JsonNode stream : streams) {
      if (stream.get("name").asText().equals(name)) {
        stream.at("/details/ignored").forEach(cell -> rows.add(cell.asInt() / Grid.COLUMNS));
      }
    }
    return rows;
  }

  private static List<String> events(String out, String stream) throws IOException {
    return Files.readAllLines(folder.resolve(out).resolve("events.csv")).stream()
        .filter(line -> line.startsWith(stream + ","))
        .map(line -> line.replaceAll("[^,]*,(\\w+),(\\d+),(\\d+),.*", "$1 $2-$3"))
        .toList();
  }

  private static int walkerAt(int frame, int from, int to) {
    return 24 + 190 * (frame - from) / (to - from);
  }

  private static void walk(Graphics2D g, int frame, int from, int to) {
    if (frame >= from && frame < to) {
      g.setColor(new Color(0x1e232d));
      g.fillOval(walkerAt(frame, from, to) - 7, 60, 14, 40);
    }
  }

  private static Graphics2D rain(Graphics2D g, Random random) {
    g.setColor(new Color(0xe0e0e0));
    for (int streak = 0; streak < 5; streak++) {
      int x = random.nextInt(WIDTH);
      int y = random.nextInt(HEIGHT);
      g.drawLine(x, y, x + 2, y + 8 + random.nextInt(14));
    }
    return g;
  }

  /** Six white digits on a black strip. */
  private static Graphics2D digits(Graphics2D g, int top, int value) {
    g.setColor(Color.BLACK);
    g.fillRect(0, top - 2, WIDTH, 16);
    g.setColor(Color.WHITE);
    for (int place = 0, rest = value; place < 6; place++, rest /= 10) {
      for (int segment = 0; segment < SEGMENTS.length; segment++) {
        int[] bar = SEGMENTS[segment];
        if ((DIGITS[rest % 10] >> segment & 1) == 1) {
          g.fillRect(60 - 9 * place + bar[0], top + bar[1], bar[2], bar[3]);
        }
      }
    }
    return g;
  }

  private static void video(String name, int from, int to, ObjIntConsumer<Graphics2D> things)
      throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    try (VideoWriter video = new VideoWriter(file, WIDTH, HEIGHT, 22)) {
      for (int frame = from; frame < to; frame++) {
        video.write(draw(frame, things), (double) (frame - from) / RATE);
      }
      video.finish();
    }
  }

  /** A yard of grey blocks, with these things in it and grain over all. */
  private static Image draw(int frame, ObjIntConsumer<Graphics2D> things) {
    BufferedImage picture = new BufferedImage(WIDTH, HEIGHT, BufferedImage.TYPE_3BYTE_BGR);
    Graphics2D g = picture.createGraphics();
    Random yard = new Random(1);
    for (int y = 0; y < HEIGHT; y += 8) {
      for (int x = 0; x < WIDTH; x += 8) {
        int level = 100 + yard.nextInt(50);
        g.setColor(new Color(level, level + yard.nextInt(10), level));
        g.fillRect(x, y, 8, 8);
      }
    }
    things.accept(g, frame);
    g.dispose();
    byte[] bgr = ((DataBufferByte) picture.getRaster().getDataBuffer()).getData();
    Random grain = new Random(frame);
    for (int at = 0; at < bgr.length; at++) {
      bgr[at] = (byte) Math.max(0, Math.min(255, (bgr[at] & 0xff) + grain.nextInt(7) - 3));
    }
    return new Image(WIDTH, HEIGHT, 3, false, false, bgr);
  }
}
