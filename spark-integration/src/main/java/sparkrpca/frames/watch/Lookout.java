package sparkrpca.frames.watch;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * Finds one camera's new files without going over all those that it has taken. There are three
 * ways, from the cheapest: asking for the next names, if they count up; listing only the folders
 * from the cursor on; and listing everything. Only the last shows files that came late, and it is
 * done ever more rarely as the folder grows, so that its cost for each look stays the same.
 */
final class Lookout {
  /** Each look, and each file taken, pays for listing this many of the files behind the cursor. */
  private static final int FILES_PER_LOOK = 100;

  /** The next names are asked for once the last this many have counted up. */
  private static final int RUN = 16;

  /**
   * While no next name comes, a camera's listings take at most one part of the time in this many.
   */
  private static final int PATIENCE_PER_LISTING = 50;

  private final Storage storage;
  private final String root;
  private final long patienceMillis;
  private long looks = Integer.MAX_VALUE;
  private long behindWhenWhole;
  private long listingMillis;

  /** When it was last listed, or a next name was last there. */
  private long heard;

  /** What the last listing said of the camera, less its files, if its names count up. */
  private @Nullable Camera counting;

  private String lastName = "";

  /** With how long to wait for a next name before looking for any other. */
  Lookout(Storage storage, String root, long patienceMillis) {
    this.storage = storage;
    this.root = root;
    this.patienceMillis = patienceMillis;
  }

  /** The waiting files and those that follow them by number; empty if it is time for a listing. */
  Optional<Camera> glance(Cursor cursor, Collection<String> waiting, long now) {
    Camera camera = counting;
    if (camera == null || isWholeDue(cursor) || waiting.size() > cursor.behind().files()) {
      return Optional.empty();
    }
    Map<String, Entry> files = new HashMap<>();
    String last = lastName;
    for (String name = Numbering.after(last);
        name != null && ask(camera, name, files);
        name = Numbering.after(name)) {
      last = name;
    }
    if (!files.isEmpty()) {
      heard = now;
      lastName = last;
    } else if (now - heard >= Math.max(patienceMillis, PATIENCE_PER_LISTING * listingMillis)) {
      return Optional.empty();
    }
    // A video that has been taken may still grow.
    ask(camera, cursor.file(), files);
    waiting.forEach(name -> ask(camera, name, files));
    looks++;
    return Optional.of(camera.with(files, false));
  }

  /**
   * Lists the camera.
   *
   * @param from lists it, but for the folders that come before a file
   */
  Camera list(Function<String, Camera> from, Cursor cursor, long now) {
    long started = System.currentTimeMillis();
    boolean whole = isWholeDue(cursor);
    Camera camera = from.apply(whole ? "" : cursor.file());
    looks = whole ? 0 : looks + 1;
    behindWhenWhole = whole ? cursor.behind().files() : behindWhenWhole;
    heard = now;
    // On an object store, asking for one name costs as much as listing a thousand.
    boolean local = Storage.forSpark(root).startsWith("file:");
    counting = local && countsUp(camera.files().keySet()) ? camera.with(Map.of(), false) : null;
    listingMillis = System.currentTimeMillis() - started;
    return camera.with(camera.files(), whole);
  }

  private boolean isWholeDue(Cursor cursor) {
    long behind = cursor.behind().files();
    return FILES_PER_LOOK * (looks + 1) + 2 * (behind - behindWhenWhole) >= behind;
  }

  /** Whether the last names count up. Notes the very last. */
  private boolean countsUp(Collection<String> names) {
    Queue<String> latest = new PriorityQueue<>(FrameFiles.PATH_ORDER);
    for (String name : names) {
      if (latest.size() < RUN || FrameFiles.PATH_ORDER.compare(name, latest.element()) > 0) {
        latest.add(name);
      }
      if (latest.size() > RUN) {
        latest.remove();
      }
    }
    List<String> run = new ArrayList<>(latest);
    run.sort(FrameFiles.PATH_ORDER);
    for (int i = 1; i < run.size(); i++) {
      lastName = run.get(i);
      if (!lastName.equals(Numbering.after(run.get(i - 1)))) {
        return false;
      }
    }
    return run.size() == RUN;
  }

  private boolean ask(Camera camera, String name, Map<String, Entry> files) {
    Optional<Entry> file =
        storage.stat(Storage.child(root, camera.folder() + name)).filter(it -> !it.folder());
    file.ifPresent(entry -> files.put(name, entry));
    return file.isPresent();
  }
}
