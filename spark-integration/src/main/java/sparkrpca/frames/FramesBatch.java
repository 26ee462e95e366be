package sparkrpca.frames;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.util.CaseInsensitiveStringMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.Clips;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;

/** A batch read: each stream in runs of consecutive frames, a run to a task. */
final class FramesBatch implements Batch {
  private static final Logger LOG = LoggerFactory.getLogger(FramesBatch.class);

  /** Long enough that seeking to the keyframe before a run is a small part of its cost. */
  private static final int RUN_FRAMES = 1000;

  private record Run(Clip clip, long from, long to) implements InputPartition {}

  private final FramesOptions options;
  private final FrameRows rows;
  private final Storage storage;
  private InputPartition @Nullable [] planned;

  FramesBatch(CaseInsensitiveStringMap settings, FrameRows rows) {
    this.rows = rows;
    options = FramesOptions.of(settings);
    storage = FramesOptions.storage(settings);
  }

  /** Spark asks again for each copy of its plan, and planning reads every video through. */
  @Override
  public synchronized InputPartition[] planInputPartitions() {
    if (planned == null) {
      planned = plan();
    }
    return planned.clone();
  }

  private InputPartition[] plan() {
    Inputs.Listing listing = Inputs.list(storage, options.paths(), Set.of());
    listing.passedOver().stream()
        .findFirst()
        .ifPresent(
            file ->
                LOG.warn(
                    "Passed over {} files that are no footage, such as {}",
                    listing.passedOver().size(),
                    file));
    Clips clips =
        Clips.open(
            () -> JavaSparkContext.fromSparkContext(SparkSession.active().sparkContext()),
            storage,
            listing.inputs(),
            options.imageRate(),
            options.strict());
    clips.skipped().forEach(skipped -> LOG.warn("Skipped: {}", skipped.reason()));
    List<Run> runs = new ArrayList<>();
    for (Clip clip : clips.readable()) {
      if (!clip.seekable()) {
        runs.add(new Run(clip, 0, Long.MAX_VALUE));
      }
      for (long from = 0; clip.seekable() && from < clip.frames(); from += RUN_FRAMES) {
        runs.add(new Run(clip.slice(from, from + RUN_FRAMES), from, from + RUN_FRAMES));
      }
    }
    return runs.toArray(InputPartition[]::new);
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return new Factory(options, rows, storage);
  }

  private record Factory(FramesOptions options, FrameRows rows, Storage storage)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition partition) {
      Run run = (Run) partition;
      FrameReader frames = run.clip().reader(storage, options.layout());
      return new PartitionReader<>() {
        private long number = run.from();
        private long skipped;
        private boolean closed;
        private @Nullable DecodedFrame slot;

        @Override
        public boolean next() {
          while (number < run.to() && (slot = frames.read(number++)) != null) {
            if (slot.image() != null) {
              return true;
            } else if (options.strict()) {
              throw new Skipped(slot.source(), slot.problem()).refusal();
            }
            LOG.warn("Skipped: {}", slot.problem());
            skipped++;
          }
          return false;
        }

        @Override
        public InternalRow get() {
          return rows.of(run.clip().stream(), Objects.requireNonNull(slot));
        }

        @Override
        public CustomTaskMetric[] currentMetricsValues() {
          return new CustomTaskMetric[] {new SkippedFramesMetric.Count(skipped)};
        }

        @Override
        public void close() {
          // Closeable allows a second call, which must not free native memory again.
          if (!closed) {
            closed = true;
            frames.close();
          }
        }
      };
    }
  }
}
