package sparkrpca.jobs.decompose;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DateOrderTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"M/d/uuuu", "dd/MM/uuuu"})
  void theFirstsOfMonthsAreNotTwelveDaysOfEachJanuary(String pattern) {
    DateTimeFormatter format = DateTimeFormatter.ofPattern(pattern, Locale.ROOT);
    List<Map<String, Object>> rows =
        Metrics.with(
            Metrics.host(0, false).subList(0, 60),
            "time",
            (i, row) -> format.format(Metrics.START.withDayOfYear(1).plusMonths(i)));
    assertThat(Metrics.decompose(folder, rows).printed())
        .contains("The time was taken from 'time'")
        .doesNotContain("taken as gaps");
  }
}
