package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.batch.BatchModel;
import sparkrpca.batch.BatchSettings;
import sparkrpca.datasets.MetricsTable;
import sparkrpca.datasets.PlantedMatrix;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.online.TrackerSettings;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.input.InputTable;

class DecomposeJobTest {
  private static final MetricsTable METRICS =
      new MetricsTable.Recipe(MetricsTable.Style.PLAIN, 400, 8, 2, 0.005, 0.02).make(1);
  private static final String HEADER = "when,a,b,c,d,e,f,g,h";

  @TempDir Path folder;

  @Test
  void theOutputsKeepTheTablesShapeAndListThePlantedCellsStrongestFirst() throws IOException {
    Path out = run(write(HEADER, METRICS.values()), "rairls", 0, false);

    assertThat(Files.readAllLines(out.resolve("low_rank.csv"))).hasSize(401).startsWith(HEADER);
    assertThat(cells(out.resolve("sparse.csv")).get(399)[0]).isEqualTo("t399");
    assertThat(Files.readString(out.resolve("anomalies.csv")))
        .startsWith("row,column,value,expected,score,when\n");
    List<String[]> anomalies = cells(out.resolve("anomalies.csv"));
    assertThat(anomalies.stream().map(cell -> cell[0] + cell[1]))
        .containsExactlyInAnyOrderElementsOf(planted());
    assertThat(anomalies.stream().map(cell -> Double.valueOf(cell[4])).toList())
        .isSortedAccordingTo(Comparator.reverseOrder());
    assertThat(anomalies).allMatch(cell -> cell[5].equals("t" + (Integer.parseInt(cell[0]) - 1)));
    assertThat(summary(out).get("rank").asInt()).isEqualTo(2);
  }

  @Test
  void javaTextOnTheDriverTextOnSparkAndParquetGiveTheSameAnswer() throws IOException {
    BatchModel model = BatchModel.fit(METRICS.values(), BatchSettings.DEFAULTS, true);
    double[] expected =
        Arrays.stream(METRICS.values()).mapToDouble(row -> model.split(row).lowRank()[2]).toArray();
    double tolerance = 1e-6 * model.scale()[2];
    Path text = write(HEADER, METRICS.values());
    for (boolean distributed : new boolean[] {false, true}) {
      List<String[]> lowRank = cells(run(text, "rairls", 0, distributed).resolve("low_rank.csv"));
      assertThat(lowRank.stream().mapToDouble(cell -> Double.parseDouble(cell[3])).toArray())
          .containsExactly(expected, within(tolerance));
    }

    // The second file is the larger, so Spark alone would read it first.
    Dataset<Row> table =
        SharedSpark.session()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(text.toString());
    table.limit(50).write().parquet(folder + "/parts/part=a");
    table.offset(50).write().parquet(folder + "/parts/part=b");
    Path out =
        run(Files.move(folder.resolve("parts"), folder.resolve("parts [1]")), "rairls", 0, false);
    List<Row> lowRank =
        SharedSpark.session()
            .read()
            .parquet(out + "/low_rank.parquet")
            .sort("_metadata.file_path", "_metadata.row_index")
            .collectAsList();
    assertThat(lowRank.stream().mapToDouble(row -> row.getAs("c")).toArray())
        .containsExactly(expected, within(tolerance));
    assertThat(cells(out.resolve("anomalies.csv")).stream().map(cell -> cell[0] + cell[1]))
        .containsExactlyInAnyOrderElementsOf(planted());
  }

  @Test
  void aTrackerJudgesEveryRowFromTheFirst() throws IOException {
    Path out = run(write(HEADER, METRICS.values()), "online-irls", 0, false);
    List<String> found =
        cells(out.resolve("anomalies.csv")).stream().map(cell -> cell[0] + cell[1]).toList();
    long right = found.stream().filter(planted()::contains).count();
    assertThat(2.0 * right / (found.size() + planted().size())).isGreaterThan(0.9);
  }

  @Test
  void anAbsentColumnIsNamedAndLeftEmptyWhileOtherGapsAreFilled() throws IOException {
    PlantedMatrix planted = new PlantedMatrix(20, 50, 2, 0, 0, 0.001, 1);
    double[][] rows = planted.observed();
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < rows.length; i++) {
      double[] row = rows[i];
      Arrays.setAll(row, j -> j == 49 || random.nextDouble() < 0.05 ? Double.NaN : row[j]);
      row[3] = i < 10 ? Double.NaN : row[3];
    }
    String header = IntStream.range(0, 50).mapToObj(j -> ",m" + j).collect(Collectors.joining());
    Path out = run(write("when" + header, rows), "rairls", 0, false);

    assertThat(summary(out).get("absent_columns").toString()).isEqualTo("[\"m49\"]");
    assertThat(summary(out).get("rank").asInt()).isEqualTo(2);
    List<String[]> filled = cells(out.resolve("low_rank.csv"));
    for (int i = 0; i < rows.length; i++) {
      assertThat(Arrays.stream(filled.get(i), 1, 50).mapToDouble(Double::parseDouble).toArray())
          .containsExactly(Arrays.copyOf(planted.row(i).lowRank(), 49), within(0.02));
      assertThat(filled.get(i)[50]).isEmpty();
    }
  }

  @Test
  void parquetCarriesLabelsAndTakesSentinelsAsTextDoes() {
    String path = folder + "/sentinels";
    SharedSpark.session()
        .range(0, 9, 1, 1)
        .selectExpr(
            "id",
            "id + 0.5d as timestamp",
            "id * 7 % 5 as time",
            "cast(if(id = 0, -99.9, id) as float) as level")
        .write()
        .parquet(path);
    TableOptions options =
        new TableOptions(null, null, null, null, null, Set.of("-99.9"), Set.of(), false);
    Table table =
        new InputTable(SharedSpark.storage(), path, options, SharedSpark::session).table();

    assertThat(table.numericColumns()).containsExactly("time", "level");
    assertThat(Arrays.deepToString(table.head(2).stream().map(TableRow::values).toArray()))
        .isEqualTo("[[0.0, NaN], [2.0, 1.0]]");
  }

  @Test
  void zerosIdenticalRowsOneRowAndOneColumnGiveTheirTrueRank() throws IOException {
    double[] row = {1, 2, 3, 4, 5, 6, 7, 8.5};
    assertThat(rank(HEADER, new double[30][8])).isZero();
    assertThat(rank(HEADER, IntStream.range(0, 30).mapToObj(i -> row).toArray(double[][]::new)))
        .isEqualTo(1);
    assertThat(rank(HEADER, new double[][] {row})).isEqualTo(1);
    assertThat(rank("when,a", new PlantedMatrix(50, 1, 0, 0, 0, 1, 1).observed())).isZero();
  }

  @Test
  void aPeriodFoldsASeriesAndATooShortOneIsRefused() throws IOException {
    double[][] series = new PlantedMatrix(227, 1, 0, 0, 0, 1, 1).observed();
    IntStream.range(0, 227).forEach(i -> series[i][0] += i % 7 < 5 ? 100 : 40);
    series[100][0] = 70;
    Path out = run(write("when,visits", series), "rairls", 7, false);
    assertThat(cells(out.resolve("low_rank.csv"))).hasSize(227);
    assertThat(cells(out.resolve("anomalies.csv")))
        .singleElement()
        .matches(cell -> cell[0].equals("101"));

    Path six = write("when,visits", Arrays.copyOf(series, 6));
    assertThatThrownBy(() -> run(six, "rairls", 7, false))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("6 points");
    assertThatThrownBy(() -> run(six, "svd", 0, false))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("no method 'svd'");
  }

  @Test
  void aTableWithoutRowsOrNumbersIsRefused() throws IOException {
    for (String[] fault :
        new String[][] {
          {"a~b\n1~2\n", "name their --delimiter"},
          {"a,b\nx,y\nz,w\n", "has no numeric column"},
          {"a,b\n", "has no data rows"}
        }) {
      Path table = Files.writeString(folder.resolve("table.csv"), fault[0]);
      assertThatThrownBy(() -> run(table, "rairls", 0, false))
          .isInstanceOf(InputException.class)
          .hasMessageContaining(fault[1]);
    }
  }

  @Test
  void hostileHeadersAndFileNamesStayText() throws IOException {
    Path table = write("@when,a,<script>x()</script>,c,d,e,f,=cmd(),h", METRICS.values());
    Path out = run(Files.move(table, folder.resolve("<img src=x>.csv")), "rairls", 0, false);
    assertThat(Files.readString(out.resolve("sparse.csv")))
        .startsWith("'@when,")
        .contains(",'=cmd(),");
    assertThat(Files.readString(out.resolve("anomalies.csv")))
        .contains(",'=cmd(),")
        .doesNotContain(",=cmd", ",@when");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains("x()")
        .doesNotContain("<script>x()", "<img src=x>");
  }

  private static List<String> planted() {
    return IntStream.range(0, 3200)
        .filter(e -> METRICS.planted()[e / 8][e % 8])
        .mapToObj(e -> (e / 8 + 1) + "" + (char) ('a' + e % 8))
        .toList();
  }

  private int rank(String header, double[][] rows) throws IOException {
    return summary(run(write(header, rows), "rairls", 0, false)).get("rank").asInt();
  }

  private Path write(String header, double[][] rows) throws IOException {
    List<String> lines = new ArrayList<>(List.of(header));
    for (int i = 0; i < rows.length; i++) {
      lines.add(
          Arrays.stream(rows[i])
              .mapToObj(v -> Double.isNaN(v) ? "" : Double.toString(v))
              .collect(Collectors.joining(",", "t" + i + ",", "")));
    }
    return Files.write(folder.resolve("table.csv"), lines);
  }

  private Path run(Path table, String method, int period, boolean distributed) {
    Path out = folder.resolve("out");
    DecomposeJob.run(
        SharedSpark::session,
        table.toString(),
        OutputFolder.check(SharedSpark.storage(), out.toString(), true),
        new DecomposeJob.Settings(
            TrackerSettings.DEFAULTS.withMethod(method),
            period,
            null,
            List.of(),
            null,
            TableOptions.DEFAULTS,
            distributed));
    return out;
  }

  private static List<String[]> cells(Path csv) throws IOException {
    return Files.readAllLines(csv).stream().skip(1).map(line -> line.split(",", -1)).toList();
  }

  private static JsonNode summary(Path out) throws IOException {
    return new ObjectMapper().readTree(out.resolve("summary.json").toFile());
  }
}
