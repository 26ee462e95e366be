package sparkrpca.jobs.stream.source;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/** Where the streaming job's frames come from. */
@Internal
public sealed interface StreamSource permits FolderSource, KafkaSource {

  /**
   * What the command line asks of a source.
   *
   * @param maxFrames in a micro-batch, for each camera
   * @param imageRate frames a second of image files, or 0 if unknown
   * @param settleSeconds how long a file must rest before it counts as finished
   * @param kafka options of Spark's Kafka source
   * @param cameras how many to plan for, or 0 to go by those that are known
   */
  record Options(
      int maxFrames,
      double imageRate,
      double settleSeconds,
      Map<String, String> kafka,
      int cameras) {
    public Options {
      if (cameras < 0) {
        throw new IllegalArgumentException("--cameras is " + cameras + "; give at least 1");
      } else if (maxFrames < 1) {
        throw new IllegalArgumentException("--max-frames is " + maxFrames + "; give at least 1");
      } else if (!(imageRate >= 0 && Double.isFinite(imageRate))) {
        throw new IllegalArgumentException("--fps is " + imageRate + "; it must be above 0");
      } else if (!(settleSeconds >= 0 && settleSeconds <= TimeUnit.DAYS.toSeconds(1))) {
        throw new IllegalArgumentException(
            "--settle is " + settleSeconds + "; it must be from 0 seconds to a day");
      }
    }
  }

  /** The source at a folder or a Kafka address. Refuses one that cannot be reached. */
  static StreamSource of(String address, Storage storage, Options options) {
    return address.startsWith(KafkaSource.SCHEME)
        ? KafkaSource.of(address, options)
        : FolderSource.of(address, storage, options);
  }

  /** What a checkpoint is bound to. */
  String identity();

  /** The watched folder, if it is one. */
  Optional<String> folder();

  Options options();

  /** The cameras that it seems to have, before any frame is read; none if it cannot tell. */
  default List<String> cameras(Storage storage) {
    return List.of();
  }

  /**
   * Rows as {@link sparkrpca.frames.JobFrames} describes them, in micro-batches for so many
   * cameras.
   */
  Dataset<Row> read(SparkSession spark, int cameras);

  /**
   * Advice for the user, if micro-batches that were planned for some cameras are too small for
   * those seen.
   */
  default Optional<String> advice(int planned, int seen) {
    return Optional.empty();
  }

  /** A query's failure in the user's terms, if it is the source's. */
  default Optional<String> explain(Throwable cause) {
    return Optional.empty();
  }
}
