package sparkrpca.jobs;

import java.util.List;
import sparkrpca.Internal;
import sparkrpca.report.digest.FrameRecord;
import sparkrpca.vision.Blob;

/** The frames table: what was found in each frame. */
@Internal
public final class FramesParquet {
  static final String FOLDER = "frames";

  /** What to declare to the output folder. */
  public static final String PARTS = FOLDER + "/*.parquet";

  private static final ParquetFile<FrameRecord> FILE =
      new ParquetFile<>(
          """
          message frames {
            required binary stream (STRING);
            required int64 frame;
            optional double time;
            required double foreground_share;
            required group blobs (LIST) {
              repeated group list {
                required group element {
                  required int32 x;
                  required int32 y;
                  required int32 width;
                  required int32 height;
                  required int32 area;
                }
              }
            }
            required int32 rank;
            required boolean scene_change;
          }
          """,
          FramesParquet::put);

  private FramesParquet() {}

  /** How the path of a part starts, within the output folder. */
  public static final String STEM = FOLDER + "/part-";

  /** Writes {@code frames/part-<name>.parquet}. */
  public static void write(OutputFolder out, String name, List<FrameRecord> records) {
    FILE.write(out, STEM + name + ".parquet", records);
  }

  private static void put(FrameRecord record, ParquetFile.Fields row) {
    row.put("stream", record.stream())
        .put("frame", record.frame())
        .put("time", record.time() == null ? Double.NaN : record.time())
        .put("foreground_share", record.foregroundShare())
        .putList("blobs", record.blobs(), FramesParquet::putBlob)
        .put("rank", record.rank())
        .put("scene_change", record.sceneChange());
  }

  private static void putBlob(Blob blob, ParquetFile.Fields element) {
    element
        .put("x", blob.x())
        .put("y", blob.y())
        .put("width", blob.width())
        .put("height", blob.height())
        .put("area", blob.area());
  }
}
