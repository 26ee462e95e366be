package sparkrpca.frames.watch;

import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.frames.watch.PendingFiles.Readiness;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/** Follows a folder of cameras on the driver, and decides what each micro-batch takes. */
@Internal
public final class Watcher {
  private static final long POLL_MILLIS = 100;

  /** A large folder is listed less often, so that listing takes at most a fifth of the time. */
  private static final int PAUSE_PER_LISTING = 4;

  private final Storage storage;
  private final String root;
  private final long settleMillis;
  private final Probe probe;
  private final Map<String, CameraFeed> feeds = new TreeMap<>();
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
    last.cursors()
        .forEach((id, cursor) -> feeds.put(id, new CameraFeed(cursor, probe, settleMillis)));
  }

  /** From now on, files that are not there yet are left alone. */
  public void stopAtWhatIsThere() {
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
    if (!any(Readiness.NOW) || (!complete && System.currentTimeMillis() >= nextListing)) {
      listWhenDue();
    }
    while (!any(Readiness.NOW) && any(Readiness.SOON) && listed < deadline) {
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

  private boolean any(Readiness readiness) {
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
    Set<String> gone = new HashSet<>(feeds.keySet());
    for (Camera camera : Camera.list(storage, root)) {
      gone.remove(camera.id());
      CameraFeed feed = feeds.get(camera.id());
      if (feed == null) {
        feed = new CameraFeed(Cursor.atStart(freeName(camera.name())), probe, settleMillis);
        feeds.put(camera.id(), feed);
      }
      feed.see(camera, available, listed, now);
    }
    feeds.forEach(
        (id, feed) -> {
          if (gone.contains(id)) {
            feed.forgetWaiting();
          }
        });
    probe.retain(new HashSet<>(waiting()));
    listed = now;
    long end = System.currentTimeMillis();
    nextListing = end + Math.max(POLL_MILLIS, PAUSE_PER_LISTING * (end - now));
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
