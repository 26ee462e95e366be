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
import sparkrpca.codec.ImageDecoder;
import sparkrpca.codec.VideoIndex;
import sparkrpca.storage.Storage;

/** Reads one task's pieces of a micro-batch, a frame at a time. */
final class PieceReader implements PartitionReader<InternalRow> {
  private static final Logger LOG = LoggerFactory.getLogger(PieceReader.class);

  /**
   * A task's pieces, with the indexes of those that are video, and their {@link Intake#arrival}.
   */
  record Load(List<Piece> pieces, Map<Piece, VideoIndex> indexes, long arrival)
      implements InputPartition {
    long size() {
      return pieces.stream().mapToLong(Piece::size).sum();
    }
  }

  record Factory(Storage storage, String root, FramesOptions options, FrameRows rows)
      implements PartitionReaderFactory {
    @Override
    public PartitionReader<InternalRow> createReader(InputPartition load) {
      return new PieceReader(this, (Load) load);
    }
  }

  private final Factory source;
  private final Load load;
  private final Iterator<Piece> pieces;
  private @Nullable Piece piece;
  private int position;
  private @Nullable FrameReader video;
  private @Nullable ImageDecoder decoder;
  private @Nullable InternalRow row;
  private long skipped;

  private PieceReader(Factory source, Load load) {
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
      if (piece instanceof Piece.Images images) {
        row = readImage(images, position++);
      } else if (piece instanceof Piece.Video frames) {
        row = readVideo(frames, position++);
      } else if (piece instanceof Piece.Note note) {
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

  private @Nullable InternalRow readImage(Piece.Images images, int index) {
    String path = path(images.files().get(index));
    String name = images.names().get(index);
    long number = images.first() + index;
    Double time = Slot.timeOf(number, source.options().imageRate());
    try {
      byte[] file = source.storage().read(path);
      Slot slot = new Slot(number, time, path, name, decode(file, path), "");
      return source.rows().isForJob()
          ? JobFrames.frame(images.stream(), slot, file, load.arrival())
          : source.rows().of(images.stream(), slot);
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

  private @Nullable InternalRow readVideo(Piece.Video frames, int index) {
    if (video == null) {
      VideoIndex sliced = Objects.requireNonNull(load.indexes().get(frames));
      video =
          new VideoClip(frames.stream(), sliced)
              .reader(source.storage(), source.options().layout());
    }
    Slot read = video.read(frames.from() + index);
    if (read == null) {
      // A video without timestamps has only an estimate of its length.
      return null;
    } else if (read.image() == null) {
      return skip(frames.stream(), read.source(), read.problem());
    }
    long number = frames.first() + read.number();
    Double time = read.time() == null ? null : frames.start() + read.time();
    Slot slot = new Slot(number, time, read.source(), Slot.nameOf(number), read.image(), "");
    return source.rows().isForJob()
        ? JobFrames.frame(frames.stream(), slot, null, load.arrival())
        : source.rows().of(frames.stream(), slot);
  }

  private @Nullable InternalRow skip(String stream, String path, String problem) {
    LOG.warn("Skipped: {}", problem);
    skipped++;
    return reject(stream, path, Piece.Note.INVALID, problem);
  }

  private @Nullable InternalRow reject(String stream, String path, String fault, String problem) {
    if (source.options().strict() && fault.equals(Piece.Note.INVALID)) {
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
