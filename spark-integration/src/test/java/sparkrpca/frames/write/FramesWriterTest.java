package sparkrpca.frames.write;

import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.Rectangle;
import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import javax.imageio.ImageIO;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Media;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.frames.ImageStruct;

class FramesWriterTest {
  @TempDir Path folder;

  @Test
  void aPngHoldsEveryValueOfItsPicture() throws IOException {
    for (String name :
        List.of("stripes-rgb24.png", "stripes-gray16be.png", "stripes-rgb48be.png")) {
      Dataset<Row> given = read(Media.copy(name, folder));
      Path out = folder.resolve("from-" + name.replace('.', '-'));
      writer(given).save(out.toString());
      assertThat(read(out).select("image.mode", "image.data").first())
          .isEqualTo(given.select("image.mode", "image.data").first());
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4})
  void aJpegShowsItsPictureInGreyColourOrWithAlpha(int channels) throws IOException {
    byte[] colour = {40, 120, (byte) 200, 7};
    byte[] pixels = new byte[9 * 7 * channels];
    for (int i = 0; i < pixels.length; i++) {
      pixels[i] = colour[i % channels];
    }
    writer(rowOf(new Image(9, 7, channels, false, false, pixels)))
        .option("encoding", "jpg")
        .save(folder.toString());
    Raster written = ImageIO.read(folder.resolve("frames/000003.jpg").toFile()).getRaster();
    assertThat(written.getBounds()).isEqualTo(new Rectangle(9, 7));
    assertThat(written.getPixel(8, 6, (double[]) null))
        .containsExactly(
            channels == 1 ? new double[] {40} : new double[] {200, 120, 40}, within(3.0));
  }

  @Test
  void aJpegOf16BitsIsRefused() {
    Dataset<Row> deep = rowOf(new Image(1, 1, 1, true, false, new byte[2]));
    assertThatThrownBy(() -> writer(deep).option("encoding", "jpg").save(folder.toString()))
        .hasStackTraceContaining("frames/000003.jpg has 16 bits");
  }

  @Test
  void aVideoHasItsFramesInOrderHoweverTheRowsLie() throws IOException {
    Dataset<Row> frames = read(Media.copy("h264.mp4", folder));
    Dataset<Row> inRuns = frames.where("frame >= 50").union(frames.where("frame < 50"));
    for (Dataset<Row> rows : List.of(inRuns, frames.repartition(3))) {
      writer(rows).mode("overwrite").option("encoding", "mp4").save(folder + "/out");
      assertThat(folder.resolve("out").toFile().list()).containsExactly("h264.mp4");
      List<Row> written = read(folder.resolve("out")).collectAsList();
      assertThat(written)
          .extracting(row -> Media.shownNumber(ImageStruct.fromRow(row.getAs("image"))))
          .isEqualTo(LongStream.range(0, 120).boxed().toList());
      assertThat(written.get(100).<Double>getAs("time")).isEqualTo(4);
    }
    assertThatThrownBy(
            () -> writer(frames.union(frames)).option("encoding", "mp4").save(folder + "/twice"))
        .hasMessageContaining("frame 0 of h264 comes more than once");
  }

  @Test
  void whatWouldLoseFilesOrLeaveTheFolderIsRefused() throws IOException {
    Dataset<Row> frames = read(Media.copy("h264.mp4", folder)).limit(2);
    assertThatThrownBy(() -> writer(frames).save(folder.toString()))
        .hasMessageContaining("is not an empty folder");
    assertThatThrownBy(
            () -> writer(frames).mode("append").option("encoding", "mp4").save(folder.toString()))
        .hasMessageContaining("a video cannot be added to");
    assertThatThrownBy(() -> writer(frames.withColumn("stream", lit("../up"))).save(folder + "/a"))
        .hasStackTraceContaining("'../up' cannot name a file");
    assertThatThrownBy(() -> writer(frames.selectExpr("*", "image as mask")).save(folder + "/a"))
        .hasMessageContaining("set column to the one to write: image, mask");
    assertThatThrownBy(() -> writer(frames).option("colum", "image").save(folder + "/a"))
        .hasMessageContaining("no option 'colum'");
    assertThat(folder.toFile().list()).containsExactly("h264.mp4");
  }

  private static Dataset<Row> rowOf(Image image) {
    return SharedSpark.session()
        .createDataFrame(
            List.of(RowFactory.create(3L, ImageStruct.toRow("", image))),
            new StructType().add("frame", "long").add("image", ImageStruct.TYPE));
  }

  private static Dataset<Row> read(Path path) {
    return SharedSpark.session().read().format("frames").load(path.toString());
  }

  private static DataFrameWriter<Row> writer(Dataset<Row> rows) {
    return rows.write().format("frames");
  }
}
