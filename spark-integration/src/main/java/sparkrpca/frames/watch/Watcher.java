package sparkrpca.frames.watch;

import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.inputs.FrameFiles;
import sparkrpca.frames.watch.PendingFiles.Readiness;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** Follows a folder of cameras on the driver, and decides what each micro-batch takes. */
@Internal
public final class Watcher implements AutoCloseable {
  private static final long POLL_MILLIS = 100;

  /** A large folder is listed less often, so that listing takes at most a fifth of the time. */
  private static final int PAUSE_PER_LISTING = 4;

  private final Storage storage;
  private final String root;
  private final long settleMillis;
  private final Probe probe;
  private final Map<String, CameraFeed> feeds = new TreeMap<>();
  private final Map<String, Lookout> lookouts = new HashMap<>();
  private final Notifications notifications;
  private long listingMillis;
  private long listed = System.currentTimeMillis();
  private long nextListing;

  /** If the query is to stop at what is there, the paths of those files. */
  private @Nullable Set<String> available;

  public Watcher(
      Storage storage, String root, long settleMillis, Probe probe, MicroBatchPlan last) {
    this.storage = storage;
    this.root = root;
    this.settleMillis = settleMillis;
    this.probe = probe;
    notifications = new Notifications(root);
    last.cursors()
        .forEach((id, cursor) -> feeds.put(id, new CameraFeed(cursor, probe, settleMillis)));
  }

  /** The names that a folder's cameras are likely to get. It lists only the top. */
  public static List<String> cameras(Storage storage, String root) {
    return Camera.find(storage, root).keySet().stream()
        .map(
            id ->
                id.isEmpty()
                    ? Storage.name(root)
                    : id.endsWith("/") ? id.replace("/", "") : FrameFiles.baseName(id))
        .toList();
  }

  /** From now on, files that are not there yet are left alone. */
  public void stopAtWhatIsThere() {
    notifications.close();
    list();
    available = waiting().stream().map(Entry::path).collect(Collectors.toSet());
  }

  /** The files that have been seen but not taken. */
  public List<Entry> waiting() {
    return feeds.values().stream().flatMap(CameraFeed::waiting).toList();
  }

  /**
   * The next micro-batch, if any. It waits for files that are about to be ready, since a query that
   * takes all available data would otherwise end without them; but not for a file that keeps
   * growing.
   */
  public Optional<MicroBatchPlan> next(CameraFeed.Allowance allowance) {
    long deadline = System.currentTimeMillis() + settleMillis + 2 * POLL_MILLIS;
    boolean complete = available != null;
    if ((!complete && System.currentTimeMillis() >= nextListing)
        || !any(Readiness.NOW, allowance)) {
      listWhenDue();
    }
    while (!any(Readiness.NOW, allowance) && any(Readiness.SOON, allowance) && listed < deadline) {
      listWhenDue();
    }
    List<ReadUnit> pieces = new ArrayList<>();
    Map<String, Cursor> cursors = new TreeMap<>();
    long arrival = listed;
    for (Map.Entry<String, CameraFeed> feed : feeds.entrySet()) {
      pieces.addAll(feed.getValue().take(allowance, listed, complete));
      cursors.put(feed.getKey(), feed.getValue().cursor());
      arrival = Math.min(arrival, feed.getValue().arrival());
    }
    return pieces.isEmpty()
        ? Optional.empty()
        : Optional.of(new MicroBatchPlan(cursors, pieces, arrival));
  }

  @Override
  public void close() {
    notifications.close();
  }

  private boolean any(Readiness readiness, CameraFeed.Allowance allowance) {
    probe.prepare(
        feeds.values().stream().flatMap(feed -> feed.inDoubt(allowance, listed).stream()).toList());
    return feeds.values().stream()
        .anyMatch(feed -> feed.readiness(listed, available != null) == readiness);
  }

  private void listWhenDue() {
    try {
      long pause = nextListing - System.currentTimeMillis();
      Thread.sleep(Math.max(0, Math.min(pause, 100 * POLL_MILLIS)));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      // Spark knows this exception for the sign of a query being stopped.
      throw new UncheckedIOException(new InterruptedIOException("stopped watching " + root));
    }
    list();
  }

  private void list() {
    long now = System.currentTimeMillis();
    // Images at the top would make even the search for cameras grow with them.
    if (!lookouts.keySet().equals(Set.of("")) || !glance("", now)) {
      Map<String, Function<String, Camera>> found = Camera.find(storage, root);
      feeds.forEach(
          (id, feed) -> {
            if (!found.containsKey(id)) {
              feed.forgetWaiting();
            }
          });
      for (String id : List.copyOf(lookouts.keySet())) {
        if (!found.containsKey(id)) {
          Objects.requireNonNull(lookouts.remove(id)).stop();
        }
      }
      found.forEach(
          (id, lister) -> {
            if (id.isEmpty() || !glance(id, now)) {
              list(id, lister, now);
            }
          });
    }
    probe.retain(new HashSet<>(waiting()));
    listed = now;
    long end = System.currentTimeMillis();
    // One slow listing among quick ones is a rare look at everything.
    long usual = Math.min(listingMillis, end - now);
    listingMillis = end - now;
    nextListing = end + Math.max(POLL_MILLIS, PAUSE_PER_LISTING * usual);
  }

  /** Whether the system's reports of a camera's files were enough. */
  private boolean glance(String id, long now) {
    CameraFeed feed = feeds.get(id);
    Lookout lookout = lookouts.get(id);
    if (feed == null || lookout == null) {
      return false;
    }
    Optional<Camera> camera = lookout.glance(feed.cursor(), feed.waitingNames());
    camera.ifPresent(seen -> feed.see(seen, available, listed, now));
    return camera.isPresent();
  }

  private void list(String id, Function<String, Camera> lister, long now) {
    CameraFeed feed = feeds.get(id);
    Camera camera =
        lookouts
            .computeIfAbsent(id, absent -> new Lookout(storage, root, notifications))
            .list(lister, feed == null ? Cursor.atStart("") : feed.cursor());
    if (!camera.files().isEmpty()) {
      feeds
          .computeIfAbsent(
              id,
              absent ->
                  new CameraFeed(Cursor.atStart(freeName(camera.name())), probe, settleMillis))
          .see(camera, available, listed, now);
    } else if (feed != null) {
      feed.forgetWaiting();
    }
  }

  /** A name that no other camera has, even where case is ignored. */
  private String freeName(String wanted) {
    Set<String> taken =
        feeds.values().stream()
            .map(feed -> feed.cursor().stream().toLowerCase(Locale.ROOT))
            .collect(Collectors.toSet());
    String name = wanted;
    for (int copy = 2; taken.contains(name.toLowerCase(Locale.ROOT)); copy++) {
      name = wanted + "_" + copy;
    }
    return name;
  }
}
