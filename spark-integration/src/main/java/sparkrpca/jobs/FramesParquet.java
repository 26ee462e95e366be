package sparkrpca.jobs;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import sparkrpca.Internal;
import sparkrpca.report.FrameRecord;
import sparkrpca.vision.Blob;

/**
 * The frames table. Each task writes its part under a name that follows from its input, so a task
 * that runs twice replaces its file, and no commit protocol or folder rename is needed.
 */
@Internal
public final class FramesParquet {
  static final String FOLDER = "frames";

  /** What to declare to the output folder. */
  public static final String PARTS = FOLDER + "/*.parquet";

  private static final MessageType SCHEMA =
      MessageTypeParser.parseMessageType(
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
          """);

  private FramesParquet() {}

  /** Writes {@code frames/part-<name>.parquet}. */
  public static void write(OutputFolder out, String name, List<FrameRecord> records) {
    out.storage()
        .write(out.path(FOLDER + "/part-" + name + ".parquet"), file -> write(records, file));
  }

  private static void write(List<FrameRecord> records, OutputStream out) throws IOException {
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new StreamFile(out))
            .withConf(new PlainParquetConfiguration())
            .withType(SCHEMA)
            .withCompressionCodec(CompressionCodecName.SNAPPY)
            .build()) {
      for (FrameRecord record : records) {
        writer.write(row(record));
      }
    }
  }

  private static Group row(FrameRecord record) {
    Group row =
        new SimpleGroup(SCHEMA)
            .append("stream", record.stream())
            .append("frame", record.frame())
            .append("foreground_share", record.foregroundShare())
            .append("rank", record.rank())
            .append("scene_change", record.sceneChange());
    if (record.time() != null) {
      row.append("time", record.time());
    }
    Group blobs = row.addGroup("blobs");
    for (Blob blob : record.blobs()) {
      blobs
          .addGroup("list")
          .addGroup("element")
          .append("x", blob.x())
          .append("y", blob.y())
          .append("width", blob.width())
          .append("height", blob.height())
          .append("area", blob.area());
    }
    return row;
  }

  /** A stream as Parquet wants it: one that counts its bytes. It leaves the stream open. */
  private static final class StreamFile extends PositionOutputStream implements OutputFile {
    private final OutputStream out;
    private long position;

    StreamFile(OutputStream out) {
      this.out = out;
    }

    @Override
    public PositionOutputStream create(long blockSize) {
      return this;
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return this;
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }

    @Override
    public long getPos() {
      return position;
    }

    @Override
    public void write(int value) throws IOException {
      out.write(value);
      position++;
    }

    @Override
    public void write(byte[] bytes, int offset, int count) throws IOException {
      out.write(bytes, offset, count);
      position += count;
    }
  }
}
