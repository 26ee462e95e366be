package sparkrpca.ml.support;

import java.io.Serializable;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.events.Event;
import sparkrpca.events.EventTracker;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Stamp;

/**
 * The columns from which a stage learns when a frame was taken, and those in which it gives tracks
 * and events.
 *
 * @param sequence the name of the column that orders the frames
 * @param time the name of a column of seconds or timestamps, which the input need not have
 * @param named whether the user chose that column
 */
@Internal
public record EventColumns(String sequence, String time, boolean named) implements Serializable {
  public static final DataType TRACKS =
      DataTypes.createArrayType(withBox(new StructType().add("track", DataTypes.LongType)));

  public static final DataType EVENTS =
      DataTypes.createArrayType(
          withBox(
                  new StructType()
                      .add("event", DataTypes.LongType)
                      .add("kind", DataTypes.StringType)
                      .add("firstFrame", DataTypes.LongType)
                      .add("lastFrame", DataTypes.LongType)
                      .add("startTime", DataTypes.DoubleType)
                      .add("endTime", DataTypes.DoubleType))
              .add("objects", DataTypes.IntegerType)
              .add("ended", DataTypes.BooleanType));

  /** Refuses a schema in which this column is missing, or holds neither seconds nor timestamps. */
  public static void requireTimes(StructType schema, String name) {
    Columns.require(
        schema,
        name,
        "seconds or timestamps",
        type ->
            type instanceof NumericType
                || type instanceof TimestampType
                || type instanceof TimestampNTZType);
  }

  /** A row's stamp. Where its sequence is not in whole numbers, its frame is {@code count}. */
  Stamp stamp(Row row, long count) {
    Object order = row.getAs(sequence);
    boolean numbered = order instanceof Long || order instanceof Integer;
    boolean timed = List.of(row.schema().fieldNames()).contains(time);
    return Stamp.of(
        numbered ? ((Number) order).longValue() : count,
        timed ? seconds(row.getAs(time)) : order instanceof Number ? Double.NaN : seconds(order));
  }

  /** The things in the last frame that count. */
  public static Row[] tracks(EventTracker tracker) {
    return tracker.visible().stream()
        .filter(track -> track.counts())
        .map(
            track -> {
              Box box = track.patch().box();
              return RowFactory.create(track.number(), box.x(), box.y(), box.width(), box.height());
            })
        .toArray(Row[]::new);
  }

  public static Row[] events(List<Event> ended, EventTracker tracker) {
    return Stream.concat(
            ended.stream().map(event -> row(event, true)),
            tracker.unfinished().stream().map(event -> row(event, false)))
        .toArray(Row[]::new);
  }

  private static Row row(Event event, boolean ended) {
    Box box = event.box();
    return RowFactory.create(
        event.number(),
        event.kind().label(),
        event.first().frame(),
        event.last().frame(),
        orNull(event.first().time()),
        orNull(event.last().time()),
        box.x(),
        box.y(),
        box.width(),
        box.height(),
        event.objects(),
        ended);
  }

  private static @Nullable Double orNull(double seconds) {
    return Double.isNaN(seconds) ? null : seconds;
  }

  private double seconds(@Nullable Object value) {
    if (value instanceof Timestamp stamp) {
      return stamp.getTime() / 1000.0;
    } else if (value instanceof Instant instant) {
      return instant.toEpochMilli() / 1000.0;
    } else if (value instanceof LocalDateTime clock) {
      return seconds(clock.toInstant(ZoneOffset.UTC));
    }
    // Whole numbers could be in any unit, unless the user says that they are the time.
    boolean fractional = value instanceof Double || value instanceof Float;
    return value instanceof Number number && (fractional || named)
        ? number.doubleValue()
        : Double.NaN;
  }

  private static StructType withBox(StructType fields) {
    return fields
        .add("x", DataTypes.IntegerType)
        .add("y", DataTypes.IntegerType)
        .add("width", DataTypes.IntegerType)
        .add("height", DataTypes.IntegerType);
  }
}
