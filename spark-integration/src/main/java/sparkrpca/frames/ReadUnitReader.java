package sparkrpca.frames;

import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.connector.metric.CustomTaskMetric;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageDecoder;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.clips.VideoClip;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.frames.watch.ReadUnit;
import sparkrpca.storage.Storage;

/** Reads one task's pieces of a micro-batch, a frame at a time. */
final class ReadUnitReader implements PartitionReader<InternalRow> {
  private static final Logger LOG = LoggerFactory.getLogger(ReadUnitReader.class);

  /**
   * A task's pieces, with the indexes of those that are video, and their {@link
   * sparkrpca.frames.watch.MicroBatchPlan#arrival}.
   */
  record Load(List<ReadUnit> pieces, Map<ReadUnit, VideoIndex> indexes, long arrival)
      implements InputPartition {
    long size() {
      return pieces.stream().mapToLong(ReadUnit::size).sum();
    }
  }

  record Factory(Storage storage, String root, FramesOptions options, FrameRows rows)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition load) {
      return new ReadUnitReader(this, (Load) load);
    }
  }

  private final Factory source;
  private final Load load;
  private final Iterator<ReadUnit> pieces;
  private @Nullable ReadUnit piece;
  private int position;
  private @Nullable FrameReader video;
  private @Nullable ImageDecoder decoder;
  private @Nullable InternalRow row;
  private long skipped;

  private ReadUnitReader(Factory source, Load load) {
    this.source = source;
    this.load = load;
    pieces = load.pieces().iterator();
  }

  @Override
  public boolean next() {
    row = null;
    while (row == null) {
      if (piece == null || position == piece.size()) {
        close();
        if (!pieces.hasNext()) {
          return false;
        }
        piece = pieces.next();
        position = 0;
      }
      if (piece instanceof ReadUnit.Images images) {
        row = readImage(images, position++);
      } else if (piece instanceof ReadUnit.Video frames) {
        row = readVideo(frames, position++);
      } else if (piece instanceof ReadUnit.Note note) {
        position++;
        row = reject(note.stream(), path(note.file()), note.fault(), note.problem());
      }
    }
    return true;
  }

  @Override
  public InternalRow get() {
    return Objects.requireNonNull(row);
  }

  @Override
  public CustomTaskMetric[] currentMetricsValues() {
    return new CustomTaskMetric[] {new SkippedFramesMetric.Count(skipped)};
  }

  @Override
  public void close() {
    if (video != null) {
      video.close();
      video = null;
    }
    if (decoder != null) {
      decoder.close();
      decoder = null;
    }
  }

  private @Nullable InternalRow readImage(ReadUnit.Images images, int index) {
    String path = path(images.files().get(index));
    String name = images.names().get(index);
    long number = images.first() + index;
    Double time = DecodedFrame.timeOf(number, source.options().imageRate());
    try {
      byte[] file = source.storage().read(path);
      DecodedFrame frame = new DecodedFrame(number, time, path, name, decode(file, path), "");
      return source.rows().isForJob()
          ? JobFrames.frame(images.stream(), frame, null, file, load.arrival())
          : source.rows().of(images.stream(), frame);
    } catch (InputException | UncheckedIOException e) {
      return skip(images.stream(), path, Skipped.because(path, e).reason());
    }
  }

  /** The job moves a file's bytes, a tenth of its pixels, and decodes them after the shuffle. */
  private @Nullable Image decode(byte[] file, String path) {
    if (source.rows().isForJob()) {
      return null;
    } else if (decoder == null) {
      decoder = new ImageDecoder(source.options().layout());
    }
    return decoder.decode(file, path);
  }

  private @Nullable InternalRow readVideo(ReadUnit.Video frames, int index) {
    VideoIndex sliced = Objects.requireNonNull(load.indexes().get(frames));
    if (source.rows().isForJob()) {
      long number = frames.first() + frames.from() + index;
      DecodedFrame frame =
          new DecodedFrame(number, null, sliced.path(), DecodedFrame.nameOf(number), null, "");
      InternalRow reference = VideoReferences.to(frames, sliced, index);
      return JobFrames.frame(frames.stream(), frame, reference, null, load.arrival());
    } else if (video == null) {
      video =
          new VideoClip(frames.stream(), sliced)
              .reader(source.storage(), source.options().layout());
    }
    DecodedFrame frame = VideoReferences.inStream(frames, video, frames.from() + index);
    return frame.image() == null
        ? skip(frames.stream(), frame.source(), frame.problem())
        : source.rows().of(frames.stream(), frame);
  }

  private @Nullable InternalRow skip(String stream, String path, String problem) {
    LOG.warn("Skipped: {}", problem);
    skipped++;
    return reject(stream, path, ReadUnit.Note.INVALID, problem);
  }

  private @Nullable InternalRow reject(String stream, String path, String fault, String problem) {
    if (source.options().strict() && fault.equals(ReadUnit.Note.INVALID)) {
      throw new Skipped(path, problem).refusal();
    }
    return source.rows().isForJob()
        ? JobFrames.fault(stream, path, fault, problem, load.arrival())
        : null;
  }

  private String path(String file) {
    return Storage.child(source.root(), file);
  }
}
