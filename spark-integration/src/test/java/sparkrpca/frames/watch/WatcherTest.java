package sparkrpca.frames.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sparkrpca.Cameras;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.frames.watch.PendingFiles.Readiness;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

class WatcherTest {
  private static final Storage STORAGE = new Storage(new Configuration());
  private static final byte[] JPEG = Cameras.jpeg(0);

  @TempDir Path root;
  private MicroBatchPlan last = MicroBatchPlan.NONE;
  private CameraFeed.Allowance allowance = new CameraFeed.Allowance(500, 1 << 27, false);

  @Test
  void eachCameraGivesItsAllowanceInNaturalOrderAndLitterIsIgnored() throws IOException {
    allowance = new CameraFeed.Allowance(5, 1 << 27, false);
    Cameras.writeImages(root.resolve("gate [1] é"), 8, 15);
    write("yard/day9/2.JPG", "yard/day10/1.jpg", "yard/Thumbs.db", "yard/._1.jpg", ".old/1.jpg");

    assertThat(names(next()))
        .containsExactly("frame8", "frame9", "frame10", "frame11", "frame12", "day9_2", "day10_1");
    assertThat(next())
        .singleElement()
        .isEqualTo(
            new ReadUnit.Images(
                "gate [1] é",
                5,
                List.of("gate [1] é/frame13.jpg", "gate [1] é/frame14.jpg"),
                List.of("frame13", "frame14")));
    assertThat(next()).isEmpty();
  }

  @Test
  void labelledSequencesLooseVideosAndClashingNamesAreReadAsAnArchiveIs() throws IOException {
    write("road/input/1.jpg", "road/groundtruth/1.png", "road/ROI.jpg", "two/a.jpg", "two/a.png");
    Cameras.writeVideo(root.resolve("two.mp4"), 0, 3);

    List<ReadUnit> pieces = next();

    assertThat(pieces).extracting(ReadUnit::stream).containsExactly("road", "two", "two_2");
    assertThat(names(pieces)).containsExactly("1", "a.jpg", "a.png");
  }

  @ParameterizedTest
  @ValueSource(strings = {"jpeg", "png", "bmp", "tiff"})
  void anImageStillBeingWrittenIsNotTakenUntilWhole(String format) throws IOException {
    byte[] whole = ImageEncoder.encode(ImageEncoder.picture(Cameras.frame(0)), format);
    Cameras.write(root.resolve("cam/1." + format), whole);
    Path growing = root.resolve("cam/2." + format);
    Cameras.age(
        Cameras.write(growing, Arrays.copyOf(whole, whole.length / 2)), Duration.ofSeconds(9));

    assertThat(names(next())).containsExactly("1");
    assertThat(next()).isEmpty();
    Files.write(growing, whole);
    assertThat(names(next())).containsExactly("2");
  }

  @Test
  void aVideoStillBeingWrittenIsNotTakenUntilWhole() throws IOException {
    Path file = Cameras.writeVideo(root.resolve("cam/1.mp4"), 0, 30);
    byte[] whole = Files.readAllBytes(file);
    Cameras.age(Files.write(file, Arrays.copyOf(whole, whole.length / 2)), Duration.ofSeconds(9));

    assertThat(next()).isEmpty();
    Files.write(file, whole);
    assertThat(next()).singleElement().extracting(ReadUnit::size).isEqualTo(30L);
  }

  @Test
  void aFileThatStaysCutOffDoesNotHoldUpThoseAfterIt() throws IOException {
    Cameras.write(root.resolve("cam/1.jpg"), Arrays.copyOf(JPEG, 100));
    write("cam/2.jpg");
    Cameras.age(Cameras.write(root.resolve("dvr/1.mp4"), new byte[9]), Duration.ofHours(1));

    List<ReadUnit> pieces = new ArrayList<>(next());
    pieces.addAll(next());

    assertThat(names(pieces)).containsExactly("1", "2");
    assertThat(notes(pieces)).extracting(ReadUnit.Note::file).containsExactly("dvr/1.mp4");
  }

  @Test
  void videosOfOneCameraAreCutToTheAllowanceAndContinueItsNumbersAndTimes() throws IOException {
    allowance = new CameraFeed.Allowance(500, 20 * 3 * Cameras.WIDTH * Cameras.HEIGHT, true);
    Cameras.writeVideo(root.resolve("cam/a.mp4"), 0, 25);
    Cameras.writeVideo(root.resolve("cam/b.mp4"), 25, 45);

    List<ReadUnit.Video> videos = new ArrayList<>();
    for (int batch = 0; batch < 4; batch++) {
      next().forEach(piece -> videos.add((ReadUnit.Video) piece));
    }

    assertThat(videos)
        .extracting(
            ReadUnit.Video::file, ReadUnit.Video::from, ReadUnit.Video::to, ReadUnit.Video::first)
        .containsExactly(
            tuple("cam/a.mp4", 0L, 20L, 0L),
            tuple("cam/a.mp4", 20L, 25L, 0L),
            tuple("cam/b.mp4", 0L, 15L, 25L),
            tuple("cam/b.mp4", 15L, 20L, 25L));
    assertThat(videos.get(3).start()).isCloseTo(1, within(1e-3));
  }

  @Test
  void aVideoThatGrowsAfterItWasTakenGivesItsNewFrames() throws IOException {
    Cameras.writeVideo(root.resolve("cam/a.mp4"), 0, 10);
    next();
    Cameras.writeVideo(root.resolve("cam/a.mp4"), 0, 25);

    assertThat(next()).containsExactly(new ReadUnit.Video("cam", "cam/a.mp4", 10, 25, 0, 0));
  }

  @Test
  void lateAndRewrittenFilesAreNamedOnceAndRemovedOnesAreNotMissed() throws IOException {
    write("cam/1.jpg", "cam/2.jpg", "cam/4.jpg");
    next();
    Cameras.age(Cameras.write(root.resolve("cam/3.jpg"), JPEG), Duration.ofSeconds(-2));
    Cameras.age(root.resolve("cam/1.jpg"), Duration.ofSeconds(-1));

    assertThat(notes(next()))
        .extracting(ReadUnit.Note::file, ReadUnit.Note::fault)
        .containsExactly(tuple("cam/3.jpg", "late"), tuple("cam/1.jpg", "duplicate"));
    assertThat(next()).isEmpty();

    STORAGE.delete(root.resolve("cam").toString());
    assertThat(next()).isEmpty();
    write("cam/5.jpg");
    assertThat(next())
        .containsExactly(new ReadUnit.Images("cam", 3, List.of("cam/5.jpg"), List.of("5")));
  }

  @Test
  void aFolderThatIsBeingCopiedInOutOfOrderIsLeftUntilTheCopyEnds() {
    PendingFiles arrivals = new PendingFiles(probe(), 10_000);
    List<String> names = new ArrayList<>();
    long now = 1_000_000_000;
    for (int number : new int[] {50, 7, 80, 9, 30, 20, 70, 10, 60, 8, 40, 11}) {
      names.add(number + ".jpg");
      arrivals.update(camera(names), names, now, now += 400);
      assertThat(arrivals.readiness("", now, false)).isEqualTo(Readiness.SOON);
    }
    assertThat(arrivals.readiness("", now + 1000, false)).isEqualTo(Readiness.NOW);
    assertThat(arrivals.readiness("6.jpg", now, false)).isEqualTo(Readiness.NOW);
  }

  @Test
  void filesNamedByTimeFlowThoughTheFolderIsNeverQuiet() {
    PendingFiles arrivals = new PendingFiles(probe(), 10_000);
    List<String> names = new ArrayList<>();
    long now = 1_000_000_000;
    for (int i = 0; i < 4; i++) {
      names.add(now + ".jpg");
      arrivals.update(camera(names), names, now, now += 400);
    }
    assertThat(arrivals.readiness("", now, false)).isEqualTo(Readiness.NOW);
  }

  @Test
  void whatIsLoggedDoesNotGrowWithTheFilesTaken() throws IOException {
    allowance = new CameraFeed.Allowance(2, 1 << 27, false);
    write(IntStream.range(100, 200).mapToObj(n -> "cam/" + n + ".jpg").toArray(String[]::new));
    next();
    int first = StateFormat.encode(last.save()).length;
    for (int batch = 1; batch < 50; batch++) {
      assertThat(next()).hasSize(1);
    }
    assertThat(StateFormat.encode(last.save())).hasSize(first);
  }

  /** The next micro-batch of a query that was restarted to take what is there. */
  private List<ReadUnit> next() {
    MicroBatchPlan logged =
        MicroBatchPlan.restore(StateFormat.decode(StateFormat.encode(last.save()), "log"));
    Watcher watcher = new Watcher(STORAGE, root.toString(), 300, probe(), logged);
    watcher.stopAtWhatIsThere();
    MicroBatchPlan intake = watcher.next(allowance).orElse(null);
    last = intake == null ? last : intake;
    return intake == null ? List.of() : intake.pieces();
  }

  private static Probe probe() {
    return new Probe(STORAGE, wanted -> wanted.stream().map(one -> one.run(STORAGE, 0)).toList());
  }

  private void write(String... files) throws IOException {
    for (String file : files) {
      Cameras.write(root.resolve(file), JPEG);
    }
  }

  /** Files that keep the old times of their originals. */
  private static Camera camera(List<String> names) {
    Map<String, Entry> files =
        names.stream().collect(Collectors.toMap(n -> n, n -> new Entry("/" + n, false, 1, 0)));
    return new Camera("", "", files, List.of(), true);
  }

  private static List<String> names(List<ReadUnit> pieces) {
    return pieces.stream()
        .filter(ReadUnit.Images.class::isInstance)
        .flatMap(piece -> ((ReadUnit.Images) piece).names().stream())
        .toList();
  }

  private static List<ReadUnit.Note> notes(List<ReadUnit> pieces) {
    return pieces.stream()
        .filter(ReadUnit.Note.class::isInstance)
        .map(ReadUnit.Note.class::cast)
        .toList();
  }
}
