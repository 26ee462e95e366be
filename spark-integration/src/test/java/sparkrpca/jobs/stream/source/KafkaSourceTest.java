package sparkrpca.jobs.stream.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class KafkaSourceTest {
  @Test
  void aMicroBatchHoldsEachCamerasAllowanceAndManyMoreCamerasThanPlannedAreRemarkedOn() {
    KafkaSource source = source(Map.of());
    assertThat(source.records(0)).isEqualTo(2000);
    assertThat(source.records(1000)).isEqualTo(500_000);
    assertThat(source.advice(0, 8)).isEmpty();
    assertThat(source.advice(0, 1000).orElseThrow()).contains("1000 cameras", "2000", "--cameras");
    assertThat(source(Map.of("maxOffsetsPerTrigger", "9")).advice(0, 1000)).isEmpty();
  }

  private static KafkaSource source(Map<String, String> kafka) {
    return new KafkaSource("127.0.0.1:9", "frames", new StreamSource.Options(500, 0, 0, kafka, 0));
  }
}
