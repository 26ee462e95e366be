package sparkrpca.jobs.stream.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.IntToLongFunction;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import sparkrpca.SharedSpark;

class StatePartitionsTest {
  @Test
  void onAClusterThePartitionsFollowTheCamerasAndNotTheExecutors() {
    assertThat(StatePartitions.wanted(0, false, 0)).isEqualTo(32);
    assertThat(StatePartitions.wanted(300, false, 0)).isEqualTo(300);
    assertThat(StatePartitions.wanted(6, true, 0)).isEqualTo(6);
    assertThat(StatePartitions.wanted(50_000, true, 0)).isEqualTo(1000);
    assertThat(StatePartitions.wanted(300, false, 8)).isEqualTo(16);
  }

  @Test
  void camerasThatWouldShareAPartitionGetANumberThatPartsThem() {
    List<String> names = List.of("gate", "yard", "door", "hall");
    IntToLongFunction used =
        count ->
            SharedSpark.session()
                .createDataset(names, Encoders.STRING())
                .repartition(count, functions.col("value"), functions.lit(false))
                .select(functions.spark_partition_id())
                .collectAsList()
                .stream()
                .distinct()
                .count();

    int count = StatePartitions.spreading(SharedSpark.session(), names, 4);

    assertThat(used.applyAsLong(4)).isLessThan(4);
    assertThat(count).isBetween(5, 8);
    assertThat(used.applyAsLong(count)).isEqualTo(4);
  }
}
