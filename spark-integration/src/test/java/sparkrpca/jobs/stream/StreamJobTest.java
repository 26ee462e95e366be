package sparkrpca.jobs.stream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.InputException;
import sparkrpca.Media;
import sparkrpca.MeteredFileSystem;
import sparkrpca.ObjectStore;
import sparkrpca.SharedSpark;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.jobs.resume.Start;
import sparkrpca.jobs.separate.SeparateJob;
import sparkrpca.jobs.separate.SeparateSettings;
import sparkrpca.jobs.stream.camera.CameraNames;
import sparkrpca.jobs.stream.checkpoint.CheckpointLock;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.online.TrackerSettings;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.tasks.JavaSerialized;
import sparkrpca.vision.SeparatorSettings;

class StreamJobTest {
  @TempDir Path folder;

  private final List<String> said = new CopyOnWriteArrayList<>();
  private SeparatorSettings separator = SeparatorSettings.DEFAULTS;
  private String store = "";

  @Test
  void onAnObjectStoreInRunsWithAReplayItWritesWhatTheCausalArchiveJobDoes() throws IOException {
    store = ObjectStore.mount(folder);
    Path gate = folder.resolve("in/gate");
    Cameras.writeImages(gate, 0, 45);
    Cameras.writeVideo(folder.resolve("in/yard.mp4"), 20, 80);
    Cameras.age(Cameras.write(gate.resolve("frame7.jpg"), new byte[0]), Duration.ofMinutes(1));
    run(job("out", "checkpoint", false));

    // As if it had been killed between writing the last micro-batch and committing it.
    Files.delete(folder.resolve("checkpoint/commits/1"));
    Files.delete(folder.resolve("out/summary.json"));
    Cameras.write(folder.resolve("out/gate/masks/.rpca-1.tmp"), new byte[1]);
    Cameras.writeImages(gate, 45, 80);
    run(job("out", "checkpoint", false));

    SeparateJob.run(
        SharedSpark::context,
        List.of(folder.resolve("in").toString()),
        OutputFolder.check(SharedSpark.storage(), folder.resolve("archive").toString(), false),
        new SeparateSettings(
            separator,
            null,
            true,
            Set.of(Product.MASKS),
            false,
            0,
            ClockSettings.NONE,
            false,
            false),
        Start.AFRESH);
    assertThat(files("out/gate/masks")).hasSize(79).isEqualTo(files("archive/gate/masks"));
    assertThat(files("out/yard/masks")).hasSize(60).isEqualTo(files("archive/yard/masks"));
    // A stream also keeps the thumbnail of an event that was under way when a micro-batch ended.
    assertThat(files("archive/gate/thumbnails")).isNotEmpty();
    assertThat(files("out/gate")).containsAllEntriesOf(files("archive/gate"));
    assertThat(files("out/yard")).containsAllEntriesOf(files("archive/yard"));
    assertThat(table("out/frames")).hasSize(139).isEqualTo(table("archive/frames"));
    assertThat(table("out/tracks")).isNotEmpty().isSubsetOf(table("archive/tracks"));
    assertThat(Files.readString(folder.resolve("out/events.csv")).replace(store, folder.toString()))
        .contains(",activity,")
        .isEqualTo(Files.readString(folder.resolve("archive/events.csv")));
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("out/summary.json").toFile());
    assertThat(summary.get("frames").asInt()).isEqualTo(139);
    assertThat(summary.get("skipped_frames").asInt()).isEqualTo(1);
    assertThat(summary.get("skipped").get(0).get("reason").asText())
        .contains("frame7.jpg is empty");
    assertThat(said).contains("State partitions: 2, as the checkpoint was made");
    assertThat(said).anyMatch(line -> line.matches(".* frames a second, lag .* s"));

    separator = separator.withTracker(separator.tracker().withMaxRank(2));
    Map<String, Integer> commits = files("checkpoint/commits");
    assertThatThrownBy(() -> job("out", "checkpoint", false))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("was made with maxRank = 0, not 2");
    separator = separator.withTracker(new TrackerSettings("grasta", 0, 0, Map.of()));
    assertThatThrownBy(() -> job("out", "checkpoint", false))
        .hasMessageContaining("was made with method = online-irls, not grasta");
    assertThat(files("checkpoint/commits")).isEqualTo(commits);
    assertThat(folder.resolve("out/summary.json")).exists();
  }

  @Test
  void anEventThatARestartCutsIsOneLineWithTheTimeInItsFilesName() throws IOException {
    Cameras.writeVideo(folder.resolve("in/gate/20250314T235958Z.mp4"), 0, 75);
    run(job("out", "checkpoint", false));
    String[] cut = Files.readAllLines(folder.resolve("out/events.csv")).get(1).split(",", -1);
    Cameras.writeVideo(folder.resolve("in/gate/20250315T000001Z.mp4"), 75, 100);
    run(job("out", "checkpoint", false));

    List<String> lines = Files.readAllLines(folder.resolve("out/events.csv"));
    assertThat(cut[3]).isEqualTo("74");
    assertThat(lines).hasSize(2);
    assertThat(lines.get(1))
        .startsWith("gate,activity," + cut[2] + ",99,")
        .contains(",2025-03-15T00:00:01.960+00:00,", "20250314T235958Z.mp4," + cut[4] + ",");
  }

  @Test
  void theDriverOpensNoFrameAndAPieceOfAVideoStartsAtAKeyFrame() throws IOException {
    Cameras.writeImages(folder.resolve("in/gate"), 0, 3);
    Files.createDirectories(folder.resolve("in/yard"));
    Cameras.age(Media.copy("h264.h264", folder.resolve("in/yard")), Duration.ofMinutes(1));
    MeteredFileSystem.register(SharedSpark.context().hadoopConfiguration());
    MeteredFileSystem.OPENED_OUTSIDE_TASKS.clear();
    store = MeteredFileSystem.address(folder);

    run(job("out", "checkpoint", false));

    assertThat(MeteredFileSystem.OPENED_OUTSIDE_TASKS)
        .isNotEmpty()
        .noneMatch(name -> name.startsWith("frame") || name.endsWith(".h264"));
    assertThat(files("out/gate/masks")).hasSize(3);
    assertThat(files("out/yard/masks")).hasSize(120);
    // The allowance is 37 frames, and there is a key frame in every 30.
    assertThat(table("out/frames/part-000000001.parquet"))
        .extracting(row -> row.<Long>getAs("frame"))
        .hasSize(30)
        .startsWith(30L);
    assertThat(said).contains("State partitions: 2, fixed for this checkpoint's life");
  }

  @Test
  void whereAFileCannotBeReplacedInOneStepTheFirstAttemptsMaskStays() {
    String mask = ObjectStore.mount(folder) + "/1.png";
    Storage inTask = new JavaSerialized<>(SharedSpark.storage().keepingFirst()).open();

    inTask.write(mask, new byte[] {1});
    inTask.write(mask, new byte[] {2});

    assertThat(inTask.read(mask)).containsExactly(1);
    assertThat(folder.toFile().list()).containsExactly("1.png");
  }

  @Test
  void foldersThatWouldLoseOrMixDataAreRefusedBeforeSparkStarts() throws IOException {
    Cameras.writeImages(folder.resolve("in/gate"), 0, 1);
    Cameras.write(folder.resolve("mine/notes.txt"), new byte[1]);

    assertThatThrownBy(() -> job("mine", "checkpoint", false)).hasMessageContaining("not empty");
    assertThatThrownBy(() -> job("out", "mine", true))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("is not a checkpoint of this command");
    assertThatThrownBy(() -> job("in/out", "checkpoint", false))
        .hasMessageContaining("inside the watched folder");
    assertThatThrownBy(() -> job("out", "out", false)).hasMessageContaining("the checkpoint");
    assertThat(folder.resolve("checkpoint")).doesNotExist();
  }

  @Test
  void aKeyCannotChooseWhereItsMasksGo() {
    OutputFolder out = new OutputFolder(SharedSpark.storage(), "/out");
    List<String> keys =
        List.of(
            "../x", "/x", "_x", "a\\b", "..", ".", "", "frames", "Summary.JSON", "é".repeat(400));

    List<String> folders = keys.stream().map(key -> CameraNames.files(out, key).stream()).toList();

    assertThat(folders)
        .doesNotHaveDuplicates()
        .allMatch(name -> name.matches("[^./\\\\][^/\\\\]{0,80}"))
        .doesNotContain("frames", "Summary.JSON");
    assertThat(CameraNames.files(out, "Gate 2 (é)").stream()).isEqualTo("Gate 2 (é)");
    assertThat(CameraNames.files(out, "cam:1").stream()).isEqualTo("cam:1");
    OutputFolder remote = new OutputFolder(SharedSpark.storage(), "hdfs://cluster/out");
    assertThat(CameraNames.files(remote, "cam:1").stream()).startsWith("cam_1_");
  }

  @Test
  void aSecondRunOnACheckpointIsRefusedAndTouchesNothing() throws IOException {
    Cameras.writeImages(folder.resolve("in/gate"), 0, 1);
    CheckpointLock first = CheckpointLock.take(path("checkpoint"));
    try (first) {
      assertThatThrownBy(() -> run(job("out", "checkpoint", false)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("another run is using the checkpoint");
    }
    assertThat(folder.resolve("out")).doesNotExist();
    CheckpointLock.take(path("checkpoint")).close();
  }

  @Test
  void aNewCheckpointInsideTheOutputFolderDoesNotCountAsEarlierOutput() throws IOException {
    Cameras.writeImages(folder.resolve("in/gate"), 0, 2);

    run(job("out", "out/checkpoint", false));

    assertThat(files("out/gate/masks")).hasSize(2);
    assertThatThrownBy(() -> job("out", "out/another", false)).hasMessageContaining("not empty");
  }

  /** Its next micro-batch would have a number that the totals include, and be left out of them. */
  @Test
  void aCheckpointThatWasPutBackBehindItsOutputIsRefused() throws IOException {
    Cameras.writeImages(folder.resolve("in/gate"), 0, 2);
    run(job("out", "checkpoint", false));
    Files.delete(folder.resolve("checkpoint/commits/0"));
    Files.delete(folder.resolve("checkpoint/offsets/0"));

    assertThatThrownBy(() -> job("out", "checkpoint", true))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("has later results than the checkpoint", "a new --out");
  }

  /** Stops it at its closing line: in this JVM, Spark's timer for snapshots is another test's. */
  private void run(StreamJob job) {
    said.clear();
    job.run(SharedSpark.session(), () -> said.stream().anyMatch(s -> s.startsWith("Separated")));
  }

  private StreamJob job(String out, String checkpoint, boolean overwrite) {
    Storage storage = SharedSpark.storage();
    return new StreamJob(
        storage,
        StreamSource.of(path("in"), storage, new StreamSource.Options(37, 0, 10, Map.of(), 0)),
        new StreamJob.Places(path(out), overwrite, path(checkpoint)),
        new StreamSettings(
            separator, Set.of(Product.MASKS), new ReorderPolicy(0, 0, false, 0), false, true, 0),
        said::add);
  }

  private String path(String name) {
    return store.isEmpty() ? folder.resolve(name).toString() : store + "/" + name;
  }

  private List<Row> table(String name) {
    return SharedSpark.session()
        .read()
        .parquet(folder.resolve(name).toString())
        .orderBy("stream", "frame")
        .collectAsList();
  }

  private Map<String, Integer> files(String name) throws IOException {
    Path root = folder.resolve(name);
    Map<String, Integer> hashes = new TreeMap<>();
    try (Stream<Path> tree = Files.walk(root)) {
      for (Path file : tree.filter(Files::isRegularFile).toList()) {
        hashes.put(root.relativize(file).toString(), Arrays.hashCode(Files.readAllBytes(file)));
      }
    }
    return hashes;
  }
}
