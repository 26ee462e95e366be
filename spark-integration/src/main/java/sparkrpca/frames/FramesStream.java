package sparkrpca.frames;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.streaming.MicroBatchStream;
import org.apache.spark.sql.connector.read.streaming.Offset;
import org.apache.spark.sql.connector.read.streaming.ReadAllAvailable;
import org.apache.spark.sql.connector.read.streaming.ReadLimit;
import org.apache.spark.sql.connector.read.streaming.ReportsSourceMetrics;
import org.apache.spark.sql.connector.read.streaming.SupportsTriggerAvailableNow;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.InputException;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.watch.CameraFeed;
import sparkrpca.frames.watch.MicroBatchPlan;
import sparkrpca.frames.watch.Probe;
import sparkrpca.frames.watch.ReadUnit;
import sparkrpca.frames.watch.Watcher;
import sparkrpca.state.StateFormat;
import sparkrpca.storage.Entry;
import sparkrpca.storage.Storage;

/**
 * A streaming read of a watched folder. An offset is the number of a {@link MicroBatchPlan}, which
 * is kept as a file of that name in the source's part of the checkpoint until Spark is past it.
 */
final class FramesStream
    implements MicroBatchStream, SupportsTriggerAvailableNow, ReportsSourceMetrics {
  private static final Logger LOG = LoggerFactory.getLogger(FramesStream.class);

  private static final int DEFAULT_FRAMES = 500;
  private static final double DEFAULT_SETTLE_SECONDS = 10;

  /** Of one camera in one micro-batch: all of 500 small frames, or the pixels of 20 of 1080p. */
  private static final long CAMERA_BYTES = 128 << 20;

  private final FramesOptions options;
  private final FrameRows rows;
  private final Storage storage;
  private final String root;
  private final String log;
  private final JavaSparkContext context;
  private final long maxFrames;
  private final long settleMillis;
  private final Probe probe;
  private boolean availableNow;
  private @Nullable Watcher watcher;

  /** The number of the plan that the watcher stands after. */
  private long position;

  private MicroBatchPlan latest = MicroBatchPlan.NONE;

  private static final class Numbered extends Offset {
    private final long number;

    Numbered(long number) {
      this.number = number;
    }

    @Override
    public String json() {
      return Long.toString(number);
    }
  }

  FramesStream(CaseInsensitiveStringMap settings, FrameRows rows, String checkpoint) {
    SparkSession spark = SparkSession.active();
    this.rows = rows;
    options = FramesOptions.of(settings);
    storage = FramesOptions.storage(settings);
    context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    probe = Probe.inTasks(context, storage, options.imageRate());
    log = storage.qualify(checkpoint);
    root = storage.qualify(options.paths().get(0));
    if (options.paths().size() > 1 || storage.stat(root).filter(Entry::folder).isEmpty()) {
      throw new InputException(
          String.join(", ", options.paths()) + " is not a folder; a stream watches one folder");
    }
    maxFrames = settings.getLong("maxFramesPerTrigger", DEFAULT_FRAMES);
    double settle = settings.getDouble("settleSeconds", DEFAULT_SETTLE_SECONDS);
    if (maxFrames < 1) {
      throw new IllegalArgumentException(
          "maxFramesPerTrigger is " + maxFrames + "; it must be at least 1");
    } else if (!(settle >= 0 && settle <= 86_400)) {
      throw new IllegalArgumentException(
          "settleSeconds is " + settle + "; it must be from 0 to 86400");
    }
    settleMillis = (long) (1000 * settle);
  }

  @Override
  public Offset initialOffset() {
    return new Numbered(0);
  }

  @Override
  public Offset deserializeOffset(String json) {
    return new Numbered(Long.parseLong(json));
  }

  @Override
  public ReadLimit getDefaultReadLimit() {
    return ReadLimit.maxRows(maxFrames);
  }

  @Override
  public void prepareForTriggerAvailableNow() {
    availableNow = true;
  }

  @Override
  public Offset latestOffset() {
    throw new UnsupportedOperationException("Spark gives this source a start and a limit");
  }

  /** A plan that was logged but that Spark never recorded is planned again and replaced. */
  @Override
  public Offset latestOffset(Offset start, ReadLimit limit) {
    if (watcher == null || position != number(start)) {
      position = number(start);
      latest = read(position);
      stop();
      watcher = new Watcher(storage, root, settleMillis, probe, latest);
      if (availableNow) {
        watcher.stopAtWhatIsThere();
      }
    }
    boolean all = limit instanceof ReadAllAvailable;
    Optional<MicroBatchPlan> next =
        watcher.next(
            new CameraFeed.Allowance(
                all ? Long.MAX_VALUE : maxFrames,
                all ? Long.MAX_VALUE : CAMERA_BYTES,
                !rows.isForJob()));
    if (next.isPresent()) {
      latest = next.get();
      storage.write(file(++position), StateFormat.encode(latest.save()));
    }
    return new Numbered(position);
  }

  @Override
  public InputPartition[] planInputPartitions(Offset start, Offset end) {
    // A few tasks of about equal size: each costs more to launch than a short piece does to read.
    int parallelism = context.defaultParallelism();
    List<ReadUnitReader.Load> loads = new ArrayList<>();
    for (long number = number(start) + 1; number <= number(end); number++) {
      MicroBatchPlan plan = watcher != null && number == position ? latest : read(number);
      for (ReadUnit piece : plan.pieces()) {
        if (loads.size() < parallelism) {
          loads.add(new ReadUnitReader.Load(new ArrayList<>(), new HashMap<>(), plan.arrival()));
        }
        loads.sort(Comparator.comparingLong(ReadUnitReader.Load::size));
        add(piece, loads.get(0));
      }
    }
    return loads.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new ReadUnitReader.Factory(storage, root, options, rows);
  }

  /** Spark will not ask for this plan's frames again, but may go on from its cursors. */
  @Override
  public void commit(Offset end) {
    for (long old = number(end) - 1; old > 0 && storage.stat(file(old)).isPresent(); old--) {
      storage.delete(file(old));
    }
  }

  @Override
  public Map<String, String> metrics(Optional<Offset> consumed) {
    List<Entry> waiting = watcher == null ? List.of() : watcher.waiting();
    return Map.of(
        "waitingFiles", Integer.toString(waiting.size()),
        "lateFiles", Long.toString(latest.notes(ReadUnit.Note.LATE)),
        "duplicateFiles", Long.toString(latest.notes(ReadUnit.Note.DUPLICATE)),
        "damagedVideos", Long.toString(latest.notes(ReadUnit.Note.INVALID)));
  }

  @Override
  public void stop() {
    if (watcher != null) {
      watcher.close();
    }
  }

  @Override
  public String toString() {
    return "frames " + root;
  }

  private void add(ReadUnit piece, ReadUnitReader.Load load) {
    if (piece instanceof ReadUnit.Video video) {
      try {
        VideoIndex index = probe.index(Storage.child(root, video.file()));
        load.indexes().put(video, index.slice(video.from(), video.to()));
      } catch (InputException e) {
        String problem = String.valueOf(e.getMessage());
        add(new ReadUnit.Note(video.stream(), video.file(), ReadUnit.Note.INVALID, problem), load);
        return;
      }
    } else if (piece instanceof ReadUnit.Note note) {
      LOG.warn("Skipped: {}", note.problem());
    }
    load.pieces().add(piece);
  }

  private MicroBatchPlan read(long number) {
    return number == 0
        ? MicroBatchPlan.NONE
        : MicroBatchPlan.restore(StateFormat.decode(storage.read(file(number)), file(number)));
  }

  private String file(long number) {
    return Storage.child(log, Long.toString(number));
  }

  private static long number(Offset offset) {
    return Long.parseLong(offset.json());
  }
}
