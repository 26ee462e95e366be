package sparkrpca.ml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.LogManager;
import org.apache.logging.log4j.core.Appender;
import org.apache.logging.log4j.core.Logger;
import org.apache.logging.log4j.core.appender.WriterAppender;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.ml.support.RejectedRows;

/** Named columns in mixed units, of three hosts whose cpu per request differs. */
class RobustPCAMetricsTest {
  private static final SparkSession SPARK = SharedSpark.session();
  private static final String[] METRICS = {"requests", "cpu.used", "latency", "errors"};
  private static final List<Long> FAULTS = List.of(300L, 601L, 902L);

  private static Dataset<Row> hosts;
  private static RobustPCAModel keyed;

  @BeforeAll
  static void fitEachHost() {
    hosts =
        SPARK
            .range(0, 1200, 1, 2)
            .selectExpr("id", "nullif(id % 3, 2) as host", "2 + sin(id div 3 / 4) as load")
            .selectExpr(
                "id",
                "host",
                "cast(9000 * (load + hash(id, 1) / 4e10) as int) as requests",
                "(1 + id % 3) * (load + hash(id, 2) / 4e10 + if(id in (300, 601, 902), 0.4, 0))"
                    + " as `cpu.used`",
                "if(id % 50 = 7, null, 400 * (load + hash(id, 3) / 4e10)) as latency",
                "12 * (load + hash(id, 4) / 4e10) as errors");
    keyed = standardized().setKeyCol("host").fit(hosts);
  }

  private static RobustPCA standardized() {
    return new RobustPCA().setInputCols(METRICS).setStandardize(true);
  }

  private static List<Long> anomalous(Dataset<Row> split) {
    return split.collectAsList().stream()
        .filter(row -> row.<Vector>getAs("sparse").numNonzeros() > 0)
        .map(row -> row.<Long>getAs("id"))
        .sorted()
        .toList();
  }

  @Test
  void eachKeyEvenANullOneHasItsOwnModel() {
    RobustPCAModel model = keyed.copy(ParamMap.empty()).setCellScoresCol("cells");
    Dataset<Row> split = model.transform(hosts);
    assertThat(split.schema()).isEqualTo(model.transformSchema(hosts.schema()));
    assertThat(anomalous(split)).isEqualTo(FAULTS);
    assertThat(split.where("id = 601").first().<Vector>getAs("cells").argmax()).isEqualTo(1);
    assertThat(keyed.keys().collectAsList())
        .map(Row::toString)
        .containsExactlyInAnyOrder("[0,400,1]", "[1,400,1]", "[null,400,1]");
    assertThat(anomalous(keyed.forKey("1").transform(hosts.where("host = 1"))))
        .containsExactly(601L);
    assertThatThrownBy(keyed::rank).hasMessageContaining("forKey");
  }

  @Test
  void anUnseenKeyGetsNullsAndTheReason() {
    Row row = keyed.transform(hosts.limit(1).withColumn("host", functions.lit(9))).first();
    assertThat(row.<Object>getAs("score")).isNull();
    assertThat(row.<String>getAs("problem")).isEqualTo("no model was fitted for key '9'");
    assertThatThrownBy(() -> keyed.forKey("9")).isInstanceOf(InputException.class);
  }

  @Test
  void keyedModelsAreSavedOverThemselvesAndJudgeAStream(@TempDir Path folder)
      throws IOException, TimeoutException, StreamingQueryException {
    String path = folder.resolve("model").toString();
    keyed.save(path);
    RobustPCAModel.load(path).write().overwrite().save(path);
    String input = folder.resolve("input").toString();
    hosts.write().parquet(input);
    RobustPCAModel.load(path)
        .transform(SPARK.readStream().schema(hosts.schema()).parquet(input))
        .writeStream()
        .format("memory")
        .queryName("keyed")
        .trigger(Trigger.AvailableNow())
        .start()
        .awaitTermination();
    assertThat(anomalous(SPARK.table("keyed"))).isEqualTo(FAULTS);
  }

  @Test
  void aKeyWithTooFewRowsToLearnFromIsWarnedOf() {
    Dataset<Row> young = hosts.where("host = 0 and id < 90 or id in (1, 4)");

    assertThat(keyed.warnings()).isEmpty();
    assertThat(standardized().setKeyCol("host").fit(young).warnings())
        .singleElement()
        .asString()
        .startsWith("key '1' has under 10 rows");
  }

  @Test
  void aKeyWithABadRowIsNamed() {
    Dataset<Row> bad = hosts.withColumn("errors", functions.expr("if(id = 4, double('inf'), 1)"));
    assertThatThrownBy(() -> standardized().setKeyCol("host").fit(bad))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("key '1': feature 3 of a row is Infinity");
  }

  @Test
  void theThresholdIsSettableAndTheRowScoreSeesAlongTheSubspace(@TempDir Path folder)
      throws IOException {
    Dataset<Row> one = hosts.where("host = 0");
    standardized().setRowScoreCol("rowScore").fit(one).save(folder + "/model");
    RobustPCAModel model = RobustPCAModel.load(folder + "/model");
    assertThat(anomalous(model.transform(one))).containsExactly(300L);
    assertThat(anomalous(model.setScoreThreshold(30).transform(one))).isEmpty();
    assertThat(model.threshold()).isEqualTo(30);

    Dataset<Row> busy =
        SPARK.sql("select 90000 as requests, 10 as `cpu.used`, 4000 as latency, 120 as errors");
    Row row = model.transform(busy).first();
    assertThat(row.<Double>getAs("score")).isLessThan(4);
    assertThat(row.<Double>getAs("rowScore")).isGreaterThan(4.5);
    assertThat(model.transform(one).where("rowScore > 4.5").isEmpty()).isTrue();
  }

  @Test
  void aDefaultFitOfMixedUnitsWarnsAndOneOfLikeUnitsDoesNot() {
    assertThat(new RobustPCA().setInputCols(METRICS).fit(hosts.where("host = 0")).warnings())
        .singleElement()
        .asString()
        .contains("standardize");
    Dataset<Row> like =
        hosts.selectExpr(
            "transform(sequence(0, 9), j -> j * j * sin(id) + hash(id, j) / 1e10) as features");
    assertThat(new RobustPCA().fit(like).warnings()).isEmpty();
  }

  @Test
  void theOnlineStageAddsItsScoreAndIncidentLastAndYieldsTheirNames() {
    Dataset<Row> rows =
        hosts.selectExpr(
            "id as time", "host", "array(requests, `cpu.used`, latency, errors) as features");
    OnlineRobustPCA stage = new OnlineRobustPCA().setKeyCol("host").setProblemCol("problem");
    Dataset<Row> split = stage.transform(rows);
    assertThat(split.columns()).endsWith("changeLag", "problem", "rowScore", "incident");
    assertThat(split.where("incident > 0").select("time").as(Encoders.LONG()).collectAsList())
        .contains(902L)
        .isSubsetOf(FAULTS);
    assertThat(
            stage
                .setScoreCol("rowScore")
                .transform(rows.withColumn("incident", functions.lit("mine")))
                .columns())
        .endsWith(
            "incident",
            "lowRank",
            "sparse",
            "rowScore",
            "rank",
            "warm",
            "change",
            "changeLag",
            "problem");
  }

  @Test
  void aTimeThatComesTwiceIsNamedAsATimeWithTheAdviceToSetAKey() {
    Dataset<Row> rows =
        SPARK
            .range(2)
            .selectExpr("timestamp'2026-03-01 00:00:00Z' as time", "array(id) as features");
    assertThatThrownBy(() -> new OnlineRobustPCA().transform(rows).collect())
        .rootCause()
        .hasMessageContaining("the row at 2026-03-01T00:00:00Z came more than once")
        .hasMessageContaining("set keyCol");
  }

  @Test
  void skippingTheRowsOfSeveralHostsAsRepeatsIsLoggedOnce() {
    Dataset<Row> rows = SPARK.range(6).selectExpr("id div 3 as time", "array(id) as features");
    StringWriter log = new StringWriter();
    Appender appender = WriterAppender.newBuilder().setName("skipped").setTarget(log).build();
    appender.start();
    Logger logger = (Logger) LogManager.getLogger(RejectedRows.class);
    Level level = logger.getLevel();
    logger.addAppender(appender);
    logger.setLevel(Level.WARN);
    try {
      assertThat(new OnlineRobustPCA().setHandleInvalid("skip").transform(rows).collectAsList())
          .hasSize(2);
    } finally {
      logger.removeAppender(appender);
      logger.setLevel(level);
    }

    assertThat(log.toString().lines())
        .singleElement()
        .asString()
        .contains("row 0 came more than once", "set keyCol");
  }
}
