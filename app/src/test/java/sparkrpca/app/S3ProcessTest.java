package sparkrpca.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.jobs.separate.DemoJob;
import sparkrpca.storage.Storage;

/** A scan on a cluster, from and to a real S3 server. */
@Timeout(600)
class S3ProcessTest {
  private static final int FRAMES = 200;
  private static final List<String> CAMERAS = List.of("door", "gate");

  @TempDir Path folder;

  @Test
  void aScanSurvivesAKilledExecutorAndEqualsTheOneOnLocalFiles() throws Exception {
    assumeTrue(
        System.getenv(S3Server.PROGRAM) != null,
        "no S3 server: set " + S3Server.PROGRAM + " to the path of SeaweedFS's weed program");
    try (S3Server s3 = new S3Server(folder.resolve("server"))) {
      for (String camera : CAMERAS) {
        String video = "in/" + camera + "/20250601_080000.mp4";
        DemoJob.render(
            new RenderedScene(96, 72, CAMERAS.indexOf(camera) + 1),
            FRAMES,
            new Storage(new Configuration(false)),
            folder.resolve(video).toString(),
            folder.resolve("truth").toString());
        s3.put(video, Files.readAllBytes(folder.resolve(video)));
      }
      // The executors' kernels, since others round differently.
      Map<String, String> scalar = Map.of("RPCA_JAVA_OPTS", "-XX:TieredStopAtLevel=1");
      try (Processes.Running local =
              Processes.rpca(folder, scalar, "scan", "in", "--out", "out", "--write=clips,masks");
          Processes.Running job = submit(s3)) {
        // Both executors are then in the middle of a stretch.
        while (job.process().isAlive()
            && (s3.list("out/door/masks").isEmpty() || s3.list("out/gate/masks").isEmpty())) {
          Thread.sleep(50);
        }
        job.process()
            .descendants()
            .filter(child -> child.info().command().orElse("").endsWith("java"))
            .findFirst()
            .ifPresent(ProcessHandle::destroyForcibly);
        job.succeeds();
        assertThat(job.err()).as("the driver's own log").contains("Lost executor", "Lost task");
        local.succeeds();
      }
      assertThat(new String(s3.get("out/events.csv").orElseThrow(), UTF_8))
          .contains("door,activity", "gate,activity")
          .isEqualTo(
              Files.readString(folder.resolve("out/events.csv"))
                  .replace(folder.toRealPath().toString(), S3Server.BUCKET));
      for (String same :
          List.of("frames", "tracks", "door/masks", "door/clips", "gate/masks", "gate/clips")) {
        String[] names = folder.resolve("out/" + same).toFile().list();
        assertThat(s3.list("out/" + same)).isNotEmpty().containsExactlyInAnyOrder(names);
        for (String name : same.contains("/") ? names : new String[0]) {
          String file = "out/" + same + "/" + name;
          assertThat(folder.resolve(file)).hasBinaryContent(s3.get(file).orElseThrow());
        }
      }
      Map<String, Long> requests = s3.requests();
      System.out.println("S3 requests: " + requests);
      int masks = CAMERAS.size() * FRAMES;
      assertThat(requests.get("PUT")).isBetween((long) masks, 2L * masks);
      assertThat(requests).as("nothing is renamed").doesNotContainKey("COPY");
      assertThat(requests.get("GET") + requests.get("LIST"))
          .as("no other request for each frame")
          .isLessThan(masks / 2);
    }
  }

  private Processes.Running submit(S3Server s3) throws IOException {
    List<Object> arguments = new ArrayList<>(s3.sparkFlags());
    arguments.addAll(
        List.of(
            "--master=local-cluster[2,1,1024]",
            "--conf=spark.scheduler.minRegisteredResourcesRatio=1",
            "--conf=spark.cores.max=2",
            "--conf=spark.executor.extraJavaOptions=-XX:TieredStopAtLevel=1",
            Processes.JAR,
            "scan",
            S3Server.BUCKET + "/in",
            "--out",
            S3Server.BUCKET + "/out",
            "--write=clips,masks"));
    return Processes.submit(folder, arguments.toArray());
  }
}
