package sparkrpca.tables.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.storage.Storage;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;

class JsonLinesTest {
  private static final String LINES =
      """
      {"host": "a", "cpu": {"user": 987}, "load": [1, "2.5"]}

      {"load": [NaN, null], "cpu": {"user": 1.234}, "host": "b", "late": 4}
      {"host": "Total", "cpu": {"user": 1e3}}
      """;

  @TempDir Path folder;

  @Test
  void nestedAndLateFieldsAreColumnsInLinesAndInAnArray() throws IOException {
    String array = "\ufeff[\n" + LINES.strip().replaceAll("}\n", "},\n") + "]";
    for (String content : new String[] {LINES, array, "```json\n" + LINES + "```\n"}) {
      Table table = open(content);
      assertThat(table.numericColumns()).containsExactly("cpu.user", "load.0", "load.1", "late");
      assertThat(table.carriedColumns()).containsExactly("host");
      assertThat(Arrays.deepToString(TextTableTest.values(table)))
          .isEqualTo("[[987.0, 1.0, 2.5, NaN], [1.234, NaN, NaN, 4.0], [1000.0, NaN, NaN, NaN]]");
    }
  }

  @Test
  void aFaultIsNamedWithItsLine() {
    assertRefused(
        LINES + "{\"host\": \"c\", \"cp", "line 5 of .* is not valid JSON, or is cut off");
    assertRefused(LINES + "7\n", "line 5 of .* is no JSON object");
    assertRefused(LINES.replace("1e3", "\"high\""), "'cpu.user' .* 'high' in row 3 \\(line 4\\)");
  }

  @Test
  void commentsAndTrailingCommasArePassedOver() throws IOException {
    Table table = open("// exported today\n{\"a\": 1.5}\n# later\n{\"a\": 2.5,}\n");
    assertThat(table.head(3)).extracting(row -> row.values()[0]).containsExactly(1.5, 2.5);
  }

  @Test
  void aPointIsDecimalEvenWhereTextWouldSuggestThousands() throws IOException {
    assertThat(open("{\"a\": 100}\n{\"a\": 12.340}\n").head(2))
        .extracting(row -> row.values()[0])
        .containsExactly(100.0, 12.34);
  }

  @Test
  void rowsInsideOneObjectAreSaidToBeOneRow() throws IOException {
    assertThat(open("{\"data\": [{\"a\": 1.5}, {\"a\": 2.5}]}").notes())
        .singleElement()
        .asString()
        .contains("a single object");
  }

  @Test
  void depthAndFieldsPastTheirLimitsAreRefused() {
    assertRefused("{\"" + "a".repeat(40_000) + "\":[1,1]}", "name is longer than 1000");
    assertRefused("{\"a\":" + "[".repeat(5000), "may nest 32 deep");
    assertRefused(
        IntStream.rangeClosed(0, 16_384)
            .mapToObj(i -> "{\"f" + i + "\": 1}\n")
            .collect(Collectors.joining()),
        "fields past 16384");
  }

  private void assertRefused(String content, String message) {
    assertThatThrownBy(() -> open(content))
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch(message);
  }

  private Table open(String content) throws IOException {
    return new TextTable(
        new Storage(new Configuration(false)),
        Files.writeString(folder.resolve("rows"), content).toString(),
        TableOptions.DEFAULTS,
        SharedSpark::session);
  }
}
