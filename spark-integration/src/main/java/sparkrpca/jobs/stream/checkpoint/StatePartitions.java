package sparkrpca.jobs.stream.checkpoint;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/**
 * How many parts the cameras' models are kept in, each of them a task in every micro-batch. Spark
 * fixes the number for a checkpoint's life, so it may not depend on the executors of the moment.
 */
@Internal
public final class StatePartitions {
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

  /**
   * The number, from the one wanted to twice that, at which the busiest partition has the fewest of
   * these cameras. A micro-batch lasts as long as that partition's task.
   */
  static int spreading(SparkSession spark, Collection<String> names, int wanted) {
    int even = Math.max(1, (names.size() + wanted - 1) / wanted);
    if (names.size() <= 1) {
      return wanted;
    }
    // As the operator groups them: by the key, and by not being its guard.
    List<Integer> hashes =
        spark
            .createDataset(List.copyOf(names), Encoders.STRING())
            .select(functions.hash(functions.col("value"), functions.lit(false)))
            .as(Encoders.INT())
            .collectAsList();
    int best = wanted;
    int fewest = Integer.MAX_VALUE;
    for (int count = wanted; count <= 2 * wanted && fewest > even; count++) {
      int[] loads = new int[count];
      hashes.forEach(hash -> loads[Math.floorMod(hash, loads.length)]++);
      int busiest = Arrays.stream(loads).max().orElseThrow();
      best = busiest < fewest ? count : best;
      fewest = Math.min(fewest, busiest);
    }
    return best;
  }

  /**
   * Sets up a session, unless the user has set the number, and returns a line that tells it.
   *
   * @param names of the cameras that are known
   * @param told the user's number of cameras, or 0
   */
  public static String configure(
      SparkSession spark, Storage storage, String checkpoint, Collection<String> names, int told) {
    SparkContext context = spark.sparkContext();
    Optional<String> fixed = logged(storage, checkpoint);
    if (fixed.isEmpty() && !context.conf().contains(SETTING)) {
      int localCores = context.isLocal() ? context.defaultParallelism() : 0;
      int wanted = wanted(told > 0 ? told : names.size(), told > 0, localCores);
      spark.conf().set(SETTING, Integer.toString(spreading(spark, names, wanted)));
    }
    return String.format(
        Locale.ROOT,
        "State partitions: %s, %s",
        fixed.orElseGet(() -> spark.conf().get(SETTING)),
        fixed.isPresent() ? "as the checkpoint was made" : "fixed for this checkpoint's life");
  }

  /** The number in Spark's record of the last micro-batch, which it will go on with. */
  private static Optional<String> logged(Storage storage, String checkpoint) {
    return NumberedFiles.lastBatch(storage, checkpoint)
        .map(file -> new String(storage.read(file.path()), UTF_8))
        .flatMap(record -> LOGGED.matcher(record).results().findFirst())
        .map(found -> found.group(1));
  }
}
