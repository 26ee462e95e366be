package sparkrpca.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.app.Processes.Running;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.datasets.RenderedScene;
import sparkrpca.vision.image.Interleaved;

/** The stream command as real processes, against {@code separate --causal} on the same frames. */
@Timeout(900)
class StreamCommandTest {
  private static final int FRAMES = 120;
  private static final List<String> CAMERAS = List.of("gate", "yard");

  /** Short runs end before the optimising compiler would pay. */
  private static final Map<String, String> QUICK =
      Map.of("RPCA_JAVA_OPTS", "-XX:TieredStopAtLevel=1");

  @TempDir static Path archive;
  @TempDir Path folder;

  @BeforeAll
  static void separateCausally() throws Exception {
    for (String camera : CAMERAS) {
      RenderedScene scene = new RenderedScene(96, 72, camera.hashCode());
      Files.createDirectories(archive.resolve("in").resolve(camera));
      for (int number = 0; number < FRAMES; number++) {
        Files.write(
            image(archive, camera, number),
            ImageEncoder.jpeg(Interleaved.toFrame(96, 72, 3, false, scene.bgr(number))));
      }
    }
    Processes.rpca(archive, QUICK, "separate", "in", "--out", "out", "--causal").succeeds();
  }

  @Test
  void killedAtSeveralMomentsAndInterruptedItStillWritesEachMaskAndRowOnce() throws Exception {
    arrive(0, 100);
    // While the first micro-batch writes masks; after one's table part; just as one is planned.
    killWhenThereIs("out/gate/masks/000003.png", "in", "--max-frames", 11);
    killWhenThereIs("out/frames/part-000000001.parquet", "in", "--max-frames", 17);
    killWhenThereIs("checkpoint/offsets/3", "in", "--max-frames", 5);
    assertThat(folder.resolve("out/summary.json")).doesNotExist();

    try (Running run = stream("in", "--max-frames", 64)) {
      await(run, () -> Files.exists(folder.resolve("out/yard/masks/000099.png")));
      arrive(100, FRAMES);
      await(run, () -> tableRows() == 2 * FRAMES && run.out().contains("lag"));
      // A job in the background of a script ignores SIGINT; SIGTERM is handled in the same way.
      String signal = ignoresInterrupt(run) ? "-TERM" : "-INT";
      Processes.start(
              folder, Map.of(), List.of("sh", "-c", "kill " + signal + " " + run.process().pid()))
          .succeeds();
      assertThat(run.succeeds()).contains("frames a second", "in all 240 frames");
      assertThat(run.err()).isEmpty();
    }

    assertSameMasks();
    assertThat(Files.readString(folder.resolve("out/events.csv")).replace(folder + "/", ""))
        .isEqualTo(Files.readString(archive.resolve("out/events.csv")).replace(archive + "/", ""));
  }

  @Test
  void throughKafkaShuffledRepeatedAndKilledItGivesTheSameMasks() throws Exception {
    try (KafkaBroker broker = new KafkaBroker(folder.resolve("kafka"));
        KafkaProducer<String, byte[]> producer = broker.producer()) {
      broker.createTopic("frames", 2);
      for (int place = 0; place < FRAMES; place++) {
        // One camera numbers its frames and sends each eight after the first backwards.
        int number = place < 8 ? place : place ^ 7;
        send(producer, "gate", number, Files.readAllBytes(image(archive, "gate", number)));
        // The other leaves that to Kafka, and pads a frame to thrice a consumer's fetch size.
        byte[] file = Files.readAllBytes(image(archive, "yard", place));
        byte[] value = place == 50 ? Arrays.copyOf(file, 3 << 20) : file;
        producer.send(new ProducerRecord<>("frames", "yard", value)).get();
      }
      send(producer, "gate", 5, Files.readAllBytes(image(archive, "gate", 6)));
      send(producer, "../broken", 0, "not a picture".getBytes(UTF_8));
      String topic = "kafka://" + broker.address() + "/frames";

      killWhenThereIs("out/frames/part-000000001.parquet", topic, "--max-frames", 13);
      stream(topic, "--once", "--max-frames", 23).succeeds();
    }

    assertSameMasks();
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("out/summary.json").toFile());
    assertThat(List.of("frames", "duplicate_frames", "late_frames", "skipped_frames"))
        .map(name -> summary.get(name).asInt())
        .containsExactly(2 * FRAMES, 1, 0, 1);
    assertThat(folder.resolve("broken")).doesNotExist();
  }

  @Test
  void overManyMicroBatchesTheCheckpointKeepsOnlyItsLastFewVersions() throws Exception {
    arrive(0, 20);

    stream("in", "--once", "--max-frames", 1, "--master", "local[1]").succeeds();

    for (Path partition :
        List.of(folder.resolve("checkpoint/state/0/0"), folder.resolve("checkpoint/state/0/1"))) {
      List<Integer> versions = new ArrayList<>();
      List<Integer> snapshots = new ArrayList<>();
      for (String name : partition.toFile().list((parent, file) -> file.matches("\\d+\\.[a-z]+"))) {
        (name.endsWith(".snapshot") ? snapshots : versions)
            .add(Integer.valueOf(name.replaceAll("\\D", "")));
      }
      assertThat(versions).contains(20).allMatch(version -> version > 2);
      assertThat(snapshots).as("one that the next run can start from").anyMatch(last -> last >= 18);
    }
    assertThat(list(folder.resolve("checkpoint/offsets"))).hasSizeLessThan(6);
  }

  @Test
  void aSourceThatIsNotThereOrAWrongFlagGetsOnePlainLineAtOnce() throws Exception {
    Running folderless = stream("nowhere");
    assertThat(folderless.status()).isEqualTo(1);
    assertThat(folderless.err()).isEqualTo("rpca: nowhere does not exist; check the path\n");
    Running topicless = stream("kafka://127.0.0.1");
    assertThat(topicless.status()).isEqualTo(2);
    assertThat(topicless.err()).contains("kafka://host:port/topic").hasLineCount(1);
    arrive(0, 1);
    for (String flag : List.of("--settle=-1", "--reorder-wait=5")) {
      Running wrong = stream("in", flag);
      assertThat(wrong.status()).isEqualTo(2);
      assertThat(wrong.err()).startsWith("rpca: " + flag.split("=", -1)[0]).hasLineCount(1);
    }
    assertThat(folder.resolve("checkpoint")).doesNotExist();
  }

  private Running stream(Object... arguments) throws IOException {
    List<Object> all =
        new ArrayList<>(List.of("stream", "--out", "out", "--checkpoint", "checkpoint"));
    all.addAll(List.of(arguments));
    return Processes.rpca(folder, QUICK, all.toArray());
  }

  private void killWhenThereIs(String file, Object... arguments) throws Exception {
    try (Running run = stream(arguments)) {
      await(run, () -> Files.exists(folder.resolve(file)));
      assertThat(run.process().destroyForcibly().waitFor()).isEqualTo(137);
    }
  }

  private static void await(Running run, Callable<Boolean> condition) throws Exception {
    while (!condition.call()) {
      assertThat(run.process().isAlive()).as("running; it printed %s", run.err()).isTrue();
      Thread.sleep(5);
    }
  }

  private static boolean ignoresInterrupt(Running run) throws IOException {
    Path status = Path.of("/proc", Long.toString(run.process().pid()), "status");
    return Files.exists(status)
        && Files.readAllLines(status).stream()
            .anyMatch(line -> line.matches("SigIgn:.*[2367abef]"));
  }

  private void arrive(int from, int to) throws IOException {
    for (String camera : CAMERAS) {
      Files.createDirectories(folder.resolve("in").resolve(camera));
      for (int number = from; number < to; number++) {
        Files.copy(image(archive, camera, number), image(folder, camera, number));
      }
    }
  }

  private static void send(
      KafkaProducer<String, byte[]> producer, String camera, int number, byte[] file)
      throws Exception {
    ProducerRecord<String, byte[]> record = new ProducerRecord<>("frames", camera, file);
    record.headers().add("frame", Integer.toString(number).getBytes(UTF_8));
    producer.send(record).get();
  }

  private void assertSameMasks() throws IOException {
    for (String camera : CAMERAS) {
      Path masks = folder.resolve("out").resolve(camera).resolve("masks");
      Path expected = archive.resolve("out").resolve(camera).resolve("masks");
      assertThat(list(masks)).hasSize(FRAMES);
      for (Path mask : list(expected)) {
        assertThat(masks.resolve(mask.getFileName())).hasSameBinaryContentAs(mask);
      }
    }
    assertThat(tableRows()).isEqualTo(2 * FRAMES);
  }

  private long tableRows() throws IOException {
    long rows = 0;
    for (Path part : list(folder.resolve("out/frames"))) {
      if (part.toString().endsWith(".parquet")) {
        try (ParquetFileReader reader = ParquetFileReader.open(new LocalInputFile(part))) {
          rows += reader.getRecordCount();
        }
      }
    }
    return rows;
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.toList();
    }
  }

  private static Path image(Path root, String camera, int number) {
    return root.resolve("in").resolve(camera).resolve("%06d.jpg".formatted(number));
  }
}
