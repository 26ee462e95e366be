package sparkrpca.jobs.stream;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.api.java.JavaSparkContext;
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
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.stream.camera.CameraProcessor;
import sparkrpca.jobs.stream.checkpoint.CheckpointLock;
import sparkrpca.jobs.stream.checkpoint.StatePartitions;
import sparkrpca.jobs.stream.checkpoint.StateRetention;
import sparkrpca.jobs.stream.source.StreamSource;
import sparkrpca.shim.Sparks;
import sparkrpca.storage.LocalCheckpoints;
import sparkrpca.storage.Storage;
import sparkrpca.streaming.KeyedOperator;

/** Separates cameras as their frames arrive, exactly once, through stops and crashes. */
@Internal
public final class StreamJob {
  private static final long WATCH_MILLIS = 100;
  private static final long NEWS_NANOS = 2_000_000_000L;
  private static final long PUBLISH_NANOS = 10_000_000_000L;

  /** The events file grows, so publishing waits at least this many times what it last took. */
  private static final int PUBLISH_REST = 20;

  /** The user's {@code --out}, {@code --overwrite} and {@code --checkpoint}. */
  public record Places(String out, boolean overwrite, String checkpoint) {}

  private final Storage storage;
  private final StreamSource source;
  private final Places places;
  private final StreamSettings settings;
  private final Consumer<String> say;

  /** Refuses folders that cannot be used, before Spark starts. Lines for the user go to say. */
  public StreamJob(
      Storage storage,
      StreamSource source,
      Places places,
      StreamSettings settings,
      Consumer<String> say) {
    this.storage = storage;
    this.source = source;
    this.places = places;
    this.settings = settings;
    this.say = say;
    checkFolders();
  }

  /** Runs until the source is used up, if it runs once, or until it is asked to stop. */
  public void run(SparkSession shared, BooleanSupplier stopAsked) {
    CheckpointLock lock = CheckpointLock.take(storage.qualify(places.checkpoint()));
    try (lock) {
      // Checked again, since another run may have gone on while Spark started.
      StreamFolders folders = checkFolders();
      folders.out().requireShared(JavaSparkContext.fromSparkContext(shared.sparkContext()));
      run(shared.newSession(), folders, stopAsked);
    }
  }

  private StreamFolders checkFolders() {
    return StreamFolders.check(storage, places, source, settings.separator());
  }

  private void run(SparkSession spark, StreamFolders folders, BooleanSupplier stopAsked) {
    StateRetention retention = new StateRetention(storage, folders.checkpoint());
    retention.configure(spark);
    int told = source.options().cameras();
    int known = folders.ledger().map(ledger -> ledger.cameras().size()).orElse(0);
    List<String> names = source.cameras(storage);
    int cameras = told > 0 ? told : Math.max(known, names.size());
    say.accept(StatePartitions.configure(spark, storage, folders.checkpoint(), names, told));
    Dataset<Row> outcomes = separate(source.read(spark, cameras), folders.out());
    StreamLedger ledger = folders.open(source);
    StreamPace pace = new StreamPace();
    StreamOutcome outcome = new StreamOutcome(folders.out(), source, settings, ledger, pace);
    try {
      StreamingQuery query =
          Sparks.option(
                  StreamSink.select(outcomes).writeStream(),
                  "checkpointLocation",
                  LocalCheckpoints.location(spark, folders.checkpoint()))
              .queryName("rpca stream " + folders.checkpoint())
              .trigger(
                  settings.once()
                      ? Trigger.AvailableNow()
                      : Trigger.ProcessingTime((long) (1000 * settings.intervalSeconds())))
              .foreachBatch(new StreamSink(folders.out(), settings, ledger, pace, say))
              .start();
      try {
        watch(query, outcome, cameras, stopAsked);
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
    if (pace.batches() > 0) {
      retention.awaitSnapshots(stopAsked);
    }
  }

  private Dataset<Row> separate(Dataset<Row> frames, OutputFolder out) {
    StructType columns = JobFrames.SCHEMA;
    return new KeyedOperator(
            columns.apply("stream"),
            columns.apply("frame"),
            columns.apply("encoded"),
            new CameraProcessor(settings, out, source.folder().isEmpty()),
            settings.patience())
        .apply(frames);
  }

  private void watch(
      StreamingQuery query, StreamOutcome outcome, int cameras, BooleanSupplier stopAsked)
      throws StreamingQueryException {
    if (!settings.once()) {
      say.accept("Watching " + source.identity() + "; Ctrl-C stops");
    }
    long told = System.nanoTime() - NEWS_NANOS;
    long publishAt = System.nanoTime() + (settings.once() ? PUBLISH_NANOS : 0);
    long publishedBatches = 0;
    Optional<String> advice = Optional.empty();
    while (!stopAsked.getAsBoolean() && !query.awaitTermination(WATCH_MILLIS)) {
      long now = System.nanoTime();
      Optional<String> news = now - told >= NEWS_NANOS ? outcome.pace().news() : Optional.empty();
      if (news.isPresent()) {
        say.accept(news.get());
        told = now;
      }
      if (now - publishAt >= 0 && outcome.pace().batches() > publishedBatches) {
        publishedBatches = outcome.pace().batches();
        outcome.publish();
        if (advice.isEmpty()) {
          advice = source.advice(cameras, outcome.cameras());
          advice.ifPresent(say);
        }
        long done = System.nanoTime();
        publishAt = done + Math.max(PUBLISH_NANOS, PUBLISH_REST * (done - now));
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
