package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;
import static sparkrpca.jobs.decompose.Metrics.decompose;

import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.jobs.decompose.Metrics.Result;

/** A period keeps its phase through gaps, closing times and changes of the clocks. */
class SeasonsTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
  private static final int SPIKE = 100;

  @TempDir Path folder;

  @Test
  void shortAndLongGapsDoNotShiftTheSeason() {
    List<Map<String, Object>> rows = office(local("2025-06-02T00:00", 900, 60), SPIKE);
    rows.subList(700, 703).clear();
    rows.subList(300, 611).clear();
    assertThat(onlyAnomaly(rows, "24", SPIKE).printed()).contains("taken as gaps: 314");
    assertThat(onlyAnomaly(rows, "auto", SPIKE).summary().get("periods_found").toString())
        .isEqualTo("[24]");
  }

  @Test
  void theClocksMayGoBackOrForward() {
    assertThat(
            onlyAnomaly(office(local("2025-10-13T00:00", 505, 60), SPIKE), "24", SPIKE).printed())
        .contains("clocks go back: 1");
    onlyAnomaly(office(local("2025-03-17T00:00", 504, 60), SPIKE), "24", SPIKE);

    List<Map<String, Object>> quarters = office(local("2025-10-20T00:00", 1200, 15), SPIKE);
    Collections.reverse(quarters);
    onlyAnomaly(quarters, "96", 1199 - SPIKE);
    List<Map<String, Object>> zoned = office(local("2025-10-13T00:00", 505, 60), SPIKE);
    ZonedDateTime start = LocalDateTime.parse("2025-10-13T00:00").atZone(BERLIN);
    onlyAnomaly(
        Metrics.with(zoned, "time", (i, row) -> start.plusHours(i).toOffsetDateTime()),
        "24",
        SPIKE);
  }

  @Test
  void aSpikeInTheHourThatComesTwiceIsFound() {
    List<LocalDateTime> times = local("2025-10-13T00:00", 505, 60);
    int second = times.lastIndexOf(LocalDateTime.parse("2025-10-26T02:00"));
    assertThat(times.get(second - 1)).isEqualTo(times.get(second));
    onlyAnomaly(office(times, second), "24", second);
  }

  @Test
  void workingDaysAndMonthsAreEvenlySpaced() {
    LocalDateTime monday = LocalDate.parse("2024-01-01").atStartOfDay();
    List<LocalDateTime> days =
        IntStream.range(0, 280)
            .filter(i -> i % 7 < 5 && i != 210)
            .mapToObj(monday::plusDays)
            .toList();
    onlyAnomaly(series(days, time -> 80.0 * time.getDayOfWeek().getValue(), SPIKE), "5", SPIKE);
    List<LocalDateTime> months =
        IntStream.range(0, 180).filter(i -> i != 140).mapToObj(monday::plusMonths).toList();
    onlyAnomaly(series(months, time -> 40.0 * time.getMonthValue(), SPIKE), "12", SPIKE);
  }

  @Test
  void unevenTimesAndAMissingPeriodAreMentioned() {
    Random random = new Random(1);
    List<LocalDateTime> times =
        random.ints(300, 0, 1_000_000).sorted().mapToObj(Metrics.START::plusSeconds).toList();
    assertThat(decompose(folder, series(times, time -> 0, SPIKE), "--period", "auto").printed())
        .contains("not evenly spaced", "No period was found");
  }

  private Result onlyAnomaly(List<Map<String, Object>> rows, String period, int spike) {
    Result result = decompose(folder, rows, "--period", period);
    assertThat(result.csv("anomalies").stream().map(cell -> cell.get("row")))
        .containsExactly("" + (spike + 1));
    assertThat(result.csv("scores").get(spike)).containsEntry("incident", "1");
    return result;
  }

  private static List<LocalDateTime> local(String start, int count, long minutes) {
    ZonedDateTime first = LocalDateTime.parse(start).atZone(BERLIN);
    return IntStream.range(0, count)
        .mapToObj(i -> first.plusMinutes(i * minutes).toLocalDateTime())
        .toList();
  }

  private static List<Map<String, Object>> office(List<LocalDateTime> times, int spike) {
    return series(times, time -> time.getHour() >= 8 && time.getHour() < 18 ? 400 : 100, spike);
  }

  private static List<Map<String, Object>> series(
      List<LocalDateTime> times, ToDoubleFunction<LocalDateTime> level, int spike) {
    Random random = new Random(0);
    List<Map<String, Object>> rows = new ArrayList<>();
    for (LocalDateTime time : times) {
      Map<String, Object> row = new LinkedHashMap<>();
      row.put("time", time);
      // Bounded noise, so that the spike is the only anomaly that there can be.
      row.put(
          "load",
          level.applyAsDouble(time) + random.nextDouble(-8, 8) + (rows.size() == spike ? 120 : 0));
      rows.add(row);
    }
    return rows;
  }
}
