package sparkrpca.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import sparkrpca.SharedSpark;
import sparkrpca.codec.Image;
import sparkrpca.frames.ImageStruct;
import sparkrpca.vision.Separator;
import sparkrpca.vision.SeparatorSettings;

class FrameVectorizerTest {
  private static final Image GREY =
      new Image(3, 2, 1, false, false, new byte[] {0, 90, (byte) 255, 30, (byte) 128, 127});

  @Test
  void greyPixelsComeRowAfterRowAsUnsignedValues() {
    assertThat(vector(new FrameVectorizer())).containsExactly(0, 90, 255, 30, 128, 127);
  }

  @Test
  void aResizedValueIsTheMeanOfWhatItCoversAndOneSideFollowsTheOther() {
    assertThat(vector(new FrameVectorizer().setHeight(1).setMode("colour")))
        .hasSize(6)
        .startsWith((30.0 + (30 + 64) / 1.5) / 2)
        .endsWith(128, 128, 128, 128);
  }

  @Test
  void separatorModeGivesWhatTheSeparatorsTrackerSees() {
    float[] sample = Separator.sample(GREY.toFrame(), SeparatorSettings.DEFAULTS);
    assertThat(vector(new FrameVectorizer().setMode("separator")))
        .containsExactly(IntStream.range(0, sample.length).mapToDouble(i -> sample[i]).toArray());
    assertThatThrownBy(() -> vector(new FrameVectorizer().setMode("separator").setWidth(8)))
        .hasMessageContaining("workingSize");
  }

  private static double[] vector(FrameVectorizer vectorizer) {
    Dataset<Row> images =
        SharedSpark.session()
            .createDataFrame(
                List.of(RowFactory.create(ImageStruct.toRow("a", GREY))),
                new StructType().add("image", ImageStruct.TYPE));
    return Matrices.collect(vectorizer.transform(images), "features")[0];
  }
}
