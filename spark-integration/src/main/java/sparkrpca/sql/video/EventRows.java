package sparkrpca.sql.video;

import java.io.Serializable;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Observations;
import sparkrpca.archive.RecordingEvents;
import sparkrpca.archive.Stamps;
import sparkrpca.events.Event;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.events.tracks.TrackPoint;
import sparkrpca.frames.query.Remembered;
import sparkrpca.frames.query.Selection;
import sparkrpca.frames.recordings.Footage;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.frames.recordings.Timeline;
import sparkrpca.state.StateFormat;
import sparkrpca.tasks.JavaSerialized;

/** The tables of tracks and events, from one task's part of a {@link BlobShuffle}. */
final class EventRows implements RecordingEvents.Sink {
  static final StructType TRACKS =
      withBox(
          new StructType()
              .add("stream", DataTypes.StringType, false)
              .add("event", DataTypes.LongType, false)
              .add("track", DataTypes.LongType, false)
              .add("frame", DataTypes.LongType, false)
              .add("time", DataTypes.DoubleType));

  static final StructType EVENTS =
      withBox(
              new StructType()
                  .add("stream", DataTypes.StringType, false)
                  .add("kind", DataTypes.StringType, false)
                  .add("first_frame", DataTypes.LongType, false)
                  .add("last_frame", DataTypes.LongType, false)
                  .add("start_time", DataTypes.DoubleType)
                  .add("end_time", DataTypes.DoubleType))
          .add("event", DataTypes.LongType, false)
          .add("start", DataTypes.TimestampNTZType)
          .add("end", DataTypes.TimestampNTZType)
          .add("file", DataTypes.StringType, false)
          .add("file_time", DataTypes.DoubleType)
          .add("objects", DataTypes.IntegerType)
          .add("peak_frame", DataTypes.LongType, false);

  /** Spark keeps a shuffle's output while its RDD lives, so further queries separate nothing. */
  private static final Remembered<Shuffled> SHUFFLES = new Remembered<>();

  /** It holds the footage, so that no other takes on its identity. */
  private record Shuffled(Footage footage, JavaPairRDD<Long, JavaSerialized<Serializable>> blobs) {}

  private final boolean tracks;
  private final int[] columns;
  private final int holdFrames;
  private List<Row> rows = new ArrayList<>();
  private @Nullable Timeline timeline;
  private @Nullable RecordingEvents finder;

  private EventRows(boolean tracks, int[] columns, int holdFrames) {
    this.tracks = tracks;
    this.columns = columns;
    this.holdFrames = holdFrames;
  }

  /** A filter can rule out only whole recordings, since a track depends on all before it. */
  static JavaRDD<Row> scan(
      JavaSparkContext spark,
      Archive archive,
      Selection selection,
      boolean tracks,
      List<String> names) {
    Footage footage = archive.open(spark);
    List<Recording> recordings =
        footage.recordings().stream()
            .filter(one -> one.streams().stream().anyMatch(it -> selection.mayHold(it.name())))
            .toList();
    List<?> key =
        List.of(
            spark.sc().applicationId(),
            archive.given(),
            System.identityHashCode(footage),
            recordings.stream().map(Recording::position).toList());
    int[] columns = names.stream().mapToInt((tracks ? TRACKS : EVENTS)::fieldIndex).toArray();
    int holdFrames = archive.run().settings().holdFrames();
    return SHUFFLES
        .get(key, () -> new Shuffled(footage, BlobShuffle.of(spark, recordings, archive.run())))
        .blobs
        .values()
        .mapPartitions(pieces -> new EventRows(tracks, columns, holdFrames).of(pieces));
  }

  private Iterator<Row> of(Iterator<JavaSerialized<Serializable>> pieces) {
    Iterable<JavaSerialized<Serializable>> once = () -> pieces;
    return StreamSupport.stream(once.spliterator(), false)
        .flatMap(piece -> take(piece.open()).stream())
        .iterator();
  }

  private List<Row> take(Serializable piece) {
    rows = new ArrayList<>();
    if (piece instanceof BlobShuffle.Head head) {
      timeline = head.timeline();
      finder = new RecordingEvents(head.streams(), holdFrames, this);
    } else if (piece instanceof byte[] packed) {
      Observations.unpack(
          StateFormat.decode(packed, "a stretch's blobs"),
          Objects.requireNonNull(timeline),
          Objects.requireNonNull(finder)::next);
    } else {
      Objects.requireNonNull(finder).finish();
    }
    return rows;
  }

  @Override
  public void sighting(RecordedStream stream, Sighting sighting) {
    TrackPoint point = sighting.point();
    Box box = point.box();
    if (tracks) {
      add(
          stream.name(),
          sighting.event(),
          point.track(),
          point.frame(),
          orNull(point.time()),
          box.x(),
          box.y(),
          box.width(),
          box.height());
    }
  }

  @Override
  public void event(RecordedStream stream, Event event) {
    Stamp first = event.first();
    Stamp last = event.last();
    Box box = event.box();
    if (!tracks) {
      add(
          stream.name(),
          event.kind().label(),
          first.frame(),
          last.frame(),
          toMillisecond(first.time()),
          toMillisecond(last.time()),
          box.isEmpty() ? null : box.x(),
          box.isEmpty() ? null : box.y(),
          box.isEmpty() ? null : box.width(),
          box.isEmpty() ? null : box.height(),
          event.number(),
          clock(first),
          clock(last),
          first.file(),
          toMillisecond(first.fileTime()),
          event.objects() == 0 ? null : event.objects(),
          Math.max(first.frame(), Math.min(last.frame(), event.peak())));
    }
  }

  private void add(@Nullable Object... cells) {
    rows.add(RowFactory.create(Arrays.stream(columns).mapToObj(i -> cells[i]).toArray()));
  }

  private @Nullable LocalDateTime clock(Stamp at) {
    return SeparatedRows.onTheWall(Objects.requireNonNull(timeline), Stamps.clock(at));
  }

  private static @Nullable Double toMillisecond(double seconds) {
    return orNull(Stamps.toMillisecond(seconds));
  }

  private static @Nullable Double orNull(double seconds) {
    return Double.isNaN(seconds) ? null : seconds;
  }

  private static StructType withBox(StructType fields) {
    return fields
        .add("x", DataTypes.IntegerType)
        .add("y", DataTypes.IntegerType)
        .add("width", DataTypes.IntegerType)
        .add("height", DataTypes.IntegerType);
  }
}
