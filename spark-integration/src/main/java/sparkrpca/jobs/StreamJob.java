package sparkrpca.jobs;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.streaming.StreamingQuery;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.StreamingQueryProgress;
import org.apache.spark.sql.streaming.Trigger;
import org.apache.spark.sql.types.StructType;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.frames.JobFrames;
import sparkrpca.storage.LocalCheckpoints;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.KeyedOperator;

/** Separates cameras as their frames arrive, exactly once, through stops and crashes. */
@Internal
public final class StreamJob {
  /**
   * Every micro-batch stores each camera's whole model again. Spark's defaults keep 100 versions on
   * disk and 2 on the heap; these keep few, and drop the others soon.
   */
  private static final Map<String, String> RETENTION =
      Map.of(
          "spark.sql.streaming.minBatchesToRetain", "2",
          "spark.sql.streaming.maxBatchesToRetainInMemory", "1",
          "spark.sql.streaming.stateStore.minDeltasForSnapshot", "2",
          "spark.sql.streaming.stateStore.maintenanceInterval", "5s");

  /** Cameras are hashed to partitions, so it takes more partitions than cores to fill the cores. */
  private static final int PARTITIONS_PER_CORE = 2;

  private static final long WATCH_MILLIS = 100;
  private static final long NEWS_NANOS = 2_000_000_000L;
  private static final long PUBLISH_NANOS = 10_000_000_000L;

  /** The user's {@code --out}, {@code --overwrite} and {@code --checkpoint}. */
  public record Places(String out, boolean overwrite, String checkpoint) {}

  private final StreamSource source;
  private final StreamSettings settings;
  private final StreamFolders folders;
  private final Consumer<String> say;

  /** Refuses folders that cannot be used, before Spark starts. Lines for the user go to say. */
  public StreamJob(
      Storage storage,
      StreamSource source,
      Places places,
      StreamSettings settings,
      Consumer<String> say) {
    this.source = source;
    this.settings = settings;
    this.say = say;
    folders = StreamFolders.check(storage, places, source, settings.separator());
  }

  /** Runs until the source is used up, if it runs once, or until it is asked to stop. */
  public void run(SparkSession shared, BooleanSupplier stopAsked) {
    SparkSession spark = shared.newSession();
    tune(spark);
    Dataset<Row> outcomes = separate(source.read(spark));
    StreamLedger ledger = folders.open(source);
    StreamPace pace = new StreamPace();
    StreamOutcome outcome = new StreamOutcome(folders.out(), source, settings, ledger, pace);
    try {
      StreamingQuery query =
          StreamSink.select(outcomes)
              .writeStream()
              .queryName("rpca stream " + folders.checkpoint())
              .option("checkpointLocation", LocalCheckpoints.location(spark, folders.checkpoint()))
              .trigger(
                  settings.once()
                      ? Trigger.AvailableNow()
                      : Trigger.ProcessingTime((long) (1000 * settings.intervalSeconds())))
              .foreachBatch(new StreamSink(folders.out(), settings, ledger, pace, say))
              .start();
      try {
        watch(query, outcome, stopAsked);
      } finally {
        query.stop();
      }
    } catch (StreamingQueryException | TimeoutException e) {
      // Ctrl-C also reaches the programs that Hadoop runs, and their failure may come first.
      if (!stopAsked.getAsBoolean()) {
        throw explained(e);
      }
    }
    say.accept(outcome.finish());
  }

  private Dataset<Row> separate(Dataset<Row> frames) {
    StructType columns = JobFrames.SCHEMA;
    return new KeyedOperator(
            columns.apply("stream"),
            columns.apply("frame"),
            columns.apply("encoded"),
            new CameraProcessor(settings, folders.out(), source.folder().isEmpty()),
            settings.patience())
        .apply(frames);
  }

  private void watch(StreamingQuery query, StreamOutcome outcome, BooleanSupplier stopAsked)
      throws StreamingQueryException {
    if (!settings.once()) {
      say.accept("Watching " + source.identity() + "; Ctrl-C stops");
    }
    long told = System.nanoTime() - NEWS_NANOS;
    long published = System.nanoTime() - (settings.once() ? 0 : PUBLISH_NANOS);
    long publishedBatches = 0;
    while (!stopAsked.getAsBoolean() && !query.awaitTermination(WATCH_MILLIS)) {
      long now = System.nanoTime();
      Optional<String> news = now - told >= NEWS_NANOS ? outcome.pace().news() : Optional.empty();
      if (news.isPresent()) {
        say.accept(news.get());
        told = now;
      }
      if (now - published >= PUBLISH_NANOS && outcome.pace().batches() > publishedBatches) {
        publishedBatches = outcome.pace().batches();
        outcome.publish();
        published = System.nanoTime();
      }
    }
    outcome.pace().news().ifPresent(say);
    StreamingQueryProgress last = query.lastProgress();
    if (last != null && !stopAsked.getAsBoolean()) {
      String waiting = last.sources()[0].metrics().getOrDefault("waitingFiles", "0");
      if (!waiting.equals("0")) {
        say.accept("Files left for the next run, as they are not yet whole: " + waiting);
      }
    }
  }

  /** What the user has set is kept. */
  private static void tune(SparkSession spark) {
    int partitions = PARTITIONS_PER_CORE * spark.sparkContext().defaultParallelism();
    Map<String, String> wanted = new HashMap<>(RETENTION);
    wanted.put("spark.sql.shuffle.partitions", Integer.toString(partitions));
    wanted.forEach(
        (name, value) -> {
          if (!spark.sparkContext().conf().contains(name)) {
            spark.conf().set(name, value);
          }
        });
  }

  private RuntimeException explained(Exception failure) {
    for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
      Optional<String> plain = source.explain(cause);
      if (plain.isPresent()) {
        return new InputException(plain.get(), failure);
      }
    }
    return new IllegalStateException("the stream failed", failure);
  }
}
