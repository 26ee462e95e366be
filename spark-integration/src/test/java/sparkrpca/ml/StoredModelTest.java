package sparkrpca.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import sparkrpca.SharedSpark;
import sparkrpca.batch.Split;

/** Files of format version 1 must open for good. Their model is of rows (t, 2t + 5, 100 - 3t). */
class StoredModelTest {
  private static final Path STORED =
      Path.of(System.getProperty("project.root"), "spark-integration/src/test/resources/format-v1");

  /** Spark's readers take the active session, and would otherwise start one with no master. */
  @BeforeAll
  static void startSpark() {
    SharedSpark.session();
  }

  @Test
  void aStoredPipelineModelStillFindsABrokenRelation() {
    PipelineModel pipeline = PipelineModel.load(STORED + "/pipeline-model");
    assertThat(((FrameVectorizer) pipeline.stages()[0]).getWidth()).isEqualTo(3);
    RobustPCAModel model = (RobustPCAModel) pipeline.stages()[1];
    assertThat(model.rank()).isEqualTo(1);
    assertThat(model.getStandardize()).isTrue();
    Split split = model.local().split(new double[] {10, 45, 70});
    assertThat(split.sparse()).containsExactly(new double[] {0, 20, 0}, within(0.1));
  }

  /** The odd key's second value is 3t + 5. */
  @Test
  void aStoredKeyedModelStillKnowsEachKeysRelation() {
    RobustPCAModel model = RobustPCAModel.load(STORED + "/keyed-model");
    double[] row = {100, 205, -200};
    assertThat(model.forKey("even").local().split(row).sparse()).containsOnly(0);
    assertThat(model.forKey("odd").local().split(row).sparse())
        .containsExactly(new double[] {0, -100, 0}, within(0.5));
  }

  @Test
  void aStoredPipelineKeepsItsParams() {
    PipelineStage[] stages = Pipeline.load(STORED + "/pipeline").getStages();
    RobustPCA estimator = (RobustPCA) stages[0];
    assertThat(estimator.getSolver()).isEqualTo("irls");
    assertThat(estimator.getMaxRank()).isEqualTo(2);
    assertThat(((OnlineRobustPCA) stages[1]).getMethodOptions()).containsExactly("forgetting=0.9");
    assertThat(((ForegroundSeparator) stages[2]).getRegion()).containsExactly(1, 2, 30, 40);
    assertThat(((CompressiveSampler) stages[3]).getRate()).isEqualTo(0.25);
  }
}
