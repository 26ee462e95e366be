package sparkrpca.tables.text;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.atIndex;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.InputException;
import sparkrpca.SharedSpark;
import sparkrpca.storage.Storage;
import sparkrpca.tables.Table;
import sparkrpca.tables.TableOptions;
import sparkrpca.tables.TableRow;

class TextTableTest {
  private static final Storage STORAGE = new Storage(new Configuration(false));
  private static final String CLEAN =
      "day,größe,load\n2024-01-01,1234.5,-2\n2024-01-02,,0.25\n2024-01-03,7,1000\n";
  private static final double[][] VALUES = {{1234.5, -2}, {Double.NaN, 0.25}, {7, 1000}};

  @TempDir Path folder;

  static Stream<Arguments> savedOtherwise() throws IOException {
    String german = CLEAN.replace(',', ';').replace('.', ',');
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(zipped)) {
      out.write(CLEAN.getBytes(UTF_8));
    }
    return Stream.of(
        text("a byte-order mark", "\ufeff" + CLEAN),
        arguments("UTF-16 with tabs", ("\ufeff" + CLEAN.replace(',', '\t')).getBytes(UTF_16LE)),
        arguments("UTF-16 without a mark", CLEAN.getBytes(Charset.forName("UTF-16BE"))),
        arguments("a code page", CLEAN.getBytes(Charset.forName("windows-1252"))),
        arguments("gzip", zipped.toByteArray()),
        text("semicolons and decimal commas", german),
        text("points for thousands", german.replace("1234", "1.234").replace("1000", "1.000")),
        text("narrow spaces for thousands", german.replace("1234", "1\u202f234")),
        text(
            "commas for thousands",
            CLEAN.replace("1234.5", "\"1,234.5\"").replace("1000", "\"1,000\"")),
        text(
            "accounting",
            CLEAN.replace("1234.5", "$1234.50").replace("-2\n", "(2.00)\n").replace("1000", "1E3")),
        text("bars and padding", CLEAN.replace(",", " | ")),
        text("blanks", CLEAN.replace(",,", ",NA,").replace(",", "   ")),
        text("a title", "Load report, 2024\n\n" + CLEAN),
        text("a padded title", "Load report,,\nYear,2024,\n,,\n" + CLEAN),
        text("a separator hint", "sep=;\n" + german),
        text(
            "comments", "# made by a, b, c\n" + CLEAN.replace("2024-01-03", "# later\n2024-01-03")),
        text("a page of comments", "# a remark\n#\n".repeat(150) + CLEAN),
        text("units", CLEAN.replace("load\n", "load\n,cm,kW\n")),
        text("one unit", CLEAN.replace("load\n", "load\n,,$\n")),
        text("a code fence", "```csv\n" + CLEAN + "```\n"),
        text("blank rows", CLEAN.replace("\n", "\n\n,,\n")),
        text("nvidia-smi's gap", CLEAN.replace(",,", ",[N/A],")),
        text("NA", CLEAN.replace(",,", ",NA,")),
        text("a spreadsheet's error", CLEAN.replace(",,", ",#N/A,")),
        text("mixed line ends", CLEAN.replace("-2\n", "-2\r").replace("25\n", "25\r\r\n").strip()),
        text("trailing delimiters", CLEAN.replace("\n", ",\n")),
        text("a quoted line end", CLEAN.replace("2024-01-02", "\"a \"\"b\"\",\nc\"")),
        text("a repeated header", CLEAN.replace("2024-01-03", "day,größe,load\n2024-01-03")),
        text(
            "units in the cells",
            CLEAN.replace("-2\n", "-2 kW\n").replace("0.25", "0.25kW").replace("1000", "1000 kW")),
        text("currency codes", CLEAN.replace("1234.5", "CHF 1'234.50").replace(",7,", ",CHF 7,")),
        text(
            "padded accounts", CLEAN.replace("-2\n", " $   (2.00)\n").replace("0.25", " $  0.25 ")),
        text("a spreadsheet's text", CLEAN.replace("0.25", "\"=\"\"0.25\"\"\"")),
        text("an error in German", german.replace(";;", ";#WERT!;")),
        text("dots for a gap", CLEAN.replace(",,", ",..,")),
        text("two lines of units", CLEAN.replace("load\n", "load\n,cm,kW\n,avg,max\n")),
        text("dashes for units", CLEAN.replace("load\n", "load\n,-,-\n")),
        text(
            "a database's output",
            CLEAN.replace("load\n", "load\n---+---+---\n").replace(",", " | ") + "(3 rows)\n"),
        text(
            "prefixes",
            CLEAN.replace("1234.5", "1234.5 ms").replace(",7,", ",0.007 s,").replace("1000", "1k")),
        text(
            "rates",
            CLEAN
                .replace("-2\n", "-2 req/s\n")
                .replace("0.25", "15 req/min")
                .replace("1000", "1 kreq/s")),
        text("counted things", CLEAN.replace("1234.5", "1234.5 jobs").replace(",7,", ",7 job,")),
        text("a footer", CLEAN + "Total,1241.5,998.25\n\nSource: own data\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("savedOtherwise")
  void aTableSavedAnotherWayReadsAsTheCleanOne(String way, byte[] bytes) throws IOException {
    Table table = open(bytes, TableOptions.DEFAULTS);
    assertThat(table.numericColumns()).as(way).containsExactly("größe", "load");
    assertThat(table.carriedColumns()).containsExactly("day");
    assertThat(Arrays.deepToString(values(table))).isEqualTo(Arrays.deepToString(VALUES));
  }

  static Stream<Arguments> faulty() {
    return Stream.of(
        text(
            "'load' of .* has 'inf' in row 2 \\(line 3\\), which is infinite",
            CLEAN.replace("0.25", "inf")),
        text("'load' of .* has '1e999' in row 2", CLEAN.replace("0.25", "1e999")),
        text("has '1e300 PB' in row 2 .* which is infinite", "a,b\n1 B,1\n1e300 PB,2\n"),
        text("'load' of .* is of numbers but has 'O.25' in row 2", CLEAN.replace("0.25", "O.25")),
        text("'load' of .* has 'oops' in row 1", CLEAN.replace("-2\n", "oops\n")),
        text("row 2 \\(line 3\\) .* nothing for 'load'", CLEAN.replace(",,0.25", ",5")),
        text("row 1 \\(line 2\\) .* nothing for 'load'", CLEAN.replace(",-2\n", "\n")),
        text(
            "row 3 \\(line 4\\) .* 4 cells where 3 .* after 'load'",
            CLEAN.replace("1000", "1,000")),
        text("'a' of .* is ambiguous: in '1.234' in row 1", "a;b\n1.234;5\n2.500;6\n"),
        text("mixes decimal marks, with '1.5' in row 1 .* '2,5' in row 2", "a;b\n1.5;5\n2,5;6\n"),
        text("line 3 of .* opens a quote", CLEAN.replace("2024-01-02", "\"2024")),
        text(
            "mixes units, with '900 ms' in row 1 .* '1.5 kB' in row 2",
            "a,b\n900 ms,1\n1.5 kB,2\n"),
        text("mixes units, with '5%' in row 1 .* '0.06' in row 2", "a,b\n5%,1\n0.06,2\n"),
        text("mixes units, with '.5' in row 1 .* '€6' in row 2", "a,b\n$5,1\n€6,2\n"),
        text("'a' of .* is ambiguous: in '1.234'", "a\tb\n987\t5\n1.234\t6\n"),
        text("row 1 .* 5 cells where 3", "day,a,b\nmon,1,5,2,5\ntue,3,5,4,5\n"),
        text("has 'about 6.5' in row 1", "level\nabout 6.5\n7.5\n8.5\n"),
        text("'512B' in row 1 .* bytes or billions", "a,b\n512B,1\n12k,2\n1.5M,3\n"),
        text("'1.2m' in row 2 .* thousandths or millions", "a,b\n900k,1\n1.2m,2\n"),
        text("is empty", " \n"),
        text("no readable .xlsx workbook", "PK\3\4 and so on"),
        text("has a zero byte", "\u0089PNG\r\n\0\0\0\rIHDR\0\0"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("faulty")
  void aFaultOrAnAmbiguityIsNamedWithItsPlace(String message, byte[] bytes) {
    assertThatThrownBy(() -> open(bytes, TableOptions.DEFAULTS))
        .isInstanceOf(InputException.class)
        .hasMessageFindingMatch(message);
  }

  @Test
  void optionsSettleWhatTheFileLeavesOpen() throws IOException {
    TableOptions options =
        new TableOptions(null, ';', ',', true, null, Set.of("-999"), Set.of("7"), false);
    Table table = open("5;6;7\n1.234;-999;1\n".getBytes(UTF_8), options);
    assertThat(Arrays.deepToString(values(table))).isEqualTo("[[1234.0, NaN]]");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "TOTAL (all),210,42\n",
        ",210,42\n",
        "Moyenne,10.5,2.1\nMax,20,3\n",
        "Rows:,20,\n",
        "20 rows selected.\n",
        "© 2024 Acme, Inc.\n",
        "EOF\n"
      })
  void summariesAndRemarksUnderDatedRowsAreLeftOutWithANote(String footer) throws IOException {
    Table table = open("day,a,b\n" + datedRows(1, 20) + footer);
    assertThat(values(table)).hasNumberOfRows(20);
    assertThat(table.rows()).isEqualTo(20);
    assertThat(table.notes()).singleElement().asString().contains("left out");
  }

  @Test
  void subtotalsAndSectionTitlesAmongDatedRowsAreLeftOutButOddRowsAreKept() throws IOException {
    String top = "day,a,b\n" + datedRows(1, 10);
    assertThat(open(top + "Subtotal,55,21\nLater,,\n" + datedRows(11, 20)).rows()).isEqualTo(20);
    assertThat(open(top + "unknown,5,2\n" + datedRows(11, 20) + ",500,2\n").rows()).isEqualTo(22);
    assertThat(open(top + "C1024,5,2\n").rows()).isEqualTo(11);
    assertThat(open("name,a\nAda,1\nTotal,7\nBo,2\nMax,3\n").rows()).isEqualTo(4);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"a;b\n987;5\n1.230;6\n", "a\tb\n987\t5\n1.230\t6\n", "a,b\n987,5\n\"1,230\",6\n"})
  void aMarkAmongWholeNumbersPartsThousands(String content) throws IOException {
    assertThat(values(open(content))).isDeepEqualTo(new double[][] {{987, 5}, {1230, 6}});
  }

  @Test
  void aMarkThatAnotherColumnProvesOutweighsTheLookOfThousands() throws IOException {
    assertThat(values(open("a,b\n100,0.5\n12.340,2\n")))
        .isDeepEqualTo(new double[][] {{100, 0.5}, {12.34, 2}});
  }

  @ParameterizedTest
  @CsvSource({
    "804 ms, 1.100 s, 1100",
    "900 MiB, 1.5 GiB, 1536",
    "900 kB/s, 1.5 MB/s, 1500",
    "900 Mbps, 2 Gbit/s, 2000",
    "900 req/s, 1.5K req/s, 1500",
    "900kb, 1.5mb, 1500",
    "900mb, 1.5gb, 1500",
    "900 kbps, 2 mbps, 2000",
    "900M, 1.5B, 1500",
    "45 s, 2 m, 120",
    "900 m, 1.5 km, 1500",
    "900m, 1.5, 1500",
    "30 mins, 2 hours, 120",
    "$900K, $1.5M, 1500",
    "900 \u00b5s, 2ms, 2000",
    "900 cm2, 1 m2, 10000"
  })
  void valuesAreBroughtToTheColumnsFirstUnit(String first, String second, double converted)
      throws IOException {
    Table table = open("a;b\n" + first + ";0.5\n" + second + ";2\n");
    assertThat(values(table)[1][0]).isCloseTo(converted, within(1e-9));
    assertThat(table.notes()).singleElement().asString().startsWith("Converted in 'a'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"3/%s/2025", "Mar %s 2025 7:00", "%s Mar 2025"})
  void aFirstRowWithoutValuesIsNoLineOfUnits(String time) throws IOException {
    String rows = datedRows(2, 21).replaceAll("2024-01-0?(\\d+)", time.formatted("$1"));
    assertThat(open("day,a,b\n" + time.formatted(1) + ",,\n" + rows).rows()).isEqualTo(21);
  }

  @Test
  void withoutAHeaderFirstRowsWithoutValuesAreNoTitles() throws IOException {
    assertThat(open("Log of 2024-01-01,,\n2024-01-01,,\n" + datedRows(2, 20)).rows()).isEqualTo(20);
  }

  @Test
  void lastRowsWithTheirOwnTimesAreNoFooterWhateverTheirLabel() throws IOException {
    String rows = datedRows(1, 20);
    for (String[] labels : new String[][] {{"p99,", "count,"}, {"10.0.0.1,", "localhost,"}}) {
      String first = rows.replaceAll("(?m)^", labels[0]);
      String last = datedRows(1, 3).replaceAll("(?m)^", labels[1]);
      assertThat(open("name,day,a,b\n" + first + last).rows()).isEqualTo(23);
    }
    assertThat(open("day,a,b\n" + rows + "Exported,2024-02-01,\n").rows()).isEqualTo(20);
  }

  @Test
  void aNameThatIsMadeDistinctTakesNoOthers() throws IOException {
    assertThat(open("a,a,a (2)\n1.5,2,3\n").numericColumns()).doesNotHaveDuplicates();
  }

  @Test
  void textThatStartsWithANumberIsCarried() throws IOException {
    assertThat(
            open("flat,when,rent\n1 bed,3 Mar,5\n2 baths,4 Mar,6\n2 beds,5 Mar,7\n")
                .numericColumns())
        .containsExactly("rent");
  }

  @Test
  void ofManyHeaderLinesTheLabelsNameTheColumns() throws IOException {
    String header =
        "Id,m1,m2\nStatusCode,Complete,Complete\nMessages,,\nFull label,x a,x b\nLabel,a,b\n";
    Table table = open(header + datedRows(1, 20));
    assertThat(table.numericColumns()).containsExactly("a", "b");
    assertThat(table.rows()).isEqualTo(20);
  }

  @Test
  void numbersUnderTheHeaderAreNoDataIfEveryLaterLineStartsWithATime() throws IOException {
    Table table = open("name,a,b\nHeight,10,50\nUnit,m/s,m/s\nPeriod,300,300\n" + datedRows(1, 20));
    assertThat(table.numericColumns()).containsExactly("a", "b");
    assertThat(values(table)).hasNumberOfRows(20).contains(new double[] {1, 2.1}, atIndex(0));
  }

  @Test
  void aSentinelIsMissingHoweverItIsSpelt() throws IOException {
    TableOptions options =
        new TableOptions(null, null, null, null, null, Set.of("-999"), Set.of(), false);
    assertThat(Arrays.deepToString(values(open("a,b\n-999.00,1.5\n".getBytes(UTF_8), options))))
        .isEqualTo("[[NaN, 1.5]]");
  }

  @Test
  void datesAsNumbersAndTheirPartsAreCarried() throws IOException {
    String rows =
        IntStream.range(0, 6)
            .mapToObj(
                i ->
                    "%d,2024010%d,2024,%d,%d,%dA\n"
                        .formatted(i * 5 % 6, 1 + i % 3, i % 4, 900 + i % 2, i))
            .collect(Collectors.joining());
    assertThat(
            open(",Stichtag,year,hour,day,seat\n" + rows.replace("4A", "4B").replace("5A", "5C"))
                .numericColumns())
        .containsExactly("day");
  }

  @Test
  void headersAreToldFromData() throws IOException {
    assertThat(open("1.5,2\n3,4\n").rows()).isEqualTo(2);
    assertThat(open("NA,NA,2\n3,4,5\n1,1,1\n").rows()).isEqualTo(3);
    assertThat(open("0,1,2\n3.5,4,5\n").numericColumns()).containsExactly("0", "1", "2");
    assertThat(open("site,2019,2020\nx,4,5\ny,6,7\n").numericColumns())
        .containsExactly("2019", "2020");
    assertThat(open("10m,50m\n3.5,4\n").numericColumns()).containsExactly("10m", "50m");
    assertThat(open("\"x\" \"y\"\n\"1\" 3.5 4\n\"2\" 2.5 6\n").numericColumns())
        .containsExactly("x", "y");
    assertThat(open("Readings\nlevel\n1.5\n2\n").numericColumns()).containsExactly("level");
    assertThat(values(open("level\n1,5\n2,25\n3\n")))
        .isDeepEqualTo(new double[][] {{1.5}, {2.25}, {3}});
  }

  @Test
  void idsCodesAndClocksAreCarriedButMeasurementsOfSimilarNamesAreNot() throws IOException {
    Table table =
        open(
            ",hostId,timestamp,code,time,humid\n0,17,100.5,007,3,4\n1,4,101.5,012,1,5\n2,9,102.5,030,2,6\n");
    assertThat(table.numericColumns()).containsExactly("time", "humid");
  }

  @Test
  void aBlankLineInASeasonalSeriesKeepsItsPlace() throws IOException {
    TableOptions periodic =
        new TableOptions(null, null, null, null, null, Set.of(), Set.of(), true);
    assertThat(Arrays.deepToString(values(open("v\n1\n\n3\n\n".getBytes(UTF_8), periodic))))
        .isEqualTo("[[1.0], [NaN], [3.0]]");
  }

  @Test
  void aTitleOverThousandsOfWholeNumbersIsPassedOver() throws IOException {
    Table table = open("Counts\n" + ("5,".repeat(9999) + "5\n").repeat(2));
    assertThat(table.numericColumns()).hasSize(10_000);
    assertThat(table.rows()).isEqualTo(2);
  }

  @Test
  void aLineOfTooManyCellsIsRefusedWithTheLimit() {
    assertThatThrownBy(
            () ->
                open(
                    ("a,b\n" + "1,".repeat((1 << 20) + 5)).getBytes(UTF_8),
                    new TableOptions(null, ',', null, null, null, Set.of(), Set.of(), false)))
        .hasMessageContaining("more than 1048576");
  }

  @Test
  void damagedTablesAreReadToFiniteValuesOrRefusedPlainly() throws IOException {
    byte[][] seeds = savedOtherwise().map(way -> (byte[]) way.get()[1]).toArray(byte[][]::new);
    byte[] likely = ",;\t|\"'.-e#( \r\n\u00000123456789".getBytes(UTF_8);
    SplittableRandom random = new SplittableRandom(1);
    int read = 0;
    for (int trial = 0; trial < 1000; trial++) {
      byte[] seed = seeds[trial % seeds.length];
      byte[] bytes =
          Arrays.copyOf(seed, trial % 5 == 0 ? random.nextInt(1, seed.length) : seed.length);
      for (int edits = random.nextInt(1, 6); edits > 0; edits--) {
        bytes[random.nextInt(bytes.length)] =
            random.nextInt(8) == 0
                ? (byte) random.nextInt()
                : likely[random.nextInt(likely.length)];
      }
      try {
        Table table = open(bytes, TableOptions.DEFAULTS);
        double[][] rows = values(table);
        assertThat(rows.length).isEqualTo(table.rows());
        assertThat(Arrays.stream(rows).flatMapToDouble(Arrays::stream).filter(Double::isInfinite))
            .isEmpty();
        read++;
      } catch (InputException e) {
        assertThat(e.getMessage()).contains("table.csv").doesNotContain("\n");
      }
    }
    assertThat(read).isBetween(100, 900);
  }

  /** Rows whose second column counts and whose third is always 2.1. */
  private static String datedRows(int first, int last) {
    return IntStream.rangeClosed(first, last)
        .mapToObj(i -> "2024-01-%02d,%d,2.1\n".formatted(i, i))
        .collect(Collectors.joining());
  }

  static double[][] values(Table table) {
    return table.head(99).stream().map(TableRow::values).toArray(double[][]::new);
  }

  private static Arguments text(String name, String content) {
    return arguments(name, content.getBytes(UTF_8));
  }

  private Table open(String content) throws IOException {
    return open(content.getBytes(UTF_8), TableOptions.DEFAULTS);
  }

  private Table open(byte[] bytes, TableOptions options) throws IOException {
    Path file = Files.write(folder.resolve("table.csv"), bytes);
    return new TextTable(STORAGE, file.toString(), options, SharedSpark::session);
  }
}
