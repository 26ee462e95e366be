package sparkrpca.jobs.separate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.InputException;
import sparkrpca.Media;
import sparkrpca.archive.Observations;
import sparkrpca.events.Event;
import sparkrpca.events.Observation;
import sparkrpca.events.tracks.Picture;
import sparkrpca.frames.clock.ClockSettings;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.vision.Blob;

class EventTaskTest {
  private static final int FRAMES = 400;
  private static final int HOLD_FRAMES = 1800;

  @TempDir Path folder;

  @Test
  void eventsAndTracksAreTheSameWhereverTheStretchesAreCut() throws IOException {
    Recording recording = recording();
    List<Event> whole = task(recording, "whole", Set.of()).run().get(0);
    assertThat(whole).singleElement().satisfies(event -> assertThat(event.objects()).isOne());
    assertThat(List.of(whole.get(0).first().frame(), whole.get(0).last().frame()))
        .containsExactly(50L, 349L);

    Random random = new Random(3);
    for (int trial = 0; trial < 5; trial++) {
      Set<Integer> cuts = new TreeSet<>(random.ints(1 + 9 * trial, 0, FRAMES).boxed().toList());
      assertThat(task(recording, "cut" + trial, cuts).run().get(0)).isEqualTo(whole);
      String part = "/tracks/part-00000-00000.parquet";
      assertThat(folder.resolve("cut" + trial + part))
          .hasSameBinaryContentAs(folder.resolve("whole" + part));
    }
  }

  @Test
  void blobsThatAnotherMachineKeptAreAnErrorAndNotAQuietRecording() throws IOException {
    EventTask task = task(recording(), "out", Set.of(200));
    Media.LOCAL.delete(task.work().blobFiles(0).get(1));
    assertThatThrownBy(task::run)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("a folder that all machines share");
  }

  private Recording recording() throws IOException {
    Path video = Cameras.writeVideo(folder.resolve("gate.mp4"), 0, FRAMES);
    return Media.footage(ClockSettings.NONE, video).recordings().get(0);
  }

  /** Someone comes at frame 50, stands from 100 to 300 and has gone at 350. */
  private EventTask task(Recording recording, String out, Set<Integer> cuts) {
    WorkFiles work = new WorkFiles(new OutputFolder(Media.LOCAL, folder.resolve(out).toString()));
    BlobLog log = new BlobLog(work, 0);
    for (int frame = 0; frame < FRAMES; frame++) {
      if (cuts.contains(frame)) {
        log.flush();
      }
      int x = 5 * (Math.min(frame, 100) - 50 + Math.max(0, frame - 300));
      List<Blob> blobs =
          frame >= 50 && frame < 350 ? List.of(new Blob(x, 99, 30, 80, 2000)) : List.of();
      log.add(
          new Observation(
              Observations.stamp(recording.timeline(), frame, frame / 25.0),
              new Picture(640, 360),
              blobs,
              Observation.NO_CHANGE));
    }
    log.flush();
    EventTask.Separated stream =
        new EventTask.Separated(recording.streams().get(0), FRAMES, new TreeSet<>());
    return new EventTask(work, HOLD_FRAMES, 0, recording.timeline(), List.of(stream));
  }
}
