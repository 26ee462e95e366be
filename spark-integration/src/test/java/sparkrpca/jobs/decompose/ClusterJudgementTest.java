package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TimeZone;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.LocalOutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.SharedSpark;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.decompose.Metrics.Result;
import sparkrpca.online.TrackerSettings;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.parquet.ParquetTable;

class ClusterJudgementTest {
  @TempDir Path folder;

  @Test
  void parquetOnTheClusterGetsTheScoresOfTextOnTheDriver() {
    List<Map<String, Object>> rows = Metrics.hosts("unit", 1, 2, 3);
    Collections.shuffle(rows, new Random(1));
    Result text = Metrics.decompose(folder, rows);
    SharedSpark.session()
        .read()
        .option("header", true)
        .schema(
            "time timestamp_ntz, requests double, cpu double, latency double, memory double, errors double, unit int")
        .csv(folder + "/table.csv")
        .write()
        .parquet(folder + "/table");
    Result parquet = run(folder.resolve("table"), null, ClusterJudgement.TASK_BYTES);

    Dataset<Row> scores = SharedSpark.session().read().parquet(parquet.out() + "/scores.parquet");
    assertThat(scores.schema().simpleString())
        .isEqualTo(
            "struct<row:bigint,score:double,flag:int,incident:int,time:timestamp_ntz,unit:int>");
    List<Row> found = scores.collectAsList();
    assertThat(found.stream().mapToDouble(row -> row.getDouble(1)).toArray())
        .containsExactly(
            text.csv("scores").stream()
                .mapToDouble(row -> Double.parseDouble(row.get("score")))
                .toArray(),
            within(1e-9));
    assertThat(parquet.csv("incidents")).isNotEmpty().isEqualTo(text.csv("incidents"));
  }

  @Test
  void parquetRowsAreNumberedByTheFilesNamesWithoutAShuffle() throws IOException {
    // Spark reads the largest file first, and here that is the last by name.
    Path table = Files.createDirectory(folder.resolve("parts"));
    MessageType schema = MessageTypeParser.parseMessageType("message m { required double load; }");
    int row = 0;
    for (int rows : new int[] {3, 0, 40, 200}) {
      Path file = table.resolve("part-%03d-%d.parquet".formatted(row, rows));
      try (ParquetWriter<Group> writer =
          ExampleParquetWriter.builder(new LocalOutputFile(file)).withType(schema).build()) {
        for (int end = row + rows; row < end; row++) {
          writer.write(new SimpleGroup(schema).append("load", Math.sin(row + 1.0)));
        }
      }
    }
    Table opened = open(SharedSpark.session(), table);

    assertThat(opened.distributed().toDebugString()).doesNotContain("Shuffle");
    assertThat(opened.head(10)).extracting(TableRow::number).hasSize(10).isSorted();
    assertThat(opened.head(10).get(9).values()).containsExactly(Math.sin(10));
    assertThat(opened.distributed().collect())
        .hasSize(243)
        .allSatisfy(
            one -> assertThat(one.values()).containsExactly(Math.sin((double) one.number())));
  }

  @Test
  void aKeyTooLongForATaskIsJudgedInPiecesAgainstItsTrainingRows() {
    List<Map<String, Object>> rows = Metrics.hosts("host", "a", "b");
    Map<String, Object> faulty = rows.get(Metrics.FAULT);
    Collections.shuffle(rows, new Random(1));
    List<Map<String, Object>> normal =
        Metrics.with(Metrics.host(0, false), "host", (i, row) -> "a");
    Path train = Metrics.write(folder.resolve("train.csv"), normal);
    Result result = run(Metrics.write(folder.resolve("table.csv"), rows), train.toString(), 1);

    assertThat(result.printed())
        .contains("672 rows of 2 keys", "consecutive pieces: 4", "too few rows for 'b',");
    assertThat(result.csv("scores").stream().map(row -> row.get("time")))
        .containsExactlyElementsOf(rows.stream().map(row -> row.get("time").toString()).toList());
    assertThat(result.csv("scores").get(rows.indexOf(faulty))).containsEntry("incident", "1");
  }

  @Test
  void timesInNanosecondsAsPandasWritesThemAreTheTime() throws IOException {
    MessageType schema =
        MessageTypeParser.parseMessageType(
            "message m { required int64 when (TIMESTAMP(NANOS,false)); required double load; }");
    Path table = folder.resolve("table.parquet");
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new LocalOutputFile(table)).withType(schema).build()) {
      for (long minute = 0; minute < 30; minute++) {
        long nanoseconds = (1_741_676_400 + 60 * minute) * 1_000_000_000;
        writer.write(
            new SimpleGroup(schema)
                .append("when", nanoseconds)
                .append("load", Math.sin((double) minute)));
      }
    }
    assertThat(run(table, null, ClusterJudgement.TASK_BYTES).printed())
        .contains("The time was taken from 'when'", "30 rows of 1 numeric");
  }

  @Test
  void parquetKeepsLateColumnsAndItsLabelsAreTheSameOnEveryMachine() throws IOException {
    Path table = Files.createDirectory(folder.resolve("parts"));
    String common = "required int64 at (TIMESTAMP(MICROS,true)); required binary host;";
    for (String own : List.of("early", "late")) {
      MessageType schema =
          MessageTypeParser.parseMessageType(
              "message m { " + common + " required double " + own + "; }");
      try (ParquetWriter<Group> writer =
          ExampleParquetWriter.builder(new LocalOutputFile(table.resolve(own + ".parquet")))
              .withType(schema)
              .build()) {
        writer.write(
            new SimpleGroup(schema)
                .append("at", 1_741_676_400_000_000L)
                .append("host", "w\u00e9b")
                .append(own, 0.5));
      }
    }
    TimeZone machine = TimeZone.getDefault();
    TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
    try {
      Table opened = open(SharedSpark.session(), table);
      assertThat(opened.numericColumns()).containsExactly("early", "late");
      assertThat(opened.head(1).get(0).labels())
          .containsExactly("2025-03-11 07:00:00.0", "w\u00e9b");
      assertThat(opened.notes()).singleElement().asString().contains("UTC");
    } finally {
      TimeZone.setDefault(machine);
    }

    Files.createDirectory(table.resolve("_delta_log"));
    SparkSession berlin = SharedSpark.session().newSession();
    berlin.conf().set("spark.sql.session.timeZone", "Europe/Berlin");
    Table logged = open(berlin, table);
    assertThat(logged.head(1).get(0).labels()).startsWith("2025-03-11 08:00:00.0");
    assertThat(logged.notes()).anyMatch(note -> note.contains("is a Delta or Hudi table"));
  }

  private static Table open(SparkSession spark, Path table) {
    return ParquetTable.open(spark, SharedSpark.storage(), table.toString(), TableOptions.DEFAULTS);
  }

  private Result run(Path table, String train, long taskBytes) {
    Path out = folder.resolve("cluster");
    List<String> lines =
        DecomposeJob.run(
            SharedSpark::session,
            table.toString(),
            OutputFolder.check(SharedSpark.storage(), out.toString(), true),
            new DecomposeJob.Settings(
                TrackerSettings.DEFAULTS.withMethod("rairls"),
                0,
                null,
                List.of(),
                train,
                TableOptions.DEFAULTS,
                true),
            taskBytes);
    return new Result(0, String.join("\n", lines), out);
  }
}
