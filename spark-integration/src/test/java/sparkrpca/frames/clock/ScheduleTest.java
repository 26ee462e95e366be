package sparkrpca.frames.clock;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.frames.layouts.ClockReading;

/** Berlin's clocks went back from 03:00 to 02:00 on 26 October 2025, at 01:00 UTC. */
class ScheduleTest {
  private static final ClockSettings BERLIN =
      new ClockSettings(ZoneId.of("Europe/Berlin"), null, null, null);
  private static final String UNKNOWN = "?";

  @ParameterizedTest
  @CsvSource({
    "1800, 01:30:00 02:00:00 02:00:07 02:30:00 02:30:07 03:00:07, 23:30:00 00:00:00 01:00:07 00:30:00 01:30:07 02:00:07",
    "10, 02:00:00 02:00:10 02:59:40 02:59:50, 01:00:00 01:00:10 00:59:40 00:59:50",
    "60, 01:59:00 02:00:00 02:01:00, 23:59:00 00:00:00 00:01:00",
    "60, 02:58:00 02:59:00 03:00:00, 01:58:00 01:59:00 02:00:00",
    "1800, 01:30:00 02:00:00 02:30:00 03:00:00, 23:30:00 ? ? 02:00:00",
    "60, 02:30:00, ?",
    "0, 02:10:00 02:50:00 02:05:00 03:20:00, 00:10:00 00:50:00 01:05:00 02:20:00"
  })
  void theRepeatedHourIsSettledByTheFilesAroundItOrLeftUnknown(
      double seconds, String local, String utc) {
    Schedule schedule = Schedule.of(files(seconds, local), null, BERLIN, file -> Optional.empty());
    assertThat(shown(schedule)).isEqualTo(utc);
    assertThat(schedule.doubts()).hasSize(utc.contains(UNKNOWN) ? 1 : 0);
  }

  @Test
  void whenAFileWasWrittenSettlesTheRepeatedHour() {
    Optional<Instant> written = Optional.of(Instant.parse("2025-10-26T01:31:02Z"));
    assertThat(shown(Schedule.of(files(60, "02:30:00"), null, BERLIN, file -> written)))
        .isEqualTo("01:30:00");
  }

  @Test
  void aStartTimeMovesAllFilesAndKeepsTheirGaps() {
    assertThat(
            shown(
                Schedule.of(
                    files(60, "10:00:00 10:05:00"),
                    null,
                    startingAtNoon(),
                    file -> Optional.empty())))
        .isEqualTo("12:00:00 12:05:00");
  }

  @Test
  void numberedPartsFollowOneAnotherUntilOneIsMissing() {
    List<Dated> parts =
        LongStream.of(1, 2, 4, 5).mapToObj(part -> new Dated("", 60, null, part)).toList();
    assertThat(shown(Schedule.of(parts, null, startingAtNoon(), file -> Optional.empty())))
        .isEqualTo("12:00:00 12:01:00 ? ?");
  }

  @Test
  void partsThatAllBearTheFirstOnesTimeFollowOneAnother() {
    List<Dated> parts =
        LongStream.of(1, 2, 3).mapToObj(part -> new Dated("", 60, at("10:00:00"), part)).toList();
    assertThat(shown(Schedule.of(parts, null, ClockSettings.NONE, file -> Optional.empty())))
        .isEqualTo("10:00:00 10:01:00 10:02:00");
  }

  @ParameterizedTest
  @CsvSource({"90,90", "1.5s,1.5", "2m,120", "1h30m,5400", "1:30,90", "01:30:00.5,5400.5"})
  void anOffsetIsInSecondsOrUnitsOrColons(String text, double seconds) {
    assertThat(Bound.parse("--from", text, false).seconds()).isEqualTo(seconds);
  }

  @Test
  void aDateAloneIsTheWholeDay() {
    assertThat(Bound.parse("--from", "2025-10-26", false).clock()).isEqualTo(at("00:00"));
    assertThat(Bound.parse("--to", "2025-10-25", true).clock()).isEqualTo(at("00:00"));
  }

  private static ClockSettings startingAtNoon() {
    return new ClockSettings(null, at("12:00"), null, null);
  }

  private static ClockReading at(String time) {
    return ClockReading.parse("2025-10-26T" + time).orElseThrow();
  }

  private static List<Dated> files(double seconds, String times) {
    return Stream.of(times.split(" ", -1))
        .map(time -> new Dated(time, seconds, at(time), -1))
        .toList();
  }

  private static String shown(Schedule schedule) {
    DateTimeFormatter utc = DateTimeFormatter.ofPattern("HH:mm:ss").withZone(ZoneOffset.UTC);
    return schedule.slots().stream()
        .map(slot -> slot.known() ? utc.format(slot.start()) : UNKNOWN)
        .collect(Collectors.joining(" "));
  }
}
