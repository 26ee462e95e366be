package sparkrpca.jobs.stream.checkpoint;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.spark.sql.SparkSession;
import sparkrpca.Internal;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * Keeps the streaming job's checkpoint small. Every micro-batch stores each camera's whole model
 * again, as a delta. On a timer, Spark takes a snapshot and deletes what is older than the snapshot
 * before it, so the checkpoint holds the deltas of up to two rounds of that timer.
 */
@Internal
public record StateRetention(Storage storage, String checkpoint) {
  /** Spark takes a snapshot once there are more deltas than this since the last. */
  private static final int DELTAS = 2;

  /** Each round lists every partition's folder, and an object store charges for that. */
  private static final int REMOTE_ROUND_SECONDS = 5;

  private static final int LOCAL_ROUND_SECONDS = 1;

  /** The wait for a last snapshot ends after this many rounds. */
  private static final int MOST_ROUNDS = 3;

  /** Sets up a session's state stores. What the user has set is kept. */
  public void configure(SparkSession spark) {
    Map<String, Object> wanted = new HashMap<>();
    // A restart needs the last committed version, and the one after it may be half written.
    wanted.put("spark.sql.streaming.minBatchesToRetain", 2);
    wanted.put("spark.sql.streaming.maxBatchesToRetainInMemory", 1);
    wanted.put("spark.sql.streaming.stateStore.minDeltasForSnapshot", DELTAS);
    wanted.put("spark.sql.streaming.stateStore.maintenanceInterval", roundSeconds() + "s");
    wanted.keySet().removeIf(spark.sparkContext().conf()::contains);
    wanted.forEach((name, value) -> spark.conf().set(name, value.toString()));
  }

  /**
   * Gives the timer its turn after a query. Runs that each ended before it would never delete
   * anything, and each would read all the deltas of those before it.
   */
  public void awaitSnapshots(BooleanSupplier stopAsked) {
    long round = TimeUnit.SECONDS.toNanos(roundSeconds());
    long deadline = System.nanoTime() + MOST_ROUNDS * round;
    while (System.nanoTime() - deadline < 0 && !stopAsked.getAsBoolean() && isSnapshotDue()) {
      LockSupport.parkNanos(round / 10);
    }
  }

  private boolean isSnapshotDue() {
    String operator = Storage.child(checkpoint, "state/0");
    return storage.stat(operator).isPresent()
        && storage.list(operator).stream()
            .filter(Entry::folder)
            .map(partition -> storage.list(partition.path()))
            .anyMatch(files -> newest(files, "delta") - newest(files, "snapshot") > DELTAS);
  }

  private static long newest(List<Entry> files, String kind) {
    return files.stream()
        .map(Entry::name)
        .filter(name -> name.matches("\\d{1,18}\\." + kind))
        .mapToLong(name -> Long.parseLong(name.substring(0, name.indexOf('.'))))
        .max()
        .orElse(0);
  }

  private int roundSeconds() {
    return Storage.forSpark(checkpoint).startsWith("file:")
        ? LOCAL_ROUND_SECONDS
        : REMOTE_ROUND_SECONDS;
  }
}
