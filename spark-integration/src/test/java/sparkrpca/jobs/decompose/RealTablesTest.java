package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static sparkrpca.jobs.decompose.Metrics.FAULT;
import static sparkrpca.jobs.decompose.Metrics.FAULT_TIME;
import static sparkrpca.jobs.decompose.Metrics.HOURS;
import static sparkrpca.jobs.decompose.Metrics.NAMES;
import static sparkrpca.jobs.decompose.Metrics.START;
import static sparkrpca.jobs.decompose.Metrics.decompose;
import static sparkrpca.jobs.decompose.Metrics.host;
import static sparkrpca.jobs.decompose.Metrics.hosts;
import static sparkrpca.jobs.decompose.Metrics.longForm;
import static sparkrpca.jobs.decompose.Metrics.with;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.jobs.decompose.Metrics.Result;

/** Tables as monitoring systems export them, through the command at its defaults. */
class RealTablesTest {
  @TempDir Path folder;

  @Test
  void theOutputsAndThePrintedWordsLeadWithTheIncident() throws IOException {
    Result result = decompose(folder, hosts("host", "web0", "web1", "web2"));

    assertThat(Files.readString(result.out().resolve("incidents.csv")))
        .startsWith("incident,host,first_row,last_row,start,end,score,columns\n1,web0,");
    assertThat(Files.readAllLines(result.out().resolve("scores.csv")))
        .hasSize(3 * HOURS + 1)
        .startsWith("row,score,flag,incident,time,host");
    assertThat(result.csv("scores").get(FAULT))
        .containsAllEntriesOf(
            Map.of("row", "200", "flag", "1", "incident", "1", "time", FAULT_TIME));
    assertThat(result.csv("scores").get(HOURS + FAULT))
        .containsAllEntriesOf(Map.of("flag", "0", "incident", "", "host", "web1"));
    assertThat(result.printed())
        .startsWith("1 incident in 1008 rows of 3 keys.")
        .contains("The rows of each 'host' were judged apart");
    assertFinds(result, FAULT + 1);
  }

  @Test
  void rowsInAnyOrderGetTheSameScores() {
    List<Map<String, Object>> rows = with(hosts("host", "a", "b"), "id", (i, row) -> i);
    List<Map<String, String>> sorted = decompose(folder, rows).csv("scores");
    for (int seed = 0; seed < 2; seed++) {
      if (seed == 0) {
        Collections.reverse(rows);
      } else {
        Collections.shuffle(rows, new Random(seed));
      }
      assertThat(decompose(folder, rows).csv("scores"))
          .allMatch(
              row ->
                  row.get("score")
                      .equals(sorted.get(Integer.parseInt(row.get("id"))).get("score")));
    }
  }

  @Test
  void keysAreRecognisedUnderAnyNameAsNumbersWithJitterAndWithoutATime() {
    assertKeys(hosts("Standort", "a", "b"), "Standort");
    assertKeys(hosts("unit", 1, 2, 3), "unit");
    Random random = new Random(1);
    assertKeys(
        with(
            hosts("box", "a", "b", "c"),
            "time",
            (i, row) -> time(row).plusSeconds(random.nextInt(200))),
        "box");
    assertKeys(with(hosts("host", "a", "b"), "time", (i, row) -> null), "host");
    assertKeys(
        with(hosts("box", "a", "b"), "time", (i, row) -> time(row).toEpochSecond(ZoneOffset.UTC)),
        "box");
    assertKeys(with(hosts("box", "a", "b"), "time", (i, row) -> i % HOURS), "box");
    assertKeys(
        with(hosts("box", "a", "a", "b", "b"), "zone", (i, row) -> "z" + i / HOURS % 2),
        "box",
        "zone");
  }

  @Test
  void numberedUnitsOnClocksOfTheirOwnAreKeysButASettingOfEachSessionIsNot() {
    assertKeys(
        with(hosts("gpu", 0, 1), "time", (i, row) -> time(row).plusSeconds(3L * (i / HOURS))),
        "gpu");
    assertKeys(
        with(hosts("gear", 1, 2), "time", (i, row) -> time(row).plusDays(90L * (i / HOURS))));
  }

  @Test
  void aStatusAndAWeekdayAreNoKeys() {
    Random random = new Random(1);
    List<Map<String, Object>> rows = with(host(0, true), "time", (i, row) -> START.plusDays(i));
    with(rows, "status", (i, row) -> random.nextBoolean() ? "ok" : "slow");
    assertKeys(with(rows, "Wochentag", (i, row) -> time(row).getDayOfWeek()));
  }

  @Test
  void durationsBirthdaysAndTimesOfArrivalAreNotTheTime() {
    Random random = new Random(1);
    List<Map<String, Object>> rows = hosts("host", "a", "b");
    with(rows, "time_ns", (i, row) -> random.nextLong(1_000_000_000, 2_000_000_000));
    with(rows, "lap", (i, row) -> random.nextInt(1, 9) + ":" + random.nextInt(10, 60));
    with(rows, "born", (i, row) -> START.toLocalDate().minusDays(random.nextInt(20_000)));
    with(rows, "stored_at", (i, row) -> time(row).plusSeconds(random.nextInt(100)));
    assertThat(decompose(folder, rows).summary().get("time_columns").toString())
        .isEqualTo("[\"time\"]");
    rows.forEach(row -> row.keySet().removeAll(List.of("time", "stored_at")));
    assertThat(decompose(folder, rows).summary().get("time_columns")).isEmpty();
  }

  @Test
  void anOnlineMethodFollowsEachKeyThroughGapsAndAKeyWithoutValues() {
    List<Map<String, Object>> rows = hosts("host", "a", "silent");
    rows.subList(HOURS, 2 * HOURS).forEach(row -> NAMES.forEach(name -> row.put(name, "")));
    rows.subList(250, 260).clear();
    for (String method : List.of("online-irls", "rairls")) {
      Result result = decompose(folder, rows, "--method", method);
      assertFinds(result, FAULT + 1);
      assertThat(result.printed()).contains("Too few rows to judge for 'silent'");
    }
  }

  @Test
  void flagsSettleWhatIsRecognised() {
    List<Map<String, Object>> rows = with(hosts("box", "a", "b"), "time", (i, row) -> null);
    assertThat(decompose(folder, rows).printed())
        .contains("if 'box' tells hosts or the like apart, pass --by");
    with(rows, "n", (i, row) -> HOURS - i % HOURS);
    Result result = decompose(folder, rows, "--by", "box", "--time", "n");
    assertFinds(result, FAULT + 1);
    assertThat(result.summary().get("time_columns").toString()).isEqualTo("[\"n\"]");

    Result together = decompose(folder, hosts("host", "a", "b"), "--by", "none", "--time", "none");
    assertThat(together.summary().get("key_columns")).isEmpty();
    assertThat(together.summary().get("time_columns")).isEmpty();
    assertThat(decompose(folder, rows, "--by", "host").printed())
        .startsWith("rpca: there is no column 'host' for --by; the columns are");
    assertThat(decompose(folder, rows, "--time", "box").printed())
        .contains("'a', which is no time");
    assertThat(decompose(folder, rows, "--period", "day").status()).isEqualTo(2);
  }

  @Test
  void keysTooShortToJudgeAreNamedAndHaveNoScore() {
    List<Map<String, Object>> rows = hosts("host", "old");
    rows.addAll(hosts("host", "new").subList(0, 4));
    Result result = decompose(folder, rows);
    assertThat(result.printed())
        .contains("4 of the rows could not be judged", "Too few rows to judge for 'new'");
    assertThat(result.csv("scores").get(HOURS))
        .containsEntry("score", "")
        .containsEntry("flag", "0");

    with(rows, "host", (i, row) -> "h" + i / 4);
    assertThat(decompose(folder, rows, "--by", "host").printed())
        .startsWith("No row could be judged");
    with(rows, "time", (i, row) -> START.plusHours(i % 4));
    assertThat(decompose(folder, rows).printed()).contains("too few to judge apart");
  }

  @Test
  void longFormNamesTheSeriesWhateverItsGapsHostsAndUnits() {
    Result plain = decompose(folder, longForm(host(0, true), "Series"));
    assertFinds(plain, HOURS + FAULT + 1);
    assertThat(plain.csv("anomalies").get(0))
        .containsEntry("Series", "cpu")
        .containsEntry("time", FAULT_TIME);

    List<Map<String, Object>> rows = longForm(hosts("wo", "a", "b"), "was");
    with(rows, "time", (i, row) -> time(row).plusSeconds(i % 7));
    with(
        rows, "value", (i, row) -> row.get("value") + (row.get("was").equals("cpu") ? "%" : " ms"));
    with(rows, "table", (i, row) -> i / HOURS);
    with(rows, "result", (i, row) -> "");
    rows.subList(3000, 3030).clear();
    Result awkward = decompose(folder, rows);
    assertFinds(awkward, 2 * HOURS + FAULT + 1);
    assertThat(awkward.csv("incidents").get(0)).containsEntry("wo", "a");
  }

  @Test
  void inLongFormTheTrainingTableMustHaveTheSameUnitsInAnyOrder() {
    Path train = folder.resolve("train.csv");
    List<Map<String, Object>> normal = withUnits(host(0, false), " ms");
    Collections.reverse(normal);
    Metrics.write(train, normal);
    assertThat(decompose(folder, withUnits(host(0, true), " ms"), "--train", "" + train).printed())
        .contains("1. " + FAULT_TIME);

    Metrics.write(train, withUnits(host(0, false), " s"));
    Result other = decompose(folder, withUnits(host(0, true), " ms"), "--train", "" + train);
    assertThat(other.status()).isNotZero();
    assertThat(other.printed()).contains("the units % and s in the training", "% and ms in the");
  }

  /** Long form, with the last metric in this unit and the others in per cent. */
  private static List<Map<String, Object>> withUnits(List<Map<String, Object>> wide, String unit) {
    return with(
        longForm(wide, "metric"),
        "value",
        (i, row) -> row.get("value") + (row.get("metric").equals("errors") ? unit : "%"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MM/dd/yyyy h:mm a",
        "dd/MM/yy HH:mm",
        "yyyyMMddHH",
        "dd.MM.yyyy|HH:mm",
        "yyyy-MM-dd|H"
      })
  void theTimeIsReadInOneColumnOrTwoAndPutsShuffledRowsInOrder(String pattern) {
    List<Map<String, Object>> rows = totals(host(0, true), i -> false);
    String[] parts = pattern.split("\\|", -1);
    for (int k = parts.length - 1; k >= 0; k--) {
      DateTimeFormatter format = DateTimeFormatter.ofPattern(parts[k], Locale.US);
      with(rows, k == 0 ? "time" : "hour", (i, row) -> format.format(time(row)));
    }
    Map<String, Object> faulty = rows.get(FAULT);
    Collections.shuffle(rows, new Random(1));
    assertFinds(decompose(folder, rows), rows.indexOf(faulty) + 1);
  }

  @Test
  void runningTotalsAreJudgedByTheirIncrementsThroughResetsAndGaps() {
    List<Map<String, Object>> rows = totals(host(0, true), i -> i == 100 || i == 250);
    rows.subList(300, 303).clear();
    rows.get(50).put("memory", "");
    Result result = decompose(folder, rows);

    assertFinds(result, FAULT + 1);
    assertThat(result.summary().get("running_totals")).hasSize(NAMES.size());
    assertThat(Double.parseDouble(result.csv("low_rank").get(FAULT).get("cpu")))
        .isCloseTo((Double) rows.get(FAULT).get("cpu") - 25, within(3.0));
    assertFinds(decompose(folder, totals(host(0, true), i -> i % 24 == 0)), FAULT + 1);
  }

  @Test
  void aTrendWithNoiseAndARareCountAreNoTotals() {
    Random random = new Random(1);
    List<Map<String, Object>> rows =
        with(host(0, true), "disk", (i, row) -> 10.0 * i + random.nextDouble());
    with(rows, "retry_count", (i, row) -> random.nextInt(20) == 0 ? 1 : 0);
    assertThat(decompose(folder, rows).summary().get("running_totals")).isEmpty();
  }

  @Test
  void aTrainingTableShowsAFaultThatLastsThroughout() {
    List<Map<String, Object>> normal =
        with(hosts("host", "unused", "a", "b"), "time", (i, row) -> null);
    with(normal, "latency", (i, row) -> (Double) row.get("latency") / 1000 + " s");
    String train = Metrics.write(folder.resolve("train.csv"), normal).toString();
    List<Map<String, Object>> rows = hosts("host", "new", "a", "b");
    with(rows, "latency", (i, row) -> row.get("latency") + " ms");
    with(rows, "cpu", (i, row) -> (Double) row.get("cpu") + (row.get("host").equals("b") ? 40 : 0));
    Result result = decompose(folder, rows, "--train", train);

    List<Map<String, String>> scores = result.csv("scores");
    assertThat(scores.subList(HOURS, 2 * HOURS)).allMatch(row -> row.get("flag").equals("0"));
    assertThat(scores.subList(2 * HOURS, 3 * HOURS)).allMatch(row -> row.get("flag").equals("1"));
    assertThat(result.printed()).contains("The training table has too few rows for 'new'");
    assertThat(
            decompose(folder, with(rows, "disk", (i, row) -> 0.5 * (i % 3)), "--train", train)
                .printed())
        .contains("train.csv lacks 'disk'");
  }

  @Test
  void carriedColumnsKeepTheirCellsWhenTheyAreNamedAsTheOutputsOwn() throws IOException {
    Result result = decompose(folder, hosts("Incident", "=a()", "b"));
    assertThat(Files.readString(result.out().resolve("scores.csv")))
        .startsWith("row,score,flag,incident,time,input_Incident\n");
    assertThat(result.csv("incidents").get(0)).containsEntry("input_Incident", "'=a()");
  }

  private void assertKeys(List<Map<String, Object>> rows, String... keys) {
    Result result = decompose(folder, rows);
    List<String> found = new ArrayList<>();
    result.summary().get("key_columns").forEach(key -> found.add(key.asText()));
    assertThat(found).containsExactlyInAnyOrder(keys);
    assertThat(result.csv("anomalies").get(0))
        .containsEntry("row", "200")
        .containsEntry("column", "cpu");
  }

  /** The strongest anomaly is in this row, and the strongest incident spans it and blames cpu. */
  private static void assertFinds(Result result, int row) {
    assertThat(result.status()).as(result.printed()).isZero();
    assertThat(result.csv("anomalies").get(0)).containsEntry("row", "" + row);
    Map<String, String> incident = result.csv("incidents").get(0);
    assertThat(row)
        .isBetween(
            Integer.valueOf(incident.get("first_row")), Integer.valueOf(incident.get("last_row")));
    assertThat(incident.get("columns")).startsWith("cpu");
  }

  private static LocalDateTime time(Map<String, Object> row) {
    return (LocalDateTime) row.get("time");
  }

  private static List<Map<String, Object>> totals(
      List<Map<String, Object>> rows, IntPredicate reset) {
    for (String name : NAMES) {
      with(
          rows,
          name,
          (i, row) ->
              (Double) row.get(name)
                  + (i == 0 || reset.test(i) ? 0 : (Double) rows.get(i - 1).get(name)));
    }
    return rows;
  }
}
