package sparkrpca.jobs.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import sparkrpca.storage.Storage;

/**
 * How many parts the cameras' models are kept in, each of them a task in every micro-batch. Spark
 * fixes the number for a checkpoint's life, so it may not depend on the executors of the moment.
 */
final class StatePartitions {
  private static final String SETTING = "spark.sql.shuffle.partitions";
  private static final Pattern LOGGED =
      Pattern.compile("\"" + Pattern.quote(SETTING) + "\":\"(\\d{1,9})\"");

  /** Leaves room for cameras that come later, when their number is only a guess. */
  private static final int FEWEST_GUESSED = 32;

  private static final int MOST = 1000;

  /** Cameras are hashed to partitions, so it takes more partitions than cores to fill the cores. */
  private static final int PER_CORE = 2;

  private StatePartitions() {}

  /**
   * A partition for each camera, but in a single process no more than its cores can use.
   *
   * @param told whether the user gave the number of cameras
   * @param localCores 0 on a cluster
   */
  static int wanted(int cameras, boolean told, int localCores) {
    int each = Math.min(MOST, Math.max(cameras, told ? 1 : FEWEST_GUESSED));
    return localCores == 0 ? each : Math.min(each, PER_CORE * localCores);
  }

  /** Sets up a session, unless the user has set the number, and returns a line that tells it. */
  static String configure(
      SparkSession spark, Storage storage, String checkpoint, int cameras, boolean told) {
    SparkContext context = spark.sparkContext();
    if (!context.conf().contains(SETTING)) {
      int localCores = context.isLocal() ? context.defaultParallelism() : 0;
      spark.conf().set(SETTING, Integer.toString(wanted(cameras, told, localCores)));
    }
    Optional<String> fixed = logged(storage, checkpoint);
    return String.format(
        Locale.ROOT,
        "State partitions: %s, %s",
        fixed.orElseGet(() -> spark.conf().get(SETTING)),
        fixed.isPresent() ? "as the checkpoint was made" : "fixed for this checkpoint's life");
  }

  /** The number in Spark's record of the last micro-batch, which it will go on with. */
  private static Optional<String> logged(Storage storage, String checkpoint) {
    return storage.stat(Storage.child(checkpoint, "offsets")).stream()
        .flatMap(folder -> storage.list(folder.path()).stream())
        .filter(file -> file.name().matches("\\d{1,18}"))
        .max(Comparator.comparingLong(file -> Long.parseLong(file.name())))
        .map(file -> new String(storage.read(file.path()), UTF_8))
        .flatMap(record -> LOGGED.matcher(record).results().findFirst())
        .map(found -> found.group(1));
  }
}
