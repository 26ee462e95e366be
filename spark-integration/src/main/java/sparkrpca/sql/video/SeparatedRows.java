package sparkrpca.sql.video;

import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.archive.Feed;
import sparkrpca.archive.Stretch;
import sparkrpca.archive.StretchRun;
import sparkrpca.codec.Image;
import sparkrpca.frames.ImageStruct;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.query.FrameCursor;
import sparkrpca.frames.query.Selection;
import sparkrpca.frames.query.Spans;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.ml.support.FrameProcessor;
import sparkrpca.streaming.CameraModel;
import sparkrpca.tasks.JavaSerialized;
import sparkrpca.vision.Separation;

/**
 * The table of frames, with a task for each of the command's stretches that holds a wanted frame. A
 * task does only what its columns need: it separates, or only decodes, or neither.
 */
record SeparatedRows(StretchRun run, Image.Layout layout, List<String> columns)
    implements Serializable {
  private static final Logger LOG = LoggerFactory.getLogger(SeparatedRows.class);

  static final StructType SCHEMA =
      new StructType()
          .add("stream", DataTypes.StringType, false)
          .add("frame", DataTypes.LongType, false)
          .add("time", DataTypes.DoubleType)
          .add("foreground_share", DataTypes.DoubleType, false)
          .add("blobs", CameraModel.BLOBS, false)
          .add("rank", DataTypes.IntegerType, false)
          .add("scene_change", DataTypes.BooleanType, false)
          .add("clock", DataTypes.TimestampNTZType)
          .add("source", DataTypes.StringType, false)
          .add("image", ImageStruct.TYPE)
          .add("background", ImageStruct.TYPE, false)
          .add("mask", ImageStruct.TYPE, false);

  /** The columns that need no separator. */
  private static final Set<String> PLAIN =
      Set.of("stream", "frame", "time", "clock", "source", "image");

  private record Task(Stretch stretch, Spans wanted) implements Serializable {}

  /** A row with the separator's cells filled in. */
  private record Found(Feed.Label label, List<@Nullable Object> cells) {}

  static JavaRDD<Row> scan(
      JavaSparkContext spark, Archive archive, Selection selection, List<String> columns) {
    StretchRun run = archive.run();
    List<JavaSerialized<Task>> tasks = new ArrayList<>();
    for (Recording recording : archive.open(spark).recordings()) {
      Spans wanted = selection.in(recording);
      Stretch.plan(recording, run.settings(), run.causal()).stream()
          .map(stretch -> new Task(stretch, wanted.and(Spans.of(stretch.from(), stretch.to()))))
          .filter(task -> !task.wanted.isEmpty())
          .forEach(task -> tasks.add(new JavaSerialized<>(task)));
    }
    SeparatedRows rows = new SeparatedRows(run, archive.reading().layout(), columns);
    return spark
        .parallelize(tasks, Math.max(1, tasks.size()))
        .flatMap(task -> rows.of(task.open()));
  }

  /** A wall-clock time as the commands write it, less the offset. */
  static @Nullable LocalDateTime onTheWall(Timeline timeline, @Nullable Instant clock) {
    return clock == null ? null : LocalDateTime.ofInstant(clock, timeline.zone());
  }

  private Iterator<Row> of(Task task) {
    Supplier<@Nullable Row> rows = PLAIN.containsAll(columns) ? read(task) : separated(task);
    return Stream.<@Nullable Row>generate(rows)
        .takeWhile(Objects::nonNull)
        .map(Objects::requireNonNull)
        .iterator();
  }

  private Supplier<@Nullable Row> read(Task task) {
    Recording clip = task.stretch.clip();
    FrameCursor cursor =
        new FrameCursor(
            columns.contains("image") || run.strict()
                ? clip.reader(run.storage(), layout)
                : clip.outline(
                    run.storage(), columns.contains("time") || columns.contains("clock")),
            task.wanted,
            run.strict());
    atTheEnd(cursor::close);
    return () -> {
      DecodedFrame frame = cursor.next();
      return frame == null
          ? null
          : row(clip, frame.number(), frame.time(), frame.image(), List.of());
    };
  }

  /** The separator reads far ahead, so pictures are decoded again rather than held. */
  private Supplier<@Nullable Row> separated(Task task) {
    Recording clip = task.stretch.clip();
    Handover<Found> results = Handover.from(to -> separate(task, to));
    atTheEnd(results::close);
    FrameReader pictures = clip.reader(run.storage(), layout);
    atTheEnd(pictures::close);
    return () -> {
      Found found = results.take();
      if (found == null) {
        return null;
      }
      long number = found.label.number();
      DecodedFrame frame = columns.contains("image") ? pictures.read(number) : null;
      return row(
          clip, number, found.label.time(), frame == null ? null : frame.image(), found.cells);
    };
  }

  /** A mask depends on the frames before it, so the stretch is run from its start. */
  private void separate(Task task, Handover<Found> to) {
    run.run(
        task.stretch,
        null,
        new StretchRun.Sink() {
          @Override
          public void read(DecodedFrame frame) {
            to.goOn();
            if (frame.image() == null) {
              LOG.warn("Skipped: {}", frame.problem());
            }
          }

          @Override
          public void add(Feed.Label label, Separation found) {
            if (label.readable() && task.wanted.contains(label.number())) {
              List<@Nullable Object> cells = new ArrayList<>();
              columns.forEach(column -> cells.add(cell(column, found)));
              to.put(new Found(label, cells));
            }
            if (task.wanted.next(label.number() + 1) == Spans.END) {
              to.close();
            }
            to.goOn();
          }
        });
  }

  private @Nullable Object cell(String column, Separation found) {
    return switch (column) {
      case "foreground_share" -> found.foregroundShare();
      case "blobs" -> CameraModel.toCell(found.blobs());
      case "rank" -> found.rank();
      case "scene_change" -> found.sceneChange();
      case "background" -> ImageStruct.toRow("", Image.planesOf(found.background()).in(layout));
      case "mask" -> FrameProcessor.mask(found);
      default -> null;
    };
  }

  private Row row(
      Recording clip,
      long number,
      @Nullable Double time,
      @Nullable Image image,
      List<@Nullable Object> found) {
    RecordedStream stream = clip.streamAt(number);
    Timeline.Place place = clip.timeline().place(number, time);
    @Nullable Object[] cells = new Object[columns.size()];
    for (int i = 0; i < cells.length; i++) {
      cells[i] =
          switch (columns.get(i)) {
            case "stream" -> stream.name();
            case "frame" -> stream.frame(number);
            case "time" -> stream.time(time);
            case "clock" -> onTheWall(clip.timeline(), place.clock());
            case "source" -> place.file();
            case "image" -> image == null ? null : ImageStruct.toRow(place.file(), image);
            default -> found.get(i);
          };
    }
    return RowFactory.create(cells);
  }

  private static void atTheEnd(Runnable action) {
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> action.run());
  }
}
