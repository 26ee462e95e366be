package sparkrpca.frames;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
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
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.layouts.PhotoFolders;
import sparkrpca.frames.query.FrameCursor;
import sparkrpca.frames.query.Remembered;
import sparkrpca.frames.query.Selection;
import sparkrpca.frames.query.Spans;
import sparkrpca.storage.Storage;

/** A batch read: the wanted frames of each stream, in runs, a run to a task. */
final class FramesBatch implements Batch {
  private static final Logger LOG = LoggerFactory.getLogger(FramesBatch.class);

  /** Long enough that seeking to the keyframe before a run is a small part of its cost. */
  static final int RUN_FRAMES = 1000;

  /** Frames that are only counted or named cost less than starting a task. */
  private static final int UNREAD_RUN_FRAMES = 100_000;

  private static final Remembered<Clips> OPENED = new Remembered<>();

  private record Run(Clip clip, Spans wanted) implements InputPartition {}

  /** Under a small limit, one task opens no more inputs than it takes. */
  private record FirstRows(List<Input> inputs, int limit) implements InputPartition {}

  private final FramesOptions options;
  private final FrameRows rows;
  private final Selection selection;
  private final int limit;
  private final Storage storage;
  private InputPartition @Nullable [] planned;

  /** The limit is 0 if there is none. */
  FramesBatch(CaseInsensitiveStringMap settings, FrameRows rows, Selection selection, int limit) {
    this.rows = rows;
    this.selection = selection;
    this.limit = limit;
    options = FramesOptions.of(settings);
    storage = FramesOptions.storage(settings);
  }

  /** Spark asks again for each copy of its plan. */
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
    List<Input> inputs =
        listing.inputs().stream().filter(input -> selection.mayHold(input.stream())).toList();
    if (limit > 0 && inputs.size() > 1) {
      return new InputPartition[] {new FirstRows(inputs, limit)};
    }
    Clips clips =
        OPENED.get(
            List.of(Remembered.asTheyAre(storage, inputs), options.imageRate(), options.strict()),
            () ->
                Clips.open(
                    () -> JavaSparkContext.fromSparkContext(SparkSession.active().sparkContext()),
                    storage,
                    inputs.stream().map(PhotoFolders::inOrder).toList(),
                    options.imageRate(),
                    options.strict()));
    clips.skipped().forEach(skipped -> LOG.warn("Skipped: {}", skipped.reason()));
    boolean reads =
        options.strict() || rows.columns().contains("image") || rows.columns().contains("time");
    int length = reads ? RUN_FRAMES : UNREAD_RUN_FRAMES;
    List<Run> runs = new ArrayList<>();
    for (Clip clip : clips.readable()) {
      Spans wanted = selection.in(clip);
      if (!clip.seekable()) {
        runs.add(new Run(clip, wanted));
        continue;
      }
      for (long from = wanted.next(0); from < clip.frames(); from = wanted.next(from + length)) {
        long to = from + length;
        runs.add(new Run(clip.slice(from, to), wanted.and(Spans.of(from, to))));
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
      if (partition instanceof FirstRows first) {
        return new Reader(this, new Opening(this, first.inputs.iterator()), first.limit);
      }
      return new Reader(this, List.of((Run) partition).iterator(), Long.MAX_VALUE);
    }

    /** A strict read decodes every frame, since that is the check that it asks for. */
    FrameCursor open(Run run) {
      return new FrameCursor(
          rows.columns().contains("image") || options.strict()
              ? run.clip.reader(storage, options.layout())
              : run.clip.outline(storage, rows.columns().contains("time")),
          run.wanted,
          options.strict());
    }
  }

  /** Opens each input when it is asked for, and refuses what {@link Clips#open} would. */
  private static final class Opening implements Iterator<Run> {
    private final Factory factory;
    private final Iterator<Input> inputs;
    private final List<Skipped> skipped = new ArrayList<>();
    private @Nullable Clip clip;
    private boolean anyReadable;

    Opening(Factory factory, Iterator<Input> inputs) {
      this.factory = factory;
      this.inputs = inputs;
    }

    @Override
    public boolean hasNext() {
      while (clip == null && inputs.hasNext()) {
        Clips.Opened opened =
            Clips.open(
                factory.storage, PhotoFolders.inOrder(inputs.next()), factory.options.imageRate());
        clip = opened.clip();
        anyReadable |= clip != null;
        Optional.ofNullable(opened.skipped()).ifPresent(this::skip);
      }
      Skipped.check(skipped, anyReadable, factory.options.strict());
      return clip != null;
    }

    private void skip(Skipped file) {
      LOG.warn("Skipped: {}", file.reason());
      skipped.add(file);
    }

    @Override
    public Run next() {
      Run run = new Run(Objects.requireNonNull(clip), Spans.ALL);
      clip = null;
      return run;
    }
  }

  private static final class Reader implements PartitionReader<InternalRow> {
    private final Factory factory;
    private final Iterator<Run> runs;
    private long left;
    private long skipped;
    private String stream = "";
    private @Nullable FrameCursor cursor;
    private @Nullable DecodedFrame frame;

    Reader(Factory factory, Iterator<Run> runs, long limit) {
      this.factory = factory;
      this.runs = runs;
      left = limit;
    }

    @Override
    public boolean next() {
      if (left-- <= 0) {
        return false;
      }
      while (cursor == null || (frame = cursor.next()) == null) {
        close();
        if (!runs.hasNext()) {
          return false;
        }
        Run run = runs.next();
        stream = run.clip.stream();
        cursor = factory.open(run);
      }
      return true;
    }

    @Override
    public InternalRow get() {
      return factory.rows.of(stream, Objects.requireNonNull(frame));
    }

    @Override
    public CustomTaskMetric[] currentMetricsValues() {
      long count = skipped + (cursor == null ? 0 : cursor.skipped());
      return new CustomTaskMetric[] {new SkippedFramesMetric.Count(count)};
    }

    @Override
    public void close() {
      if (cursor != null) {
        skipped += cursor.skipped();
        cursor.close();
        cursor = null;
      }
    }
  }
}
