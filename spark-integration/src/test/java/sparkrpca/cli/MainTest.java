package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import sparkrpca.SharedSpark;

class MainTest {
  @Test
  void aContextThatWasRunningBeforeTheCommandRunsAfterIt() {
    JavaSparkContext spark = SharedSpark.context();
    Main.main(new String[] {"--version"});
    assertThat(spark.parallelize(List.of(1, 2)).count()).isEqualTo(2);
  }
}
