package sparkrpca.report;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import sparkrpca.archive.Stamps;
import sparkrpca.events.Event;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.storage.Storage;

/** The events of all streams as the review page reads them: a short array for each. */
final class EventList {
  /** At 100 to 250 bytes each. */
  private static final int MOST_EVENTS = 150_000;

  /** The largest events' thumbnails travel in the page, so that it can be sent on alone. */
  private static final int MOST_EMBEDDED = 150;

  private static final int EMBEDDED_BYTES = 3_000_000;

  /** The fields of an event's array, in order. */
  private static final List<String> FIELDS =
      List.of(
          "stream",
          "kind",
          "number",
          "firstFrame",
          "lastFrame",
          "time",
          "seconds",
          "clock",
          "objects",
          "share",
          "peak",
          "clip",
          "overlayTime",
          "file",
          "fileTime",
          "box",
          "paths");

  private static final int FILE = FIELDS.indexOf("file");

  /** An event's array, which is far smaller than the event. It still has its file's name. */
  private record Entry(
      double weight, long arrival, int stream, long peak, List<@Nullable Object> row) {}

  private static final Comparator<Entry> LARGEST_FIRST =
      Comparator.comparingDouble((Entry entry) -> -entry.weight).thenComparingLong(Entry::arrival);

  private final List<ReportedStream> streams;
  private final PriorityQueue<Entry> largest = new PriorityQueue<>(LARGEST_FIRST.reversed());
  private long total;

  EventList(List<ReportedStream> streams) {
    this.streams = streams;
    for (int i = 0; i < streams.size(); i++) {
      int stream = i;
      streams.get(i).events().get().forEach(event -> offer(stream, event));
    }
  }

  private void offer(int stream, Event event) {
    largest.add(new Entry(weight(event), total++, stream, event.peak(), row(stream, event)));
    if (largest.size() > MOST_EVENTS) {
      largest.poll();
    }
  }

  /** How much happened; a scene change outranks activity, and that outranks lying still. */
  private static double weight(Event event) {
    return switch (event.kind()) {
      case SCENE_CHANGE -> Double.MAX_VALUE;
      case ACTIVITY -> event.share() * (event.last().frame() - event.first().frame() + 1);
      case STOPPED -> event.share();
    };
  }

  /**
   * The page's data.
   *
   * @param thumbnail gives the JPEG of a stream's frame, or null if it is gone
   */
  Map<String, Object> data(BiFunction<ReportedStream, Long, byte @Nullable []> thumbnail) {
    List<Entry> entries = largest.stream().sorted(LARGEST_FIRST).toList();
    Map<Object, Integer> files = new LinkedHashMap<>();
    entries.forEach(entry -> files.putIfAbsent(entry.row.get(FILE), files.size()));
    List<List<@Nullable Object>> rows =
        new LazyList<>(
            entries.size(),
            i -> {
              List<@Nullable Object> row = new ArrayList<>(entries.get(i).row);
              row.set(FILE, files.get(row.get(FILE)));
              return row;
            });
    Map<String, byte[]> embedded = new HashMap<>();
    int bytes = 0;
    for (Entry entry : entries.subList(0, Math.min(MOST_EMBEDDED, entries.size()))) {
      long peak = entry.peak;
      byte[] jpeg =
          peak == Event.NO_PEAK || bytes > EMBEDDED_BYTES
              ? null
              : thumbnail.apply(streams.get(entry.stream), peak);
      if (jpeg != null) {
        bytes += jpeg.length;
        embedded.put(entry.stream + "/" + peak, jpeg);
      }
    }
    return Map.of(
        "total",
        total,
        "fields",
        FIELDS,
        "kinds",
        Arrays.stream(Event.Kind.values()).map(Event.Kind::label).toList(),
        "rows",
        rows,
        "files",
        files.keySet(),
        "thumbnails",
        embedded);
  }

  /** Seconds since 1970 that read, in UTC, as the clock did in its own zone. */
  static double localSeconds(Instant clock, @Nullable ZoneId zone) {
    int offset = zone == null ? 0 : zone.getRules().getOffset(clock).getTotalSeconds();
    return (clock.toEpochMilli() + 1000L * offset) / 1000.0;
  }

  private List<@Nullable Object> row(int position, Event event) {
    ReportedStream stream = streams.get(position);
    Instant clock = Stamps.clock(event.first());
    double seconds = event.last().time() - event.first().time();
    Box box = event.box();
    Picture picture = event.picture();
    return Arrays.asList(
        position,
        List.of(Event.Kind.values()).indexOf(event.kind()),
        event.number(),
        event.first().frame(),
        event.last().frame(),
        rounded(event.first().time()),
        rounded(Double.isNaN(seconds) ? event.last().clock() - event.first().clock() : seconds),
        clock == null ? null : Math.round(1000 * localSeconds(clock, stream.zone())),
        event.objects(),
        Math.rint(1e6 * event.share()) / 1e6,
        event.peak(),
        stream.clip(event).isEmpty() ? 0 : 1,
        rounded(stream.overlayTimes().applyAsDouble(event.first().time())),
        Storage.name(event.first().file()),
        rounded(event.first().fileTime()),
        event.paths().isEmpty()
            ? new byte[0]
            : place(picture, box.x(), box.y(), box.right(), box.bottom()),
        event.paths().stream().map(path -> centres(picture, path)).toList());
  }

  private static byte[] centres(Picture picture, List<Box> path) {
    double[] points = new double[2 * path.size()];
    for (int i = 0; i < path.size(); i++) {
      points[2 * i] = path.get(i).centreX();
      points[2 * i + 1] = path.get(i).centreY();
    }
    return place(picture, points);
  }

  /** Pairs of x and y, each as a byte from one side of the picture to the other. */
  private static byte[] place(Picture picture, double... points) {
    byte[] bytes = new byte[points.length];
    for (int i = 0; i < points.length; i++) {
      int side = i % 2 == 0 ? picture.width() : picture.height();
      bytes[i] = (byte) Math.min(255, Math.round(255 * points[i] / side));
    }
    return bytes;
  }

  private static @Nullable Double rounded(double seconds) {
    return Page.orNull(Math.rint(100 * seconds) / 100);
  }
}
