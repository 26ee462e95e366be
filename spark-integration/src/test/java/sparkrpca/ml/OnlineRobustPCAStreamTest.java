package sparkrpca.ml;

import static org.apache.spark.sql.functions.expr;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sparkrpca.ml.Metrics.actual;
import static sparkrpca.ml.Metrics.expected;
import static sparkrpca.ml.Metrics.json;
import static sparkrpca.ml.Metrics.range;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;

@Timeout(300)
class OnlineRobustPCAStreamTest {
  @TempDir Path folder;

  private final SparkSession spark = SharedSpark.session().newSession();
  private final OnlineRobustPCA stage = new OnlineRobustPCA().setKeyCol("host");
  private final List<Row> output = new CopyOnWriteArrayList<>();
  private UnaryOperator<Dataset<Row>> before = rows -> rows;
  private UnaryOperator<Dataset<Row>> after = rows -> rows;
  private boolean sinkFails;
  private int files;

  @BeforeEach
  void makeTheInputFolder() throws IOException {
    Files.createDirectory(folder.resolve("in"));
    spark.conf().set("spark.sql.shuffle.partitions", 1);
  }

  @Test
  void rowsShuffledRepeatedLateAndLostComeOutInOrderAndAreCounted() throws Exception {
    spark.conf().set("spark.sql.shuffle.partitions", 2);
    stage.setReorderRows(20).setReorderSeconds(600);
    // 10 to 14 come a micro-batch late, 40 too late, and 70 and 95 never.
    send(
        json("a", range(0, 10)),
        json("a", range(15, 30)),
        json("a", 3, 20),
        json("b", range(7, 9)));
    send(json("a", range(10, 15)), json("a", range(30, 40)), json("a", range(41, 70)));
    send(json("a", 40, 12), json("a", range(71, 95)), json("a", range(96, 100)), json("b", 9));

    StreamingQuery query = runToTheEnd();

    long[] kept = LongStream.range(0, 100).filter(t -> t != 40 && t != 70 && t != 95).toArray();
    assertThat(actual("a", output)).isEqualTo(expected("a", kept));
    assertThat(actual("b", output)).isEqualTo(expected("b", 7, 8, 9));
    assertThat(List.of("answered", "duplicate", "late", "invalid"))
        .map(name -> count(query, name))
        .containsExactly(100L, 3L, 1L, 0L);
  }

  @Test
  void onRocksDbItSurvivesAFailedBatchAndARefusedRestartAndGivesUpItsModel() throws Exception {
    spark
        .conf()
        .set(
            "spark.sql.streaming.stateStore.providerClass",
            "org.apache.spark.sql.execution.streaming.state.RocksDBStateStoreProvider");
    stage.setReorderRows(0);
    send(json("a", range(0, 150)));
    runToTheEnd();

    // The micro-batch has only a new key, whose own state could not show the change.
    send(json("b", range(0, 5)));
    stage.setMaxRank(2);
    assertThatThrownBy(this::runToTheEnd)
        .rootCause()
        .hasMessageStartingWith("the checkpoint was made with maxRank = 0, not 2");
    stage.setMaxRank(0).setMethod("grasta");
    assertThatThrownBy(this::runToTheEnd)
        .rootCause()
        .hasMessageContaining("method = online-irls, not grasta");

    stage.setMethod("online-irls").setKeyCol("");
    assertThatThrownBy(this::runToTheEnd)
        .rootCause()
        .hasMessageContaining("keyCol = 'host', not none");

    stage.setKeyCol("host");
    sinkFails = true;
    assertThatThrownBy(this::runToTheEnd).rootCause().hasMessage("the sink is down");
    sinkFails = false;
    send(json("a", range(150, 300)));
    runToTheEnd();

    assertThat(actual("a", output)).isEqualTo(expected("a", range(0, 300)));
    assertThat(actual("b", output)).isEqualTo(expected("b", range(0, 5)));
    RobustPCAModel model = OnlineRobustPCA.readModel(spark, checkpoint(), "a");
    assertThat(model.rank()).isEqualTo(1);
    double[] row = Metrics.of("a").get(300).clean();
    row[2] *= 2;
    assertThat(model.local().split(row).sparse()[2] / row[2]).isBetween(0.49, 0.51);
  }

  @Test
  void anIdleKeyExpiresButOneThatResumesJustThenKeepsItsModel() throws Exception {
    stage.setIdleSeconds(0.001);
    send(json("a", range(0, 30)), json("b", range(0, 30)));
    send(json("other", 0));
    // The timers of both are due in this micro-batch.
    send(json("a", range(30, 40)));
    send(json("b", range(30, 40)));

    runToTheEnd();

    List<String> restarted = new ArrayList<>(expected("b", range(0, 30)));
    restarted.addAll(expected("b", range(30, 40)));
    assertThat(actual("a", output)).isEqualTo(expected("a", range(0, 40)));
    assertThat(actual("b", output)).isEqualTo(restarted);
    assertThatThrownBy(() -> OnlineRobustPCA.readModel(spark, checkpoint(), "other"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no model for the key other");
  }

  @Test
  void askedToWaitWhenQuietItBridgesAPauseAndStillGivesUpInTheEnd() throws Exception {
    stage.setWaitWhenQuiet(true).setReorderSeconds(600);
    send(json("a", 0, 1, 2, 4, 5));
    StreamingQuery query = start(Trigger.ProcessingTime(0));
    try {
      while (query.isActive() && query.recentProgress().length < 2) {
        Thread.sleep(20);
      }
      assertThat(output).hasSize(3);
      send(json("a", 3));
      awaitRows(query, 6);
    } finally {
      query.stop();
    }
    output.clear();

    stage.setReorderSeconds(0.2);
    send(json("a", 8));
    query = start(Trigger.ProcessingTime(0));
    try {
      while (query.isActive() && output.stream().noneMatch(r -> r.<Long>getAs("time") == 8)) {
        Thread.sleep(20);
      }
    } finally {
      query.stop();
    }
    assertThat(actual("a", output)).endsWith(expected("a", 0, 1, 2, 3, 4, 5, 8).get(6));
  }

  @Test
  void theUsersOwnWatermarkDropsNothingAndReleasesHeldRows() throws Exception {
    before =
        rows ->
            rows.withColumn("at", expr("timestamp_seconds(time + 9)"))
                .withWatermark("at", "0 seconds");
    send(json("a", range(100, 110)));
    send(json("a", 110));
    send(json("b", 0, 1, 3), json("a", 111));

    runToTheEnd();

    assertThat(actual("b", output)).isEqualTo(expected("b", 0, 1, 3));
  }

  @Test
  void answersAreCountedInWindowsOfEventTimeInTheSameQuery() throws Exception {
    spark.conf().set("spark.sql.streaming.statefulOperator.checkCorrectness.enabled", false);
    after =
        rows ->
            rows.withColumn("at", expr("timestamp_seconds(time)"))
                .withWatermark("at", "5 seconds")
                .groupBy(expr("window(at, '10 seconds')").as("window"))
                .count()
                .selectExpr("unix_seconds(window.start)", "count");
    // 19 and those after it wait for 18, which comes late.
    send(json("a", range(0, 18)), json("a", range(19, 30)));
    send(json("a", 18), json("a", range(30, 37)));

    runToTheEnd();

    assertThat(output)
        .extracting(Row::toString)
        .containsExactlyInAnyOrder("[0,10]", "[10,10]", "[20,10]");
    // The aggregation keeps state in the same checkpoint.
    assertThat(OnlineRobustPCA.readModel(spark, checkpoint(), "a").numFeatures())
        .isEqualTo(Metrics.COLUMNS);
    assertThatThrownBy(() -> OnlineRobustPCA.readModel(spark, folder + "/in", "a"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is not the checkpoint of a query with an online stage");
  }

  /** Spark compares only the types, so a held row would come out with its cells swapped. */
  @Test
  void aRestartWithTheColumnsInAnotherOrderIsRefusedButOneWithANewNameGoesOn() throws Exception {
    stage.setReorderRows(0);
    before = rows -> rows.selectExpr("host", "'r1' as rack", "time", "features");
    send(json("a", 0));
    runToTheEnd();

    before = rows -> rows.selectExpr("'r1' as rack", "host", "time", "features");
    send(json("a", 1));
    assertThatThrownBy(this::runToTheEnd)
        .rootCause()
        .hasMessageStartingWith(
            "the checkpoint was made when the stage's input had the columns host, rack, time, features;");

    before = rows -> rows.selectExpr("host", "'r1' as shelf", "time", "features");
    runToTheEnd();
    assertThat(actual("a", output)).isEqualTo(expected("a", 0, 1));
  }

  @Test
  void anomaliesOfAStreamWithTextColumnsNeedToBeToldItsKeys() {
    Dataset<Row> rows =
        spark.readStream().schema("host string, at timestamp, cpu double").json(folder + "/in");

    assertThatThrownBy(() -> new AnomalyFinder().transform(rows))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("keyCols", "host", "none");
    assertThat(new AnomalyFinder().setKeyCols("none").transform(rows).columns())
        .startsWith("at", "metric");
    assertThat(new AnomalyFinder().transform(rows.drop("host")).columns())
        .startsWith("at", "metric");
  }

  /** Adds a file, and so a micro-batch, of these lines in no order. */
  @SafeVarargs
  private void send(List<String>... parts) throws IOException {
    List<String> lines = new ArrayList<>();
    for (List<String> part : parts) {
      lines.addAll(part);
    }
    Collections.shuffle(lines, new Random(files));
    Path file = Files.write(folder.resolve("next"), lines);
    Files.setLastModifiedTime(file, FileTime.fromMillis(1000L * ++files));
    Files.move(file, folder.resolve("in/" + files + ".json"), StandardCopyOption.ATOMIC_MOVE);
  }

  private StreamingQuery start(Trigger trigger) throws TimeoutException {
    Dataset<Row> rows =
        spark
            .readStream()
            .schema(Metrics.SCHEMA)
            .option("maxFilesPerTrigger", 1)
            .json(folder.resolve("in").toString());
    VoidFunction2<Dataset<Row>, Long> sink =
        (batch, id) -> {
          List<Row> answered = batch.collectAsList();
          if (sinkFails) {
            throw new IOException("the sink is down");
          }
          output.addAll(answered);
        };
    return after
        .apply(stage.transform(before.apply(rows).repartition(2)))
        .writeStream()
        .option("checkpointLocation", checkpoint())
        .trigger(trigger)
        .foreachBatch(sink)
        .start();
  }

  private StreamingQuery runToTheEnd() throws Exception {
    StreamingQuery query = start(Trigger.AvailableNow());
    query.awaitTermination();
    return query;
  }

  private void awaitRows(StreamingQuery query, int count) throws InterruptedException {
    while (query.isActive() && output.size() < count) {
      Thread.sleep(20);
    }
    assertThat(output).hasSize(count);
  }

  private long count(StreamingQuery query, String name) {
    return Arrays.stream(query.recentProgress())
        .map(progress -> progress.observedMetrics().get(stage.uid()))
        .mapToLong(counts -> counts.<Long>getAs(name))
        .sum();
  }

  private String checkpoint() {
    return folder.resolve("checkpoint").toString();
  }
}
