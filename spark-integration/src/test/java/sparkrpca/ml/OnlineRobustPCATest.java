package sparkrpca.ml;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sparkrpca.ml.Metrics.range;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.Metadata;
import org.apache.spark.sql.types.MetadataBuilder;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.datasets.DriftingMetrics;
import sparkrpca.methods.Trackers;

class OnlineRobustPCATest {
  @Test
  void shuffledRowsOfSeveralKeysGetWhatOneTrackerForEachGives() {
    List<String> lines = new ArrayList<>(Metrics.json("a", range(0, 120)));
    lines.addAll(Metrics.json("b", range(30, 130)));
    Collections.shuffle(lines, new Random(1));
    OnlineRobustPCA stage = new OnlineRobustPCA().setKeyCol("host");

    for (int partitions : new int[] {1, 7}) {
      Dataset<Row> input = table(lines).repartition(partitions);
      Dataset<Row> output = stage.transform(input);
      List<Row> rows = output.collectAsList();

      assertThat(output.schema().sameType(stage.transformSchema(input.schema()))).isTrue();
      assertThat(Metrics.actual("a", rows)).isEqualTo(Metrics.expected("a", range(0, 120)));
      assertThat(Metrics.actual("b", rows)).isEqualTo(Metrics.expected("b", range(30, 130)));
    }
  }

  @Test
  void timestampsDatesAndFractionsOrderRowsToo() {
    Dataset<Row> input = table(Metrics.json("a", 3, 0, 2, 1));
    for (String time :
        List.of(
            "timestamp_millis(time)",
            "cast(timestamp_millis(time) as timestamp_ntz)",
            "date_add(date'2020-01-01', cast(time as int))",
            "time / 25",
            "cast(time / 25 as decimal(9, 2))")) {
      Dataset<Row> output =
          new OnlineRobustPCA()
              .setSequenceCol("a.t")
              .transform(input.withColumn("a.t", expr(time)));
      assertThat(Metrics.actual("a", output.collectAsList()))
          .isEqualTo(Metrics.expected("a", range(0, 4)));
    }
  }

  @Test
  void aBatchNamesTheRowsThatItCannotAnswer() {
    List<String> lines = new ArrayList<>(Metrics.json("a", 0, 1, 1));
    lines.add("{\"host\":\"a\",\"time\":2,\"features\":[1,2,\"Infinity\",4,5,6]}");
    lines.add("{\"host\":\"a\",\"time\":3,\"features\":[1,2]}");
    lines.add("{\"host\":\"a\",\"time\":4}");
    lines.add("{\"host\":\"a\",\"features\":[1,2,3,4,5,6]}");
    OnlineRobustPCA stage = new OnlineRobustPCA().setKeyCol("host").setProblemCol("problem");

    assertThatThrownBy(() -> stage.transform(table(lines.subList(0, 3))).collect())
        .rootCause()
        .isInstanceOf(InputException.class)
        .hasMessageContaining("row 1 of a came more than once");
    assertThatThrownBy(() -> stage.transform(table(lines.subList(0, 3))).where("score > 6").count())
        .rootCause()
        .hasMessageContaining("row 1 of a came more than once");
    Dataset<Row> kept = stage.setHandleInvalid("keep").transform(table(lines));
    assertThat(
            kept.where(col("score").isNull())
                .select("problem")
                .as(Encoders.STRING())
                .collectAsList())
        .containsExactly(
            "a row of a has a null or out-of-range sequence number",
            "row 1 of a came more than once",
            "row 2 of a: a row has Infinity at index 2; give NaN for a value that is missing",
            "row 3 of a: a row has 2 values where its model has 6",
            "row 4 of a: its features are null");
  }

  @Test
  void savedAndLoadedWithABatchModelToStartFromItFindsSpikesInItsFirstRows(@TempDir Path folder)
      throws IOException {
    String model = folder.resolve("model").toString();
    new RobustPCA().setStandardize(true).fit(table(Metrics.json("a", range(0, 340)))).save(model);
    new OnlineRobustPCA()
        .setInitialModelPath(model)
        .setMethodOptions("forgetting = 0.995")
        .setLowRankCol("")
        .save(folder.resolve("stage").toString());
    OnlineRobustPCA stage =
        OnlineRobustPCA.load(folder.resolve("stage").toString()).copy(ParamMap.empty());

    List<Row> rows = stage.transform(table(Metrics.json("a", range(340, 400)))).collectAsList();

    assertThat(stage.getMethodOptions()).containsExactly("forgetting = 0.995");
    assertThat(rows).allMatch(row -> row.<Boolean>getAs("warm"));
    List<DriftingMetrics.Row> truth = Metrics.of("a").subList(340, 400);
    int planted = 0;
    for (int t = 0; t < 60; t++) {
      for (int i = 0; i < Metrics.COLUMNS; i++) {
        double spike = truth.get(t).spikes()[i];
        planted += spike == 0 ? 0 : 1;
        if (spike != 0) {
          assertThat(rows.get(t).<Vector>getAs("sparse").apply(i) / spike).isBetween(0.5, 1.5);
        }
      }
    }
    assertThat(planted).isPositive();
  }

  @Test
  void noRowStopsAnyMethodOnceInvalidOnesAreKept() {
    List<Row> rows = new ArrayList<>();
    Random random = new Random(2);
    for (long t = 0; t < 150; t++) {
      rows.add(RowFactory.create("empty", t, Vectors.zeros(0)));
      rows.add(RowFactory.create("vast", t, Vectors.sparse(1 << 30, new int[0], new double[0])));
      rows.add(RowFactory.create("single", t, Vectors.dense(random.nextGaussian())));
      rows.add(RowFactory.create("zero", t, Vectors.zeros(3).toSparse()));
      rows.add(RowFactory.create(null, t, Vectors.dense(Double.NaN, Double.NaN)));
    }
    StructType schema =
        StructType.fromDDL("host string, time long").add("features", SQLDataTypes.VectorType());
    Dataset<Row> input = SharedSpark.session().createDataFrame(rows, schema);

    for (String method : Trackers.names()) {
      OnlineRobustPCA stage =
          new OnlineRobustPCA().setKeyCol("host").setHandleInvalid("keep").setMethod(method);
      for (Row row : stage.setMaxRank(5).transform(input).collectAsList()) {
        if ("empty".equals(row.get(0)) || "vast".equals(row.get(0))) {
          assertThat(row.<Double>getAs("score")).as(method).isNull();
        } else {
          assertThat(row.<Double>getAs("score")).as("%s on %s", method, row).isFinite();
        }
      }
    }
  }

  @Test
  void columnsOfAnyNameAndTypePassThroughAndAnEmptyInputGivesNoRows() {
    Metadata note = new MetadataBuilder().putString("note", "kept").build();
    Dataset<Row> input =
        table(Metrics.json("a", 2, 0, 1))
            .selectExpr(
                "named_struct('rack', 1, 'host', host) as `the.key`",
                "time as `t``s`",
                "features as row",
                "map('a', 1.5) as answer",
                "null as key",
                "interval 3 days as `a b`",
                "parse_json('[1]') as verdict",
                "timestamp_ntz'2024-03-31 02:30:00' as number")
            .withMetadata("answer", note);
    OnlineRobustPCA stage =
        new OnlineRobustPCA()
            .setKeyCol("the.key")
            .setSequenceCol("t`s")
            .setInputCol("row")
            .setScoreCol("s.`c`")
            .setProblemCol("why.not");

    Dataset<Row> output = stage.transform(input);

    assertThat(output.columns()).isEqualTo(stage.transformSchema(input.schema()).fieldNames());
    assertThat(output.schema().apply("answer").metadata()).isEqualTo(note);
    List<String> given = input.orderBy("`t``s`").toJSON().collectAsList();
    assertThat(output.toJSON().collectAsList())
        .zipSatisfy(given, (out, in) -> assertThat(out).startsWith(in.replaceFirst("}$", ",")));
    assertThat(stage.transform(input.limit(0)).collectAsList()).isEmpty();
  }

  @Test
  void wrongColumnsAndOptionsAreRefusedBeforeAnyWork() {
    StructType schema = StructType.fromDDL(Metrics.SCHEMA);
    assertThatThrownBy(() -> new OnlineRobustPCA().setSequenceCol("host").transformSchema(schema))
        .hasMessageContaining("must hold numbers, timestamps or dates");
    assertThatThrownBy(() -> new OnlineRobustPCA().setKeyCol("rack").transformSchema(schema))
        .hasMessageContaining("no column 'rack'");
    assertThatThrownBy(() -> new OnlineRobustPCA().setScoreCol("host").transformSchema(schema))
        .hasMessageContaining("already a column 'host'");
    assertThatThrownBy(() -> new OnlineRobustPCA().setMethodOptions("x=1").transformSchema(schema))
        .hasMessageContaining("has no option 'x'");
    assertThatThrownBy(() -> new OnlineRobustPCA().setKeyCol(null)).hasMessageContaining("keyCol");
    assertThatThrownBy(() -> new CompressiveSampler().setOutputCol(""))
        .hasMessageContaining("outputCol");
  }

  private static Dataset<Row> table(List<String> lines) {
    return SharedSpark.session()
        .read()
        .schema(Metrics.SCHEMA)
        .json(SharedSpark.session().createDataset(lines, Encoders.STRING()));
  }
}
