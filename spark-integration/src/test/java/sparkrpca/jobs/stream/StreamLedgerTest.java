package sparkrpca.jobs.stream;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.events.Event;
import sparkrpca.events.EventTracker;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Picture;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.stream.camera.TurnResult;
import sparkrpca.jobs.stream.source.FolderSource;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.report.digest.DigestRecorder;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.report.digest.StreamDigest;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.streaming.order.Verdict;
import sparkrpca.vision.Blob;
import sparkrpca.vision.SeparatorSettings;

class StreamLedgerTest {
  private static final List<String> CAMERAS = List.of("=gate", "yard/north");
  private static final int BATCHES = 200;

  /** Something passes in the first 4 photographs of every 6, so many batches end in an event. */
  private static final int PERIOD = 6;

  private static final Picture PICTURE = new Picture(160, 120);

  private static final int BATCH_FRAMES = 133;

  @TempDir Path folder;

  @Test
  void anEndlessStreamsLedgerStopsGrowingAndItsEventsFileStillHasEachEventOnce()
      throws IOException {
    OutputFolder out = new OutputFolder(new Storage(new Configuration()), folder.toString());
    StreamLedger ledger = new StreamLedger("run");
    EventTracker tracker = new EventTracker(SeparatorSettings.DEFAULTS.holdFrames());
    long[] largest = new long[4];
    for (int batch = 0; batch < BATCHES; batch++) {
      List<TurnResult> turns = turns(CAMERAS, tracker, batch);
      if (batch % 3 == 1) {
        // Killed before the ledger was written, perhaps after a chapter was, and started again.
        add(ledger, turns, out);
        ledger = StreamLedger.read(out).orElseThrow();
      }
      add(ledger, turns, out);
      ledger.write(out, batch);
      long size = ledgerFiles().values().stream().mapToLong(Long::longValue).sum();
      largest[batch / 50] = Math.max(largest[batch / 50], size);
    }
    StreamSettings settings =
        new StreamSettings(
            SeparatorSettings.DEFAULTS, Set.of(), ReorderPolicy.DEFAULTS, false, true, 0);
    StreamSource source = new FolderSource("/in", new StreamSource.Options(1, 0, 0, Map.of(), 0));
    new StreamOutcome(out, source, settings, ledger, new StreamPace()).finish();

    assertThat(largest[3]).isLessThan((long) (1.25 * largest[0]));
    List<String> expected = new ArrayList<>();
    int frames = BATCHES * BATCH_FRAMES;
    for (String camera : List.of("'=gate", "yard/north")) {
      for (int first = 0; first < frames; first += PERIOD) {
        int last = Math.min(first + 3, frames - 1);
        expected.add(
            "%s,activity,%d,%d,%d,%d,10,40,%d,20,%d,,,,,1,"
                .formatted(
                    camera,
                    first,
                    last,
                    first,
                    last,
                    20 + 10 * (last - first),
                    first / PERIOD + 1));
      }
    }
    List<String> lines = Files.readAllLines(folder.resolve("events.csv"));
    assertThat(lines.get(0)).startsWith("stream,kind,");
    assertThat(lines.subList(1, lines.size())).isEqualTo(expected);
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    assertThat(summary.at("/frames").asInt()).isEqualTo(2 * frames);
    assertThat(summary.at("/streams/1/activity_events").asInt()).isEqualTo(expected.size() / 2);
  }

  @Test
  void whatIsWrittenFollowsTheCamerasThatHadFrames() throws IOException {
    OutputFolder out = new OutputFolder(new Storage(new Configuration()), folder.toString());
    StreamLedger ledger = new StreamLedger("run");
    EventTracker tracker = new EventTracker(SeparatorSettings.DEFAULTS.holdFrames());
    List<String> many = IntStream.range(0, 100).mapToObj(n -> "cam" + n).toList();
    add(ledger, turns(many, tracker, 0), out);
    ledger.write(out, 0);
    Map<Path, Long> before = ledgerFiles();
    long all = before.values().iterator().next();

    for (int batch = 1; batch <= 10; batch++) {
      add(ledger, turns(List.of("cam7"), tracker, batch), out);
      ledger.reject("cam8", Verdict.LATE, new Skipped("file" + batch, "late"));
      ledger.write(out, batch);
    }

    assertThat(ledgerFiles()).containsAllEntriesOf(before).hasSize(11);
    assertThat(ledgerFiles().values()).filteredOn(size -> size < all / 20).hasSize(10);
    StreamLedger read = StreamLedger.read(out).orElseThrow();
    assertThat(read.includes(10) && !read.includes(11)).isTrue();
    assertThat(read.count(Verdict.ANSWERED)).isEqualTo(110L * BATCH_FRAMES);
    assertThat(read.cameras().get("cam8").count(Verdict.LATE)).isEqualTo(10);
    assertThat(read.skipped()).hasSize(10).endsWith(new Skipped("file10", "late"));
  }

  /** Their sizes, less the closed chapters of events. */
  private Map<Path, Long> ledgerFiles() throws IOException {
    Path ledger = folder.resolve(StreamLedger.FOLDER);
    try (Stream<Path> tree = Files.walk(ledger)) {
      return tree.filter(
              file -> Files.isRegularFile(file) && !file.startsWith(ledger.resolve("events")))
          .collect(Collectors.toMap(file -> file, file -> file.toFile().length()));
    }
  }

  private static void add(StreamLedger ledger, List<TurnResult> turns, OutputFolder out) {
    turns.forEach(turn -> ledger.add(turn, out));
  }

  /** Every camera sees the same. */
  private static List<TurnResult> turns(List<String> cameras, EventTracker tracker, int batch) {
    List<DigestRecorder> recorders =
        cameras.stream().map(camera -> new DigestRecorder(new StreamDigest(camera, 1, 1))).toList();
    for (long t = (long) batch * BATCH_FRAMES; t < (batch + 1L) * BATCH_FRAMES; t++) {
      int step = (int) (t % PERIOD);
      List<Blob> blobs = step < 4 ? List.of(new Blob(10 + 10 * step, 40, 20, 20, 400)) : List.of();
      tracker.next(new Observation(Stamp.of(t, (double) t), PICTURE, blobs, Observation.NO_CHANGE));
      FrameRecord record =
          new FrameRecord("", t, (double) t, blobs.size() / 10.0, blobs, 1, false, 0);
      recorders.forEach(recorder -> recorder.add(record, () -> null));
    }
    List<Event> ended = tracker.take().events();
    return recorders.stream()
        .map(
            recorder ->
                new TurnResult(
                    recorder.finish().addEvents(ended),
                    tracker.unfinished(),
                    List.of(),
                    false,
                    false))
        .toList();
  }
}
