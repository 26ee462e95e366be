package sparkrpca.jobs.separate.findings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.InputException;
import sparkrpca.Media;
import sparkrpca.archive.Stamps;
import sparkrpca.events.Event;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Picture;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.separate.stretches.BlobLog;
import sparkrpca.jobs.separate.stretches.StretchResult;
import sparkrpca.storage.Fingerprint;
import sparkrpca.vision.Blob;

class EventTaskTest {
  private static final int FRAMES = 400;
  private static final int HOLD_FRAMES = 1800;

  @TempDir Path folder;

  @Test
  void eventsAndTracksAreTheSameWhereverTheStretchesAreCut() throws IOException {
    Recording recording = recording();
    List<Event> whole = events(recording, "whole", Set.of());
    assertThat(whole).singleElement().satisfies(event -> assertThat(event.objects()).isOne());
    assertThat(List.of(whole.get(0).first().frame(), whole.get(0).last().frame()))
        .containsExactly(50L, 349L);

    Random random = new Random(3);
    for (int trial = 0; trial < 5; trial++) {
      Set<Integer> cuts = new TreeSet<>(random.ints(1 + 9 * trial, 0, FRAMES).boxed().toList());
      assertThat(events(recording, "cut" + trial, cuts)).isEqualTo(whole);
      String part = "/tracks/" + folder.resolve("whole/tracks").toFile().list()[0];
      assertThat(folder.resolve("cut" + trial + part))
          .hasSameBinaryContentAs(folder.resolve("whole" + part));
    }
  }

  @Test
  void blobsThatAnotherMachineKeptAreAnErrorAndNotAQuietRecording() throws IOException {
    EventTask task = task(recording(), out("out"), Set.of(200));
    Files.delete(folder.resolve("out/.rpca-work/stretches/" + Fingerprint.name(200) + ".done"));
    assertThatThrownBy(() -> task.run(out("out"), HOLD_FRAMES))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a folder that all machines share");
  }

  private Recording recording() throws IOException {
    Path video = Cameras.writeVideo(folder.resolve("gate.mp4"), 0, FRAMES);
    return Media.footage(ClockSettings.NONE, video).recordings().get(0);
  }

  private OutputFolder out(String name) {
    return new OutputFolder(Media.LOCAL, folder.resolve(name).toString());
  }

  private List<Event> events(Recording recording, String name, Set<Integer> cuts) {
    EventTask task = task(recording, out(name), cuts);
    task.run(out(name), HOLD_FRAMES);
    return EventTask.ledger(out(name))
        .readPart(task.key(), EventTask.page(0))
        .getList("events", Event::restore);
  }

  /** Someone comes at frame 50, stands from 100 to 300 and has gone at 350. */
  private EventTask task(Recording recording, OutputFolder out, Set<Integer> cuts) {
    List<Long> keys = new ArrayList<>(List.of(0L));
    BlobLog log = new BlobLog(out, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
      if (frame > 0 && cuts.contains(frame)) {
        StretchResult.write(out, keys.get(keys.size() - 1), List.of(), log);
        keys.add((long) frame);
        log = new BlobLog(out, frame);
      }
      int x = 5 * (Math.min(frame, 100) - 50 + Math.max(0, frame - 300));
      List<Blob> blobs =
          frame >= 50 && frame < 350 ? List.of(new Blob(x, 99, 30, 80, 2000)) : List.of();
      log.add(
          new Observation(
              Stamps.of(recording.timeline(), frame, frame / 25.0),
              new Picture(640, 360),
              blobs,
              Observation.NO_CHANGE));
    }
    StretchResult.write(out, keys.get(keys.size() - 1), List.of(), log);
    return new EventTask(
        recording.stream(),
        recording.timeline(),
        recording.streams(),
        keys.stream().mapToLong(Long::longValue).toArray(),
        true);
  }
}
