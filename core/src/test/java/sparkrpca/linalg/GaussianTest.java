package sparkrpca.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GaussianTest {
  /** The expected values are the C library's erfc. */
  @ParameterizedTest
  @CsvSource({
    "0,1.0",
    "2,0.04550026389635844",
    "4.25,2.137705154986886e-05",
    "6,1.9731752900754024e-09",
    "9,2.2571768119076845e-19"
  })
  void tailsStayAccurateFarOut(double z, double chance) {
    assertThat(Gaussian.tails(z)).isCloseTo(chance, withinPercentage(1e-10));
  }
}
