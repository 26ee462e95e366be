package sparkrpca.jobs.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.Objects;
import java.util.zip.CRC32C;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.image.ImageEncoder;
import sparkrpca.codec.image.MaskPng;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.jobs.CameraFiles;
import sparkrpca.jobs.OutputFolder;
import sparkrpca.jobs.Product;
import sparkrpca.report.DigestRecorder;
import sparkrpca.report.FrameRecord;
import sparkrpca.report.Shot;
import sparkrpca.report.StreamDigest;
import sparkrpca.state.SavedState;
import sparkrpca.state.StateFormat;
import sparkrpca.streaming.CameraModel;
import sparkrpca.streaming.Processor;
import sparkrpca.vision.Separation;
import sparkrpca.vision.Separator;

/**
 * The streaming job's work in a task. It writes a camera's pictures, whose names and bytes follow
 * from the input so that a rerun changes nothing, and hands on its records and their digest.
 *
 * @param timesFromArrival whether a frame's time is its arrival since the camera's first
 */
record CameraProcessor(StreamSettings job, OutputFolder out, boolean timesFromArrival)
    implements Processor {

  /** A live stream renews its background and the report's pictures once in this many frames. */
  private static final int PICTURE_FRAMES = 100;

  /** A micro-batch's digest keeps as few pictures as one of this many streams would. */
  private static final int SHARING = 30;

  /** Leaves room for a suffix in the 255 bytes that file systems allow, at 4 bytes a character. */
  private static final int LONGEST_NAME = 60;

  private static final String UNSAFE = "^\\.|[/\\\\\\p{Cntrl}]";

  private static final StructType ANSWER =
      new StructType()
          .add("frame", DataTypes.LongType)
          .add("time", DataTypes.DoubleType)
          .add("share", DataTypes.DoubleType)
          .add("blobs", CameraModel.BLOBS)
          .add("rank", DataTypes.IntegerType)
          .add("sceneChange", DataTypes.BooleanType)
          .add("changeLag", DataTypes.IntegerType)
          .add("digest", DataTypes.BinaryType);

  /** A camera's files. A key comes from outside, so it may not choose a path or take our names. */
  static CameraFiles files(OutputFolder out, String camera) {
    String safe = camera.replaceAll(UNSAFE, "_");
    // Addresses make good keys, but HDFS and Windows take no colon in a name.
    safe = out.root().startsWith("/") ? safe : safe.replace(':', '_');
    if (safe.equals(camera)
        && !safe.isEmpty()
        && safe.getBytes(UTF_8).length <= 255
        && !CameraFiles.RESERVED.contains(safe.toLowerCase(Locale.ROOT))) {
      return new CameraFiles(out, camera);
    }
    CRC32C hash = new CRC32C();
    hash.update(camera.getBytes(UTF_8));
    int[] start = safe.codePoints().limit(LONGEST_NAME).toArray();
    return new CameraFiles(
        out, "%s_%08x".formatted(new String(start, 0, start.length), hash.getValue()));
  }

  /** The record in a frame's answer. */
  static FrameRecord record(String stream, Row answer) {
    return new FrameRecord(
        stream,
        answer.getLong(0),
        answer.isNullAt(1) ? null : answer.getDouble(1),
        answer.getDouble(2),
        CameraModel.fromCell(answer.getList(3)),
        answer.getInt(4),
        answer.getBoolean(5),
        answer.getInt(6));
  }

  /** The digest in an epilogue. */
  static StreamDigest digest(Row answer) {
    return StreamDigest.restore(StateFormat.decode((byte[]) answer.get(7), "a task's digest"));
  }

  @Override
  public StructType answerSchema() {
    return ANSWER;
  }

  @Override
  public SavedState settings() {
    return job.separator().save();
  }

  @Override
  public Model open(@Nullable String key, @Nullable SavedState saved) {
    return new Turn(Objects.requireNonNull(key), saved);
  }

  /** One camera in one micro-batch. */
  private final class Turn implements Model {
    private final String stream;
    private final CameraFiles files;
    private final CameraModel camera;

    /** The number of the next frame, should it come with none of its own. */
    private long next;

    /** The arrival from which times count, in milliseconds since 1970. */
    private long origin;

    /** The frame from which pictures are due again. */
    private long picturesDue;

    private @Nullable DigestRecorder recorder;
    private @Nullable Separation last;

    Turn(String stream, @Nullable SavedState saved) {
      this.stream = stream;
      files = files(out, stream);
      camera =
          new CameraModel(
              saved == null ? new Separator(job.separator()) : CameraModel.restore(saved));
      if (saved != null) {
        next = saved.getLong("next");
        origin = saved.getLong("origin");
        picturesDue = saved.getLong("picturesDue");
      }
    }

    @Override
    public Row answer(Row row) {
      long arrival = row.<Long>getAs("arrival");
      String ownName = row.getAs("name");
      // An expired camera forgets its count and its start. It must neither write over its earlier
      // masks nor go back in time, so where cameras expire, both are the source's own.
      boolean lasting = job.patience().idleSeconds() == 0;
      long number = ownName == null && lasting ? next : row.<Long>getAs("frame");
      origin = next == 0 && lasting ? arrival : origin;
      next = number + 1;
      Double time = row.getAs("time");
      if (timesFromArrival) {
        time = (arrival - origin) / 1000.0;
      }
      Object image = row.getAs("image");
      Separation found =
          camera.next(image == null ? row.getAs("encoded") : image, row.getAs("source"));
      last = found;
      write(ownName == null ? DecodedFrame.nameOf(number) : ownName, found);

      FrameRecord record = FrameRecord.of(stream, number, time, found);
      if (recorder == null) {
        recorder = new DigestRecorder(new StreamDigest(stream, SHARING, next + PICTURE_FRAMES));
      }
      recorder.add(record, () -> wantsPictures() || found.sceneChange() ? Shot.of(found) : null);
      return RowFactory.create(
          number,
          time,
          record.foregroundShare(),
          CameraModel.toCell(record.blobs()),
          record.rank(),
          record.sceneChange(),
          record.changeLag(),
          null);
    }

    @Override
    public @Nullable Row epilogue() {
      if (recorder == null || last == null) {
        return null;
      }
      if (wantsPictures() || job.once()) {
        files.writeBackground(ImageEncoder.png(last.background()));
      }
      picturesDue = wantsPictures() ? next + PICTURE_FRAMES : picturesDue;
      byte[] digest = StateFormat.encode(recorder.finish().save());
      return RowFactory.create(null, null, null, null, null, null, null, digest);
    }

    @Override
    public SavedState save() {
      return camera.save().put("next", next).put("origin", origin).put("picturesDue", picturesDue);
    }

    @Override
    public void close() {
      camera.close();
    }

    private boolean wantsPictures() {
      return next >= picturesDue;
    }

    private void write(String name, Separation found) {
      if (job.products().contains(Product.MASKS)) {
        files.writeMask(name, MaskPng.encode(found.mask(), found.width(), found.height()));
      }
      if (job.products().contains(Product.BACKGROUNDS)) {
        files.writeBackground(name, ImageEncoder.png(found.background()));
      }
    }
  }
}
