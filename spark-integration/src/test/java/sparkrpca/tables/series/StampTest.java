package sparkrpca.tables.series;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.tables.series.Stamp.DateOrder;

class StampTest {
  private static final long EVENING = Instant.parse("2025-03-11T19:00:00Z").getEpochSecond();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2025-03-11T19:00:00Z",
        "2025-03-11T19:00:00.000",
        "2025-03-11 19:00",
        "2025-03-11T20:00:00+01:00",
        "2025-03-11 13:30:00 -0530",
        "2025-03-11 20:00:00+01",
        "2025-03-11T20:00+01:00[Europe/Berlin]",
        "2025-03-11 19:00:00 +0000 UTC",
        "2025/3/11 19:00:00 UTC",
        "11.03.25 19:00",
        "11/03/2025, 7:00:00 PM",
        "19:00 11-03-2025",
        "11-Mar-2025 19:00",
        "March 11th, 2025 at 7:00 p.m.",
        "Mar 11, 2025 @ 19:00:00.000",
        "Tue, 11 Mar 2025 19:00:00 GMT",
        "Tue Mar 11 19:00:00 UTC 2025",
        "11/Mar/2025:20:00:00 +0100",
        "20250311T190000Z",
        "202503111900"
      })
  void oneMomentReadsTheSameHoweverItIsWritten(String text) {
    assertThat(Stamp.parse(text, DateOrder.DAY_FIRST).instant()).isEqualTo((double) EVENING);
  }

  @ParameterizedTest
  @ValueSource(strings = {"2025-04", "2025-Q2", "Apr 2025", "04/2025", "4/1/25", "20250401"})
  void monthsAndQuartersStartOnTheirFirstDay(String text) {
    assertThat(Stamp.parse(text, DateOrder.MONTH_FIRST).instant())
        .isEqualTo((double) Instant.parse("2025-04-01T00:00:00Z").getEpochSecond());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "web-01-02-03",
        "10.0.12.25",
        "2024.5",
        "2025-02-30",
        "2025",
        "25:61",
        "host:80",
        "-"
      })
  void otherTextIsNoTime(String text) {
    assertThat(Stamp.parse(text, DateOrder.DAY_FIRST)).isNull();
  }

  @Test
  void midnightAndNoonAreTwelveOClock() {
    assertThat(Stamp.parse("12:30 AM", DateOrder.DAY_FIRST)).isEqualTo(new Stamp(1800, 0, false));
    assertThat(Stamp.parse("12:00 PM", DateOrder.DAY_FIRST).wall()).isEqualTo(43_200);
  }
}
