package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import sparkrpca.datasets.RealData;

/** Wallflower's sequences, in which a man sits still for long, and a chair is moved. */
class RealFootageTest {
  /** Their frames a second. */
  private static final double RATE = 15;

  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({"LightSwitch, 795 828 1846 2198", "MovedObject, 638 890 1389 1501"})
  void eachVisitIsOneActivityWithinASecond(String name, String edges) throws IOException {
    Optional<Path> folder = RealData.find("cases/video");
    assumeTrue(folder.isPresent(), RealData.whySkipped("cases/video"));
    Cli.run("scan", folder.orElseThrow().resolve(name + ".mp4"), "--out", out, "--write=none")
        .succeeds();
    double[] found =
        Files.readAllLines(out.resolve("events.csv")).stream()
            .filter(line -> line.contains(",activity,"))
            .flatMap(line -> Arrays.stream(line.split(",", -1), 2, 4))
            .mapToDouble(Double::parseDouble)
            .toArray();
    assertThat(found)
        .containsExactly(
            Arrays.stream(edges.split(" ", -1)).mapToDouble(Double::parseDouble).toArray(),
            within(RATE));
  }
}
