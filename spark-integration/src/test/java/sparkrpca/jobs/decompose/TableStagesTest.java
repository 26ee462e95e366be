package sparkrpca.jobs.decompose;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TimeZone;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.function.VoidFunction2;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.ml.AnomalyFinder;
import sparkrpca.ml.IncidentFinder;

@Timeout(300)
class TableStagesTest {
  private static final LocalDateTime FAULT = LocalDateTime.parse(Metrics.FAULT_TIME);
  private static final String WIDE =
      "time timestamp_ntz, requests double, cpu double, latency double, memory double, errors double";

  @TempDir Path folder;
  private final SparkSession spark = SharedSpark.session().newSession();

  @Test
  void incidentsAndAnomaliesEqualTheCommandsAndKeepTheirTypes() {
    List<Map<String, Object>> rows = Metrics.hosts("host", 7, 8, 9);
    Metrics.Result command = Metrics.decompose(folder, rows);
    Dataset<Row> table = frame(rows, WIDE + ", host int");

    Dataset<Row> incidents = new IncidentFinder().transform(table);
    assertThat(String.join(",", incidents.columns()))
        .isEqualTo("incident,host,first_row,last_row,start,end,score,columns");
    assertThat(incidents.withColumn("columns", expr("array_join(columns, ';')")).collectAsList())
        .isNotEmpty()
        .isEqualTo(
            command.csv("incidents").stream()
                .map(
                    line ->
                        RowFactory.create(
                            Integer.valueOf(line.get("incident")),
                            Integer.valueOf(line.get("host")),
                            Long.valueOf(line.get("first_row")),
                            Long.valueOf(line.get("last_row")),
                            LocalDateTime.parse(line.get("start")),
                            LocalDateTime.parse(line.get("end")),
                            Double.valueOf(line.get("score")),
                            line.get("columns")))
                .toList());
    assertThat(incidents.schema().apply("score").metadata().getStringArray("notes"))
        .anyMatch(note -> note.contains("each 'host' were judged apart; keyCols names"));

    List<Row> anomalies = new AnomalyFinder().transform(table).collectAsList();
    assertThat(anomalies)
        .extracting(row -> row.<Double>getAs("expected"))
        .isEqualTo(
            command.csv("anomalies").stream()
                .map(line -> Double.valueOf(line.get("expected")))
                .toList());
    assertThat(start(anomalies.get(0), 3)).containsExactly(7, FAULT, "cpu");
  }

  @Test
  void longFormInAZoneNamesTheMetricAndTheInstant() {
    spark.conf().set("spark.sql.session.timeZone", "America/New_York");
    Dataset<Row> table =
        frame(
                Metrics.longForm(Metrics.host(0, true), "name"),
                "time timestamp_ntz, name string, value double")
            .selectExpr("cast(time as timestamp) as `at.utc`", "name", "value", "array(1) as tags");
    Row strongest =
        new AnomalyFinder()
            .transform(table)
            .selectExpr("cast(`at.utc` as timestamp_ntz)", "metric", "value - expected")
            .first();
    assertThat(start(strongest, 2)).containsExactly(FAULT, "cpu");
    assertThat(strongest.getDouble(2)).isCloseTo(25, within(3.0));
  }

  @Test
  void instantsComeBackTheSameWhenTheMachineAndTheSessionHaveOtherZones() {
    spark.conf().set("spark.sql.session.timeZone", "America/New_York");
    long fault = FAULT.atZone(ZoneId.of("America/New_York")).toEpochSecond();
    TimeZone machine = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
    try {
      Dataset<Row> table =
          frame(Metrics.host(0, true), WIDE).withColumn("time", expr("cast(time as timestamp)"));
      Row anomaly = new AnomalyFinder().transform(table).selectExpr("unix_seconds(time)").first();
      Row incident =
          new IncidentFinder().transform(table).selectExpr("unix_seconds(start)").first();
      assertThat(List.of(anomaly.getLong(0), incident.getLong(0))).containsOnly(fault);
    } finally {
      TimeZone.setDefault(machine);
    }
  }

  @Test
  void trainingRowsShowAFaultThatLastsThroughTheWholeTable() {
    Dataset<Row> normal = frame(Metrics.host(0, false), WIDE);
    Dataset<Row> broken = normal.withColumn("cpu", expr("cpu + 25"));
    AnomalyFinder finder = new AnomalyFinder().setInputCols("requests", "cpu", "latency", "memory");
    assertThat(finder.transform(broken).count()).isZero();
    Dataset<Row> both =
        normal.withColumn("old", lit(true)).union(broken.withColumn("old", lit(false)));
    assertThat(finder.setTrainCol("old").transform(both).groupBy("metric").count().collectAsList())
        .containsExactly(RowFactory.create("cpu", (long) Metrics.HOURS));
  }

  @Test
  void aTableTooLargeForTheDriverIsJudgedOnSpark() {
    Dataset<Row> table =
        spark
            .range(0, 25_000, 1, 2)
            .selectExpr(
                "id div 5000 as host",
                "id % 5000 as step",
                "sin(id / 9) + hash(id, 1) / 1e11 as a",
                "sin(id / 9) + hash(id, 2) / 1e11 as b",
                "sin(id / 9) + hash(id, 3) / 1e11 + if(id = 16234, 1, 0) as c");
    for (int j = 0; j < 36; j++) {
      table = table.withColumn("note" + j, lit(""));
    }
    Dataset<Row> found = new AnomalyFinder().setKeyCols("host").setTimeCol("step").transform(table);
    assertThat(found.rdd().toDebugString()).contains("judged series");
    assertThat(start(found.orderBy(functions.desc("score")).first(), 3))
        .containsExactly(3L, 1234L, "c");
  }

  @Test
  void rowsThatCannotBeJudgedAreNotPassedOffAsClean() {
    Dataset<Row> table = frame(Metrics.host(0, false), WIDE);
    assertThatThrownBy(() -> new IncidentFinder().transform(table.limit(3)))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("No row could be judged");
    assertThatThrownBy(() -> new AnomalyFinder().transform(table.limit(0)))
        .hasMessage("the DataFrame has no data rows");
    assertThatThrownBy(() -> new AnomalyFinder().setKeyCols("hots").transform(table))
        .hasMessageContaining("there is no column 'hots'");
  }

  @Test
  void aStreamGoesOnAfterItsInputGainsAColumn() throws Exception {
    List<Map<String, Object>> rows = Metrics.hosts("host", "a");
    AnomalyFinder finder = new AnomalyFinder().setKeyCols("host");
    send("1.csv", rows.subList(0, 190));
    assertThat(runToTheEnd(finder::transform)).isEmpty();
    send("2.csv", rows.subList(190, 210));
    assertThat(runToTheEnd(stream -> finder.transform(stream.withColumn("rack", lit("r1")))))
        .singleElement()
        .satisfies(row -> assertThat(start(row, 3)).containsExactly("a", FAULT, "cpu"));
  }

  private void send(String name, List<Map<String, Object>> rows) throws Exception {
    Metrics.write(Files.createDirectories(folder.resolve("in")).resolve(name), rows);
  }

  private List<Row> runToTheEnd(UnaryOperator<Dataset<Row>> query) throws Exception {
    spark.conf().set("spark.sql.shuffle.partitions", 1);
    List<Row> output = new CopyOnWriteArrayList<>();
    query
        .apply(
            spark
                .readStream()
                .schema(WIDE + ", host string")
                .option("header", true)
                .csv(folder + "/in"))
        .writeStream()
        .option("checkpointLocation", folder + "/checkpoint")
        .trigger(Trigger.AvailableNow())
        .foreachBatch(
            (VoidFunction2<Dataset<Row>, Long>) (batch, id) -> output.addAll(batch.collectAsList()))
        .start()
        .awaitTermination();
    return output;
  }

  private Dataset<Row> frame(List<Map<String, Object>> rows, String schema) {
    return spark.createDataFrame(
        rows.stream().map(row -> RowFactory.create(row.values().toArray())).toList(),
        StructType.fromDDL(schema));
  }

  private static List<Object> start(Row row, int cells) {
    List<Object> start = new ArrayList<>();
    while (start.size() < cells) {
      start.add(row.get(start.size()));
    }
    return start;
  }
}
