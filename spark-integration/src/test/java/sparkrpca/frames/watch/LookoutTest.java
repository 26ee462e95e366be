package sparkrpca.frames.watch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import sparkrpca.Cameras;
import sparkrpca.Media;
import sparkrpca.storage.Storage;

/** One camera that delivers ten files between looks, on a clock of its own. */
class LookoutTest {
  private static final Storage STORAGE = Media.LOCAL;
  private static final int EACH_LOOK = 10;
  private static final long SETTLE_MILLIS = 1000;
  private static final CameraFeed.Allowance ALL = new CameraFeed.Allowance(100_000, 1 << 27, false);

  @TempDir Path root;
  private final CameraFeed feed =
      new CameraFeed(
          Cursor.atStart("cam"),
          new Probe(
              STORAGE,
              wanted ->
                  wanted.stream().map(one -> new Inspection.Result(true, 1, null, null)).toList()),
          SETTLE_MILLIS);
  private final List<String> taken = new ArrayList<>();
  private final List<ReadUnit.Note> notes = new ArrayList<>();
  private final List<String> written = new ArrayList<>();
  private Notifications notifications;
  private Lookout lookout;
  private long now = System.currentTimeMillis();
  private long filesSeen;

  @BeforeEach
  void watch() {
    notifications = new Notifications(root.toString());
    lookout = new Lookout(STORAGE, root.toString(), notifications);
  }

  @AfterEach
  void stop() {
    notifications.close();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aLookAtALocalFolderCostsTheSameHoweverManyHaveBeenTaken() throws IOException {
    assertFlat(n -> 40 * n + ".jpg");
  }

  @Test
  void soDoesALookAtDatedFoldersOfWhichNothingIsReported() throws IOException {
    notifications.close();
    assertFlat(n -> "day%d/hour%d/%d.jpg".formatted(n / 400, n / 40 % 10, 40 * n));
  }

  @Test
  void inALargeFolderLateAndRewrittenFilesAreStillNamed() throws IOException {
    deliver(n -> n + ".jpg", 0, 1000);
    look();
    deliver(n -> n + ".jpg", 1001, 1100);
    takeAll();

    Cameras.age(Cameras.write(root.resolve("cam/1000.jpg"), new byte[1]), Duration.ofHours(-1));
    Cameras.age(root.resolve("cam/7.jpg"), Duration.ofMinutes(-59));
    for (int from = 1100; from < 1300; from += EACH_LOOK) {
      deliver(n -> n + ".jpg", from, from + EACH_LOOK);
      for (int n = from; n < from + EACH_LOOK; n++) {
        Cameras.age(root.resolve("cam/" + n + ".jpg"), Duration.ofHours(-2));
      }
      look();
    }

    takeAll();
    assertThat(notes)
        .extracting(ReadUnit.Note::file, ReadUnit.Note::fault)
        .containsExactly(tuple("cam/1000.jpg", "late"), tuple("cam/7.jpg", "duplicate"));
  }

  @Test
  void noFileWaitsForAWholeListingAfterABurstANewFolderOrAMoveOfTheOldOne() throws IOException {
    deliver(n -> "a/" + n + ".jpg", 0, 5000);
    look();
    // More than the JDK keeps reports of.
    for (int[] span : new int[][] {{5000, 5001}, {5001, 5002}, {5002, 5003}, {5003, 5600}}) {
      deliver(n -> "a/" + n + ".jpg", span[0], span[1]);
      takeAll();
    }
    Files.createDirectory(root.resolve("cam/b"));
    look();
    deliver(n -> "b/" + n + ".jpg", 0, 1);
    takeAll();
    look();
    Files.move(root.resolve("cam"), root.resolve(".old"));
    deliver(n -> "b/" + n + ".jpg", 1, 2);
    takeAll();
  }

  /** The system's reports come on another thread, and the last file waits for earlier ones. */
  private void takeAll() {
    for (int looks = 0; looks < 8 && taken.size() < written.size(); looks++) {
      LockSupport.parkNanos(1_000_000L << (looks + 4));
      look();
    }
    assertThat(taken).isEqualTo(written);
  }

  /** Listing everything would see 3,000 files at each look of the second half. */
  private void assertFlat(IntFunction<String> name) throws IOException {
    int looks = 400;
    for (int look = 0; look < looks; look++) {
      filesSeen = look == looks / 2 ? 0 : filesSeen;
      deliver(name, look * EACH_LOOK, (look + 1) * EACH_LOOK);
      look();
    }
    takeAll();
    assertThat(notes).isEmpty();
    assertThat(filesSeen / (looks / 2)).isLessThan(200);
  }

  private void deliver(IntFunction<String> name, int from, int to) throws IOException {
    for (int n = from; n < to; n++) {
      written.add("cam/" + name.apply(n));
      Cameras.write(root.resolve("cam/" + name.apply(n)), new byte[1]);
    }
  }

  private void look() {
    now += SETTLE_MILLIS;
    Camera camera =
        lookout
            .glance(feed.cursor(), feed.waitingNames())
            .orElseGet(
                () -> lookout.list(Camera.find(STORAGE, root + "").get("cam/"), feed.cursor()));
    filesSeen += camera.files().size();
    feed.see(camera, null, now - SETTLE_MILLIS, now);
    for (ReadUnit piece : feed.take(ALL, now, false)) {
      if (piece instanceof ReadUnit.Images images) {
        taken.addAll(images.files());
      } else {
        notes.add((ReadUnit.Note) piece);
      }
    }
  }
}
