package sparkrpca.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.RenderedScene;

class SeparateProcessTest {
  private static final String VIDEO = "rpca-demo/scene/street.mp4";

  @TempDir static Path folder;
  private static Processes.Running demo;

  @BeforeAll
  static void runTheDemo() throws Exception {
    demo = Processes.rpca(folder, "demo");
    demo.succeeds();
  }

  @Test
  void theDemoScoresWellOnTheVectorKernelsAndPrintsNothingElse() throws IOException {
    Matcher score = Pattern.compile("F (0\\.\\d+)").matcher(demo.out());
    assertThat(score.find()).isTrue();
    assertThat(Double.parseDouble(score.group(1))).isGreaterThan(0.85);
    assertThat(demo.err()).isEmpty();
    assertThat(folder.resolve("rpca-demo/summary.json"))
        .content()
        .contains("\"kernels\" : \"vector\"");
  }

  @Test
  void aClusterThatUsesKryoAndRetriesTasksGivesTheResultsOfTheEmbeddedRun() throws Exception {
    // The file system comes as a connector for an object store does: in a jar of its own.
    String flaky = FlakyFileSystem.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("flaky.jar")))) {
      jar.putNextEntry(new JarEntry(flaky));
      Files.copy(Processes.ROOT.resolve("app/target/test-classes").resolve(flaky), jar);
    }
    Files.copy(folder.resolve(VIDEO), folder.resolve("twin.mp4"));
    try (Processes.Running job =
        Processes.submit(
            folder,
            "--master",
            "local-cluster[2,1,1024]",
            "--conf",
            "spark.serializer=org.apache.spark.serializer.KryoSerializer",
            "--jars",
            "flaky.jar",
            "--conf",
            "spark.hadoop.fs.flaky.impl=" + FlakyFileSystem.class.getName(),
            Processes.JAR,
            "scan",
            VIDEO,
            "twin.mp4",
            "--start-time=2025-06-01T08:00",
            "--write=clips,masks",
            "--out",
            "flaky:" + folder.resolve("cluster"))) {
      job.succeeds();
    }
    assertThat(folder.resolve("cluster/frames").toFile().list()).hasSize(2);
    assertThat(Files.readAllLines(folder.resolve("cluster/events.csv")))
        .filteredOn(line -> !line.startsWith("twin,"))
        .isEqualTo(Files.readAllLines(folder.resolve("rpca-demo/events.csv")));
    String[] masks = folder.resolve("rpca-demo/street/masks").toFile().list();
    assertThat(masks).hasSize(RenderedScene.CYCLE);
    for (String stream : List.of("street", "twin")) {
      assertThat(folder.resolve("cluster/" + stream + "/" + FlakyFileSystem.FAILED)).exists();
      assertThat(folder.resolve("cluster/" + stream + "/masks").toFile().list())
          .containsOnly(masks);
      for (String mask : masks) {
        assertThat(folder.resolve("cluster/" + stream + "/masks/" + mask))
            .hasSameBinaryContentAs(folder.resolve("rpca-demo/street/masks/" + mask));
      }
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void anOutputFolderThatExecutorsDoNotShareIsRefusedAtTheStart() throws Exception {
    // This path leads each process to its own working folder.
    try (Processes.Running job =
        Processes.submit(
            folder,
            "--master=local-cluster[1,1,1024]",
            "--conf=spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            Processes.JAR,
            "scan",
            VIDEO,
            "--out=/proc/self/cwd/unshared")) {
      assertThat(job.status()).isEqualTo(1);
      assertThat(job.err()).contains("rpca: an executor does not see", "all machines share");
    }
    assertThat(folder.resolve("unshared")).doesNotExist();
  }

  @Test
  void aMissingInputGetsOneLineEvenWithAccentsInAnAsciiLocale() throws Exception {
    Files.createDirectory(folder.resolve("été"));
    try (Processes.Running job =
        Processes.rpca(folder, Map.of("LC_ALL", "C"), "separate", "été", "--out", "none")) {
      assertThat(job.status()).isEqualTo(1);
      assertThat(job.err()).isEqualTo("rpca: été holds no video or images; check the path\n");
    }
  }

  @Test
  void fourKFramesRunInASmallHeapOrAreToldWhatTheyNeed() throws Exception {
    Path images = Files.createDirectory(folder.resolve("4k"));
    Image picture = new Image(3840, 2160, 3, false, false, new RenderedScene(3840, 2160, 1).bgr(0));
    byte[] jpeg = ImageEncoder.jpeg(picture.toFrame());
    for (int t = 0; t < 50; t++) {
      Files.write(images.resolve(t + ".jpg"), jpeg);
    }
    Files.write(
        images.resolve("50.tif"),
        ImageEncoder.encode(ImageIO.read(new ByteArrayInputStream(jpeg)), "tiff"));
    try (Processes.Running job =
        Processes.rpca(
            folder, Map.of("RPCA_JAVA_OPTS", "-Xmx512m"), "separate", images, "--out", "large")) {
      assertThat(job.succeeds()).contains("4k: 51 frames");
    }
    try (Processes.Running job =
        Processes.rpca(
            folder, Map.of("RPCA_JAVA_OPTS", "-Xmx200m"), "separate", images, "--out", "tight")) {
      assertThat(job.status()).isEqualTo(1);
      assertThat(job.err()).hasLineCount(1).contains("needs about 450 MB", "RPCA_JAVA_OPTS");
    }
    assertThat(folder.resolve("tight")).doesNotExist();
  }

  @Test
  void aKilledJobLeavesNoSummaryAndCanBeResumed() throws Exception {
    Path masks = folder.resolve("killed/street/masks");
    try (Processes.Running job =
        Processes.rpca(folder, "separate", VIDEO, "--out", "killed", "--causal")) {
      while (!Files.exists(masks.resolve("000003.png")) && job.process().isAlive()) {
        Thread.sleep(5);
      }
    }
    assertThat(masks.resolve("000003.png")).exists();
    assertThat(folder.resolve("killed/summary.json")).doesNotExist();
    try (Processes.Running job =
        Processes.rpca(folder, "separate", VIDEO, "--out", "killed", "--causal", "--resume")) {
      job.succeeds();
    }
    assertThat(masks.toFile().list()).hasSize(RenderedScene.CYCLE);
  }

  @Test
  void theJarHoldsNothingThatCouldClashWithSpark() throws IOException {
    try (JarFile jar = new JarFile(Processes.JAR.toFile())) {
      assertThat(jar.stream().map(Object::toString).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("sparkrpca/") || name.startsWith("org/bytedeco/"));
    }
  }
}
