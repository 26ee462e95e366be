package sparkrpca.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.archive.Stamps;
import sparkrpca.events.Event;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Stamp;
import sparkrpca.storage.Csv;

/** The events file: a header, and then each stream's lines. */
@Internal
public final class EventsCsv {
  public static final String NAME = "events.csv";

  private static final List<String> EVENT_COLUMNS =
      List.of("stream", "kind", "first_frame", "last_frame", "start_time", "end_time");
  private static final List<String> BOX_COLUMNS = List.of("x", "y", "width", "height");

  /** Lines that release 1.0 wrote end before these. */
  private static final List<String> TRACKED_COLUMNS =
      List.of("event", "start", "end", "file", "file_time", "objects", "clip");

  private EventsCsv() {}

  public static byte[] header() {
    List<String> names = new ArrayList<>(EVENT_COLUMNS);
    names.addAll(BOX_COLUMNS);
    names.addAll(TRACKED_COLUMNS);
    return Csv.line(names).getBytes(UTF_8);
  }

  public static byte[] lines(ReportedStream stream) {
    StringBuilder lines = new StringBuilder();
    stream.events().get().forEach(event -> lines.append(Csv.line(cells(stream, event))));
    return lines.toString().getBytes(UTF_8);
  }

  /** Writes a stream's lines one at a time. */
  public static void write(ReportedStream stream, OutputStream file) throws IOException {
    for (Iterator<Event> events = stream.events().get().iterator(); events.hasNext(); ) {
      file.write(Csv.line(cells(stream, events.next())).getBytes(UTF_8));
    }
  }

  /** Lines that release 1.0 wrote, with an empty cell for each column that they lack. */
  public static byte[] widened(byte[] lines) {
    ByteArrayOutputStream wide = new ByteArrayOutputStream();
    boolean quoted = false;
    for (byte next : lines) {
      quoted ^= next == '"';
      if (next == '\n' && !quoted) {
        wide.writeBytes(",".repeat(TRACKED_COLUMNS.size()).getBytes(UTF_8));
      }
      wide.write(next);
    }
    return wide.toByteArray();
  }

  private static List<Object> cells(ReportedStream stream, Event event) {
    Stamp first = event.first();
    Stamp last = event.last();
    Box box = event.box();
    List<Object> cells =
        new ArrayList<>(
            List.of(
                stream.name(),
                event.kind().label(),
                first.frame(),
                last.frame(),
                Stamps.toMillisecond(first.time()),
                Stamps.toMillisecond(last.time())));
    cells.addAll(
        box.isEmpty()
            ? Collections.nCopies(BOX_COLUMNS.size(), "")
            : List.of(box.x(), box.y(), box.width(), box.height()));
    cells.addAll(
        List.of(
            event.number() == 0 ? "" : event.number(),
            stream.iso(first),
            stream.iso(last),
            first.file(),
            Stamps.toMillisecond(first.fileTime()),
            event.objects() == 0 ? "" : event.objects(),
            stream.clip(event)));
    return cells;
  }
}
