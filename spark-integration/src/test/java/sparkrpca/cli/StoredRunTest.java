package sparkrpca.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.ObjectStore;
import sparkrpca.jobs.SparkFixture;

/** The work files of a scan, made by {@link SparkFixture}, which {@code --resume} goes on from. */
public class StoredRunTest {
  private static final int FRAMES = 40;

  @Test
  void aStoredScanKeepsItsEventsAndSeparatesOnlyTheNewCamera(@TempDir Path folder)
      throws IOException {
    FileUtils.copyDirectory(SparkFixture.STORED.resolve("archive-run").toFile(), folder.toFile());

    assertThat(scan(folder, "gate", "yard")).contains("Separated " + FRAMES + " frames");

    assertThat(Files.readAllLines(folder.resolve("out/events.csv")))
        .anyMatch(line -> line.matches("gate,activity,\\d+,39,.*"))
        .anyMatch(line -> line.matches("yard,activity,\\d+,39,.*"));
  }

  /** The files have the paths and the age that they had in the stored run. */
  public static String scan(Path folder, String... cameras) throws IOException {
    for (String camera : cameras) {
      Path images = folder.resolve("in/" + camera);
      Cameras.writeImages(images, 0, FRAMES);
      for (File file : images.toFile().listFiles()) {
        assertThat(file.setLastModified(1_000_000)).isTrue();
      }
    }
    String store = ObjectStore.mount(folder);
    String scheme = "--conf=spark.hadoop.fs.store.impl=" + ObjectStore.class.getName();
    return Cli.run(
            "scan", store + "/in", "--out", store + "/out", "--working-size=48", "--resume", scheme)
        .succeeds();
  }
}
