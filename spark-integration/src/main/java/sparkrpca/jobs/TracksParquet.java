package sparkrpca.jobs;

import java.util.List;
import sparkrpca.Internal;
import sparkrpca.events.Findings.Sighting;
import sparkrpca.events.tracks.TrackPoint;

/** The tracks table: where each thing of each event was, frame by frame. */
@Internal
public final class TracksParquet {
  static final String FOLDER = "tracks";

  /** What to declare to the output folder. */
  public static final String PARTS = FOLDER + "/*.parquet";

  /** How the path of a part starts, within the output folder. */
  public static final String STEM = FOLDER + "/part-";

  /** A row, in its stream's own frame numbers and times. */
  public record Line(String stream, Sighting sighting) {}

  private static final ParquetFile<Line> FILE =
      new ParquetFile<>(
          """
          message tracks {
            required binary stream (STRING);
            required int64 event;
            required int64 track;
            required int64 frame;
            optional double time;
            required int32 x;
            required int32 y;
            required int32 width;
            required int32 height;
          }
          """,
          TracksParquet::put);

  private TracksParquet() {}

  /** Writes {@code tracks/part-<name>.parquet}. */
  public static void write(OutputFolder out, String name, List<Line> lines) {
    FILE.write(out, STEM + name + ".parquet", lines);
  }

  private static void put(Line line, ParquetFile.Fields row) {
    TrackPoint point = line.sighting.point();
    row.put("stream", line.stream)
        .put("event", line.sighting.event())
        .put("track", point.track())
        .put("frame", point.frame())
        .put("time", point.time())
        .put("x", point.box().x())
        .put("y", point.box().y())
        .put("width", point.box().width())
        .put("height", point.box().height());
  }
}
