package sparkrpca.frames;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Cameras;
import sparkrpca.Media;
import sparkrpca.MeteredFileSystem;
import sparkrpca.QuotaFileSystem;
import sparkrpca.SharedSpark;
import sparkrpca.datasets.RenderedScene;

class FramesSourceTest {
  @TempDir Path folder;

  @Test
  void aVideoOnAHadoopFileSystemGivesARowForEachFrame() throws Exception {
    Media.copy("h264.mp4", folder);
    List<Row> rows =
        frames()
            .option("fs.quota.impl", QuotaFileSystem.class.getName())
            .option("fs.quota.impl.disable.cache", true)
            .load("quota:" + folder)
            .collectAsList();
    assertThat(rows).hasSize(120);
    Row row = rows.get(50);
    assertThat(row.schema().fieldNames())
        .containsExactly("stream", "frame", "time", "source", "image");
    assertThat(List.of(row.get(0), row.get(1), row.get(2))).containsExactly("h264", 50L, 2.0);
    assertThat(Media.shownNumber(ImageStruct.fromRow(row.getStruct(4)))).isEqualTo(50);
  }

  @Test
  void imagesEqualThoseOfSparksOwnImageSource() throws Exception {
    Files.write(folder.resolve("1.png"), Media.png(new RenderedScene(33, 21, 1), 50));
    String[] fields = {
      "image.height", "image.width", "image.nChannels", "image.mode", "image.data"
    };
    assertThat(frames().load(folder.toString()).selectExpr(fields).first())
        .isEqualTo(
            SharedSpark.session()
                .read()
                .format("image")
                .load(folder.toString())
                .selectExpr(fields)
                .first());
  }

  @Test
  void datedImagesAreNumberedInOrderOfTime() throws Exception {
    List<String> names = List.of("2025-03-09 at 12.59.00 PM.png", "2025-03-09 at 1.00.00 PM.png");
    byte[] png = Media.png(new RenderedScene(8, 6, 1), 0);
    for (String name : names) {
      Cameras.write(folder.resolve("a/" + name), png);
    }
    Cameras.write(folder.resolve("b/1.png"), png);
    var rows = frames().load(folder.toString()).select("frame", "source");
    for (var query : List.of(rows.where("stream = 'a'"), rows.limit(2))) {
      assertThat(query.collectAsList())
          .containsExactly(
              RowFactory.create(0L, folder + "/a/" + names.get(0)),
              RowFactory.create(1L, folder + "/a/" + names.get(1)));
    }
  }

  @Test
  void aLongFolderIsSplitAndItsBadFramesKeepTheirNumbers() throws Exception {
    byte[] png = Media.png(new RenderedScene(8, 6, 1), 0);
    for (int i = 0; i < 1100; i++) {
      Files.write(folder.resolve(i + ".png"), i == 1001 ? new byte[0] : png);
    }
    var table =
        frames().option("fps", 10).load(folder.toString()).select("frame", "time", "image.width");
    assertThat(table.rdd().getNumPartitions()).isEqualTo(2);
    assertThat(table.collectAsList()).hasSize(1099).contains(RowFactory.create(1002L, 100.2, 8));
    assertThat(table.where("frame in (3, 1050) or time = 9").rdd().getNumPartitions()).isEqualTo(2);
    assertThat(table.select("frame").rdd().getNumPartitions()).as("nothing is read").isOne();
    assertThat(table.where("frame > 999").rdd().getNumPartitions()).isOne();
    assertThatThrownBy(() -> frames().option("strict", true).load(folder.toString()).count())
        .hasStackTraceContaining("1001.png is empty");
  }

  @Test
  void aQueryReadsOnlyWhatItsFiltersLimitAndColumnsNeed() throws Exception {
    Cameras.writeImages(folder.resolve("a"), 0, 40);
    Cameras.writeVideo(folder.resolve("b.mp4"), 0, 30);
    Files.write(folder.resolve("c.mp4"), new byte[] {1});
    MeteredFileSystem.register(SharedSpark.context().hadoopConfiguration());
    String path = MeteredFileSystem.address(folder);
    Dataset<Row> strict = frames().option("strict", true).load(path);
    assertThat(strict.where("stream = 'b' and frame < 3").count())
        .as("c is not opened")
        .isEqualTo(3);
    assertThat(strict.takeAsList(45)).as("nor under a limit").hasSize(45);
    assertThatThrownBy(() -> strict.takeAsList(75)).hasStackTraceContaining("c.mp4");

    Dataset<Row> images = frames().load(path).where("stream = 'a'");
    assertThat(images.count()).isEqualTo(40);
    long before = MeteredFileSystem.bytesRead();
    assertThat(images.select("frame", "source").collectAsList()).hasSize(40);
    assertThat(images.where("frame = 25").collectAsList()).hasSize(1);
    assertThat(MeteredFileSystem.bytesRead() - before)
        .isEqualTo(Files.size(folder.resolve("a/frame25.jpg")));
  }

  @Test
  void filtersAndTimesWithoutDecodingAgreeWithAFullRead() throws Exception {
    for (String name :
        List.of(
            "h264.mp4",
            "h264.h264",
            "h264.avi",
            "h264.ts",
            "variable-rate.mkv",
            "trimmed.mp4",
            "mpeg2.mpg",
            "clock-wraps.ts",
            "five.tiff")) {
      Media.copy(name, folder);
    }
    Dataset<Row> frames = frames().option("fps", 10).load(folder.toString());
    Dataset<Row> decoded =
        frames.select("stream", "frame", "time", "image.width").localCheckpoint().drop("width");
    for (String filter :
        List.of(
            "true",
            "time between 2 and 2.2 or frame in (0, 26, 119, 500) or time = 0.3",
            "not stream like 'h264%' and (time > 3.96 or frame <= 1) and frame != 0")) {
      assertThat(frames.drop("source", "image").where(filter).collectAsList())
          .as(filter)
          .isNotEmpty()
          .isEqualTo(decoded.where(filter).collectAsList());
    }
  }

  @Test
  void anUnknownOptionIsNamed() {
    var options =
        new CaseInsensitiveStringMap(
            Map.of("strat", "5", "FPS", "1", "fs.s3a.endpoint", "", "path", ""));
    assertThat(FramesOptions.unknown(options, FramesOptions.NAMES))
        .hasValueSatisfying(text -> assertThat(text).startsWith("there is no option 'strat';"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tiff", "gif", "png"})
  void aStackOrAnAnimationBesideStillsIsAStreamOfItsOwn(String format) throws Exception {
    Path cam = Files.createDirectory(folder.resolve("cam"));
    Media.copy("five." + format, cam);
    Files.copy(Media.copy("stripes-still.gif", cam), cam.resolve("a.gif"));
    assertThat(
            frames().load(cam.toString()).select("stream", "frame", "image.data").collectAsList())
        .extracting(row -> row.get(0) + " " + row.get(1) + " " + (row.<byte[]>getAs(2)[0] & 0xff))
        .containsExactlyInAnyOrder(
            "cam 0 0",
            "cam 1 0",
            "five 0 0",
            "five 1 50",
            "five 2 100",
            "five 3 150",
            "five 4 200");
  }

  @Test
  void aStructWhoseFieldsDisagreeIsRefusedByName() {
    assertThatThrownBy(
            () -> ImageStruct.fromRow(RowFactory.create("a.png", 2, 2, 3, 16, new byte[11])))
        .hasMessageContaining("a.png has 11 bytes");
    assertThatThrownBy(
            () -> ImageStruct.fromRow(RowFactory.create("a.png", 1, 1, 1, 5, new byte[4])))
        .hasMessageContaining("mode 5");
  }

  private static DataFrameReader frames() {
    return SharedSpark.session().read().format("frames");
  }
}
