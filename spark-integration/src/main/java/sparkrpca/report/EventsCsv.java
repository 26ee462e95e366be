package sparkrpca.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import sparkrpca.Internal;
import sparkrpca.storage.Csv;

/** The events file: a line for each stretch of activity and each scene change. */
@Internal
public final class EventsCsv {
  public static final String NAME = "events.csv";

  private static final List<String> HEADER =
      List.of(
          "stream",
          "kind",
          "first_frame",
          "last_frame",
          "start_time",
          "end_time",
          "x",
          "y",
          "width",
          "height");

  private EventsCsv() {}

  public static void write(Collection<StreamDigest> digests, OutputStream out) throws IOException {
    out.write(Csv.line(HEADER).getBytes(UTF_8));
    for (StreamDigest digest : digests) {
      for (Event event : digest.events()) {
        List<Object> cells =
            new ArrayList<>(
                List.of(
                    digest.stream(),
                    event.kind(),
                    event.first().frame(),
                    event.last().frame(),
                    toMillisecond(event.first().time()),
                    toMillisecond(event.last().time())));
        long[] box = event.box();
        cells.addAll(
            box.length == 0
                ? List.of("", "", "", "")
                : List.of(box[0], box[1], box[2] - box[0], box[3] - box[1]));
        out.write(Csv.line(cells).getBytes(UTF_8));
      }
    }
  }

  private static double toMillisecond(double seconds) {
    return Math.rint(1000 * seconds) / 1000;
  }
}
