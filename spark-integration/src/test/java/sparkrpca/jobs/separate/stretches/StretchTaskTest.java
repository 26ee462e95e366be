package sparkrpca.jobs.separate.stretches;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.spark.util.LongAccumulator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Media;
import sparkrpca.ObjectStore;
import sparkrpca.SharedSpark;
import sparkrpca.archive.Stretch;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.separate.DemoJob;
import sparkrpca.jobs.separate.SeparateSettings;
import sparkrpca.tasks.Progress;
import sparkrpca.vision.SeparatorSettings;

class StretchTaskTest {
  @TempDir Path folder;

  @Test
  void twoAttemptsAtOnceOnAnObjectStoreLeaveTheFilesOfOne() throws Exception {
    String store = ObjectStore.mount(folder);
    String video = folder + "/street.mp4";
    DemoJob.render(new RenderedScene(64, 48, 1), 80, Media.LOCAL, video, folder + "/truth");

    Recording clip = Media.footage(ClockSettings.NONE, video).recordings().get(0);

    attempt(clip, folder + "/alone");
    CompletableFuture<Void> twin =
        CompletableFuture.runAsync(() -> attempt(clip, store + "/raced"));
    attempt(clip, store + "/raced");
    twin.join();

    List<Path> files = filesIn("alone");
    assertThat(files)
        .filteredOn(file -> !file.toString().contains("thumbnails"))
        .as("masks, table, background, the part of the overlay and two markers")
        .hasSize(80 + 5);
    assertThat(files).anyMatch(file -> file.toString().contains("thumbnails"));
    assertThat(filesIn("raced")).isEqualTo(files);
    for (Path file : files) {
      assertThat(folder.resolve("raced").resolve(file))
          .hasSameBinaryContentAs(folder.resolve("alone").resolve(file));
    }
  }

  private static void attempt(Recording clip, String root) {
    OutputFolder out = new OutputFolder(SharedSpark.storage(), root);
    SeparateSettings settings =
        new SeparateSettings(
            SeparatorSettings.DEFAULTS,
            null,
            false,
            Set.of(Product.MASKS, Product.OVERLAY),
            true,
            0,
            ClockSettings.NONE,
            false,
            false);
    new StretchTask(settings, out, 1, new Progress.Counter(new LongAccumulator()))
        .run(Stretch.whole(clip), 1, null);
  }

  private List<Path> filesIn(String name) throws IOException {
    Path root = folder.resolve(name);
    try (Stream<Path> tree = Files.walk(root)) {
      return tree.filter(Files::isRegularFile).map(root::relativize).sorted().toList();
    }
  }
}
