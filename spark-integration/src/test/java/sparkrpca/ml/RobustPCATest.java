package sparkrpca.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.datasets.PlantedMatrix;

class RobustPCATest {
  private static final PlantedMatrix PLANTED = new PlantedMatrix(400, 30, 3, 0.05, 10, 0.05, 1);
  private static final SparkSession SPARK = SharedSpark.session();

  private static Dataset<Row> seen;
  private static RobustPCAModel model;

  @BeforeAll
  static void fitTheFirstHalf() {
    seen = Matrices.frame(Arrays.copyOf(PLANTED.observed(), 200), 2);
    model = new RobustPCA().fit(seen);
  }

  @Test
  void aModelHasThePlantedRankAndSplitsUnseenRows() {
    assertThat(model.rank()).isEqualTo(3);
    assertThat(model.basis().numRows()).isEqualTo(30);
    assertThat(model.basis().transpose().multiply(model.basis()).toArray())
        .containsExactly(new double[] {1, 0, 0, 0, 1, 0, 0, 0, 1}, within(1e-9));
    assertThat(model.noise()).isCloseTo(0.05, within(0.01));
    assertThat(model.summary().converged()).isTrue();

    Dataset<Row> split = model.transform(Matrices.frame(PLANTED.observed(), 2));
    assertThat(split.schema()).isEqualTo(model.transformSchema(Matrices.SCHEMA));
    assertThat(PLANTED.relativeError(Matrices.collect(split, "lowRank"))).isLessThan(0.02);
    assertThat(PLANTED.supportF(Matrices.collect(split, "sparse"))).isGreaterThan(0.95);
  }

  @Test
  void sparseVectorsAndArraysWithNullsAreSamplesToo() {
    double[] row = PLANTED.row(300).lowRank();
    Float[] gappy = Arrays.stream(row).mapToObj(value -> (float) value).toArray(Float[]::new);
    gappy[4] = null;
    StructType schema = Matrices.SCHEMA.add("a.b", DataTypes.createArrayType(DataTypes.FloatType));
    Dataset<Row> frame =
        SPARK.createDataFrame(
            List.of(
                RowFactory.create(Vectors.dense(row).toSparse(), gappy),
                RowFactory.create(null, null)),
            schema);
    for (String column : List.of("features", "a.b")) {
      RobustPCAModel reading = model.copy(ParamMap.empty()).setInputCol(column).setSparseCol("");
      List<Row> out = reading.transform(frame).collectAsList();
      assertThat(out.get(0).schema().fieldNames())
          .containsExactly("features", "a.b", "lowRank", "coefficients", "score");
      assertThat(out.get(0).<Vector>getAs("lowRank").toArray()).containsExactly(row, within(0.05));
      assertThat(out.get(1).isNullAt(2)).isTrue();
    }
  }

  @Test
  void aParamGridSetsTheFitsOwnParams() {
    RobustPCA estimator = new RobustPCA();
    ParamMap[] grid = new ParamGridBuilder().addGrid(estimator.maxRank(), new int[] {2}).build();
    RobustPCAModel bounded = estimator.fit(seen, grid[0]);
    assertThat(bounded.rank()).isEqualTo(2);
    assertThat(bounded.getMaxRank()).isEqualTo(2);
    assertThat(bounded.parent().uid()).isEqualTo(estimator.uid());
    assertThat(estimator.getMaxRank()).isZero();
  }

  @Test
  void wrongParamsAndSchemasAreRefusedBeforeAnyWork() {
    assertThatThrownBy(() -> new RobustPCA().setSolver("svd")).hasMessageContaining("solver");
    assertThatThrownBy(() -> new RobustPCA().setMaxRank(1001)).hasMessageContaining("maxRank");
    assertThatThrownBy(() -> new RobustPCA().setInputCol("x").fit(seen))
        .hasMessage("there is no column 'x'; the columns are features");
    assertThatThrownBy(() -> new RobustPCA().setInputCol("id").fit(SPARK.range(3)))
        .hasMessageContaining("'id' is bigint");
    assertThatThrownBy(() -> model.transform(model.transform(seen)))
        .hasMessageContaining("already a column 'lowRank'");
    assertThatThrownBy(() -> new RobustPCA().fit(seen.limit(0)))
        .hasMessage("there are no samples to fit");
  }

  @Test
  void aSavedPipelineFitsAndItsSavedModelSplitsAStreamAlike(@TempDir Path folder) throws Exception {
    RobustPCA estimator = new RobustPCA().setStandardize(true).setSeed(7).setLowRankCol("expected");
    new Pipeline().setStages(new PipelineStage[] {estimator}).save(folder + "/unfitted");
    PipelineModel fitted = Pipeline.load(folder + "/unfitted").fit(seen);
    fitted.save(folder + "/fitted");
    PipelineModel loaded = PipelineModel.load(folder + "/fitted");
    assertThat(((RobustPCAModel) loaded.stages()[0]).getSeed()).isEqualTo(7);

    seen.coalesce(1).write().parquet(folder + "/rows");
    loaded
        .transform(SPARK.readStream().schema(Matrices.SCHEMA).parquet(folder + "/rows"))
        .writeStream()
        .format("memory")
        .queryName("split_rows")
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
    assertThat(Matrices.collect(SPARK.table("split_rows"), "expected"))
        .isDeepEqualTo(Matrices.collect(fitted.transform(seen), "expected"));
  }

  @Test
  void aModelWhoseDataIsCutShortIsRefusedByName(@TempDir Path folder) throws Exception {
    model.save(folder + "/whole");
    model.save(folder + "/cut");
    SPARK
        .read()
        .parquet(folder + "/whole/data")
        .selectExpr("formatVersion", "part", "substring(bytes, 1, 500) as bytes")
        .write()
        .mode("overwrite")
        .parquet(folder + "/cut/data");
    assertThatThrownBy(() -> RobustPCAModel.load(folder + "/cut"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("cut/data");
  }
}
