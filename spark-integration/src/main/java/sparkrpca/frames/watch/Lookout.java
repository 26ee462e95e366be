package sparkrpca.frames.watch;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * Finds one camera's new files without going over all those that it has taken. There are three
 * ways, from the cheapest: the system's {@link Notifications}; listing only the folders from the
 * cursor on; and listing everything. Only the last shows files that came late, and it is done ever
 * more rarely as the folder grows, so that its cost for each look stays the same.
 */
final class Lookout {
  /** Each look pays for listing this many of the files behind the cursor. */
  private static final int FILES_PER_LOOK = 100;

  /** And each file taken for this many, so that a fast camera's late files do not wait long. */
  private static final int FILES_PER_FILE_TAKEN = 2;

  private final Storage storage;
  private final String root;
  private final Notifications.Subscription subscription;
  private long looks;
  private long behindWhenWhole;

  /** The camera as it was last listed, less its files. */
  private @Nullable Camera listed;

  Lookout(Storage storage, String root, Notifications notifications) {
    this.storage = storage;
    this.root = root;
    subscription = notifications.new Subscription();
  }

  /** The waiting files and those that the system has reported; empty if it takes a listing. */
  Optional<Camera> glance(Cursor cursor, Collection<String> waiting) {
    Camera camera = listed;
    Optional<Set<String>> news = subscription.news();
    if (camera == null || news.isEmpty() || isWholeDue(cursor)) {
      return Optional.empty();
    }
    String home = Storage.child(root, camera.folder());
    Map<String, Entry> files = new HashMap<>();
    for (String path : news.get()) {
      if (FrameFiles.isHidden(Storage.name(path))) {
        continue;
      }
      Optional<Entry> found = storage.stat(path);
      boolean anotherCamera = camera.folder().isEmpty() && FrameFiles.isVideo(Storage.name(path));
      if (anotherCamera || found.filter(Entry::folder).isPresent()) {
        return Optional.empty();
      }
      found.filter(Camera::isFrames).ifPresent(it -> files.put(path.substring(home.length()), it));
    }
    // These may have grown or gone, and so may a video that has been taken.
    Stream.concat(waiting.stream(), Stream.of(cursor.file()).filter(FrameFiles::isVideo))
        .forEach(name -> storage.stat(home + name).ifPresent(file -> files.put(name, file)));
    looks++;
    return Optional.of(camera.with(files, false));
  }

  /**
   * Lists the camera.
   *
   * @param from lists it, but for the folders that come before a file
   */
  Camera list(Function<String, Camera> from, Cursor cursor) {
    boolean whole = listed == null || isWholeDue(cursor);
    Camera camera = from.apply(whole ? "" : cursor.file());
    looks = whole ? 0 : looks + 1;
    behindWhenWhole = whole ? cursor.behind().files() : behindWhenWhole;
    listed = camera.with(Map.of(), false);
    subscription.watch(
        camera.folders().stream()
            .filter(folder -> !Camera.isBefore(folder, cursor.file()))
            .map(folder -> Storage.child(root, camera.folder() + folder))
            .toList());
    return camera.with(camera.files(), whole);
  }

  /** For a camera that is gone. */
  void stop() {
    subscription.watch(List.of());
  }

  private boolean isWholeDue(Cursor cursor) {
    long behind = cursor.behind().files();
    long paid = FILES_PER_LOOK * (looks + 1) + FILES_PER_FILE_TAKEN * (behind - behindWhenWhole);
    return paid >= behind;
  }
}
