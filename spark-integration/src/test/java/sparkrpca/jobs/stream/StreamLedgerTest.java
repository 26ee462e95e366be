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
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.stream.source.FolderSource;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.report.DigestRecorder;
import sparkrpca.report.FrameRecord;
import sparkrpca.report.StreamDigest;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.order.ReorderPolicy;
import sparkrpca.vision.Blob;
import sparkrpca.vision.SeparatorSettings;

class StreamLedgerTest {
  private static final List<String> CAMERAS = List.of("=gate", "yard/north");
  private static final int BATCHES = 200;

  /** Something passes in the first 4 frames of every 6, so half of all batches end in an event. */
  private static final int PERIOD = 6;

  private static final int BATCH_FRAMES = 133;

  @TempDir Path folder;

  @Test
  void anEndlessStreamsLedgerStopsGrowingAndItsEventsFileStillHasEachEventOnce()
      throws IOException {
    OutputFolder out = new OutputFolder(new Storage(new Configuration()), folder.toString());
    StreamLedger ledger = new StreamLedger("run");
    long[] largest = new long[4];
    for (int batch = 0; batch < BATCHES; batch++) {
      if (batch % 3 == 1) {
        // Killed before the ledger was written, perhaps after a chapter was, and started again.
        add(ledger, batch, out);
        ledger = StreamLedger.read(out).orElseThrow();
      }
      add(ledger, batch, out);
      ledger.write(out, batch);
      long size = Files.size(folder.resolve(StreamLedger.FOLDER + "/" + (batch + 1)));
      largest[batch / 50] = Math.max(largest[batch / 50], size);
    }
    StreamSettings settings =
        new StreamSettings(
            SeparatorSettings.DEFAULTS, Set.of(), ReorderPolicy.DEFAULTS, false, true, 0);
    StreamSource source = new FolderSource("/in", new StreamSource.Options(1, 0, 0, Map.of()));
    new StreamOutcome(out, source, settings, ledger, new StreamPace()).finish();

    assertThat(largest[3]).isLessThan((long) (1.25 * largest[0]));
    List<String> expected = new ArrayList<>();
    int frames = BATCHES * BATCH_FRAMES;
    for (String camera : List.of("'=gate", "yard/north")) {
      for (int first = 0; first < frames; first += PERIOD) {
        int last = Math.min(first + 3, frames - 1);
        expected.add("%s,activity,%d,%d,%d,%d,1,2,3,4".formatted(camera, first, last, first, last));
      }
    }
    List<String> lines = Files.readAllLines(folder.resolve("events.csv"));
    assertThat(lines.get(0)).startsWith("stream,kind,");
    assertThat(lines.subList(1, lines.size())).isEqualTo(expected);
    JsonNode summary = new ObjectMapper().readTree(folder.resolve("summary.json").toFile());
    assertThat(summary.at("/frames").asInt()).isEqualTo(2 * frames);
    assertThat(summary.at("/streams/1/activity_events").asInt()).isEqualTo(expected.size() / 2);
  }

  private static void add(StreamLedger ledger, int batch, OutputFolder out) {
    for (String camera : CAMERAS) {
      DigestRecorder recorder = new DigestRecorder(new StreamDigest(camera, 1, 1));
      for (long t = (long) batch * BATCH_FRAMES; t < (batch + 1L) * BATCH_FRAMES; t++) {
        List<Blob> blobs = t % PERIOD < 4 ? List.of(new Blob(1, 2, 3, 4, 12)) : List.of();
        recorder.add(
            new FrameRecord(camera, t, (double) t, blobs.size() / 10.0, blobs, 1, false, 0),
            () -> null);
      }
      ledger.add(recorder.finish(), out);
    }
  }
}
