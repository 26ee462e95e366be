package sparkrpca.tables.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.SharedSpark;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;
import sparkrpca.tables.Verdict;
import sparkrpca.tables.Verdicts;

class TextRangesTest {
  private static final int ROWS = 600;

  @TempDir Path folder;

  private record Planted(boolean onCluster) implements Verdicts {
    private static List<Verdict> all() {
      return IntStream.rangeClosed(1, ROWS)
          .mapToObj(row -> new Verdict(row, new double[] {-row}, new double[] {0}, row, false, 0))
          .toList();
    }

    @Override
    public Iterator<Verdict> inOrder() {
      return all().iterator();
    }

    @Override
    public JavaRDD<Verdict> distributed(JavaSparkContext context) {
      List<Verdict> reversed = new ArrayList<>(all());
      Collections.reverse(reversed);
      return context.parallelize(reversed, 2);
    }
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, é€😀, true, 6", "windows-1252, é€, false, 6", "UTF-16, é, true, 0"})
  void tasksReadAndWriteWhatOneReaderWould(
      String encoding, String word, boolean returns, int ranges) throws IOException {
    StringBuilder text = new StringBuilder("A title\n\nnote,load\n");
    for (int row = 1; row <= ROWS; row++) {
      text.append("\"%s %d\n7,8\",%s\n".formatted(word, row, Math.sin(row)));
      text.append(row % 50 == 0 ? "# a comment\n\nnote,load\n" : "");
    }
    text.append("(600 rows)\n");
    Path file = folder.resolve("table.csv");
    Files.writeString(
        file, text.toString().replace("\n", returns ? "\r\n" : "\n"), Charset.forName(encoding));
    Table table =
        new TextTable(
            SharedSpark.storage(),
            file.toString(),
            TableOptions.DEFAULTS,
            SharedSpark::session,
            200);

    JavaRDD<TableRow> rows = table.distributed();
    assertThat(rows.toDebugString().contains("Shuffle") ? 0 : rows.getNumPartitions())
        .isEqualTo(ranges);
    assertThat(rows.collect())
        .hasSize(ROWS)
        .allSatisfy(
            row -> {
              assertThat(row.values()).containsExactly(Math.sin((double) row.number()));
              assertThat(row.labels()).containsExactly(word + " " + row.number() + "\n7,8");
            });
    for (boolean onCluster : List.of(true, false)) {
      String out = folder + "/" + onCluster;
      table.write(new Planted(onCluster), new Table.Outputs(out + "-l", out + "-s", out + "-r"));
    }
    for (String output : List.of("-l", "-s", "-r")) {
      assertThat(folder.resolve(true + output))
          .hasSameBinaryContentAs(folder.resolve(false + output));
    }
    assertThat(Files.readString(folder.resolve("true-l"))).endsWith("600\n7,8\",-600\n");
  }
}
