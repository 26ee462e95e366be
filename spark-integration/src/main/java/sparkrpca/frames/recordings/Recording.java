package sparkrpca.frames.recordings;

import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Bisection;
import sparkrpca.codec.Image;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Inputs;
import sparkrpca.storage.Fingerprint;
import sparkrpca.storage.Storage;

/**
 * One camera's files in time order, as one sequence of frames from 0. Its time runs on from file to
 * file, and through the gaps between them. It can always seek, and its frame count is exact.
 *
 * <p>A slice keeps the numbers, and holds only the parts, streams and segments that it needs.
 *
 * @param position among all the job's recordings
 * @param stream the camera's name
 * @param path its one file, or the folder that holds its files
 * @param streams what its frames are written as, in order
 */
@Internal
public record Recording(
    int position,
    String stream,
    String path,
    long frames,
    double seconds,
    int width,
    int height,
    List<Part> parts,
    List<RecordedStream> streams,
    Timeline timeline)
    implements Clip {

  /**
   * The frames that one file, or one folder of images, gives.
   *
   * @param first the recording's number for the first of them
   * @param skipped the file's number for that frame
   * @param start the recording's time at the file's frame 0
   */
  public record Part(Clip clip, long first, long frames, long skipped, double start)
      implements Serializable {

    /** The file's number for a frame of the recording. */
    public long inFile(long frame) {
      return frame - first + skipped;
    }

    private Part slice(long from, long to) {
      long begin = Math.max(from, first);
      long end = Math.max(begin, Math.min(to, first + frames));
      return new Part(clip.slice(inFile(begin), inFile(end)), first, frames, skipped, start);
    }
  }

  /** The stream that a frame is written to. */
  public RecordedStream streamAt(long frame) {
    return streams.get(Bisection.last(streams, one -> one.first() <= frame));
  }

  /** A stream's part of the timeline, in the stream's own numbers and times. */
  public Timeline timeline(RecordedStream of) {
    return timeline.with(
        timeline.slice(of.first(), of.end()).segments().stream()
            .map(segment -> segment.moved(of.frame(0), -of.start()))
            .toList());
  }

  /** With the key frames that were left on an {@link IndexShelf}. */
  public Recording fetched(Storage storage) {
    ShelvedClip.Fetcher fetcher = new ShelvedClip.Fetcher(storage);
    List<Part> whole =
        parts.stream()
            .map(it -> new Part(fetcher.apply(it.clip), it.first, it.frames, it.skipped, it.start))
            .toList();
    return new Recording(
        position, stream, path, frames, seconds, width, height, whole, streams, timeline);
  }

  /**
   * All that this slice's frames, numbers and times follow from. Footage that is added after it
   * changes none of that.
   */
  public Fingerprint fingerprint(Inputs.Listing listing) {
    Fingerprint print = new Fingerprint().add(stream, width, height);
    parts.forEach(part -> print.add(part.first, part.skipped, part.start, part.clip.scale()));
    for (Timeline.Segment it : timeline.segments()) {
      Inputs.Version version = listing.versionOf(it.file());
      print.add(it.file(), version.bytes(), version.mark(), it.firstFrame(), it.frames());
      print.add(Timeline.tidy(it.start()), it.seconds(), it.skipped(), it.clock());
    }
    return print;
  }

  @Override
  public String nameAt(long frame) {
    Part part = partAt(frame);
    RecordedStream owner = streamAt(frame);
    // Names are unique only within a file or folder.
    return owner.frames() == part.frames && owner.skipped() == part.skipped
        ? part.clip.nameAt(part.inFile(frame))
        : DecodedFrame.nameOf(owner.frame(frame));
  }

  @Override
  public long keyFrameAt(long frame) {
    Part part = partAt(frame);
    long back = part.inFile(frame) - part.clip.keyFrameAt(part.inFile(frame));
    return Math.max(part.first, frame - back);
  }

  @Override
  public long keyFrameBefore(double time) {
    Part part = parts.get(Bisection.last(parts, one -> one.start <= time));
    long since = part.clip.keyFrameBefore(time - part.start) - part.skipped;
    return part.first + Math.max(0, Math.min(part.frames - 1, since));
  }

  @Override
  public int[] packetSizes(Storage storage, long from, long to) {
    int[] sizes = new int[Math.toIntExact(Math.max(0, Math.min(to, frames) - from))];
    for (int done = 0; done < sizes.length; ) {
      Part part = partAt(from + done);
      long end = Math.min(to, part.first + part.frames);
      int[] some = part.clip.packetSizes(storage, part.inFile(from + done), part.inFile(end));
      if (some.length == 0) {
        return some;
      }
      System.arraycopy(some, 0, sizes, done, some.length);
      done += some.length;
    }
    return sizes;
  }

  @Override
  public Recording slice(long from, long to) {
    long last = Math.max(from, to - 1);
    List<Part> needed = between(parts, Part::first, from, last);
    return new Recording(
        position,
        stream,
        path,
        frames,
        seconds,
        width,
        height,
        needed.stream().map(part -> part.slice(from, to)).toList(),
        List.copyOf(between(streams, RecordedStream::first, from, last)),
        timeline.slice(from, to));
  }

  @Override
  public FrameReader reader(Storage storage, Image.Layout layout) {
    return acrossParts(clip -> clip.reader(storage, layout));
  }

  @Override
  public FrameReader outline(Storage storage, boolean timed) {
    return acrossParts(clip -> clip.outline(storage, timed));
  }

  private FrameReader acrossParts(Function<Clip, FrameReader> opener) {
    return new FrameReader() {
      private @Nullable Part open;
      private @Nullable FrameReader reader;

      @Override
      public @Nullable DecodedFrame read(long number) {
        Part part = partAt(number);
        if (number >= part.first + part.frames) {
          return null;
        }
        if (reader == null || open == null || open.first != part.first) {
          close();
          reader = opener.apply(part.clip);
          open = part;
        }
        return renumbered(reader.read(part.inFile(number)), part, number);
      }

      @Override
      public void close() {
        if (reader != null) {
          reader.close();
          reader = null;
        }
      }
    };
  }

  private DecodedFrame renumbered(@Nullable DecodedFrame read, Part part, long number) {
    if (read == null) {
      throw new InputException(part.clip.path() + " changed while it was being read");
    }
    return new DecodedFrame(
        number,
        read.time() == null ? null : part.start + read.time(),
        read.source(),
        nameAt(number),
        read.image(),
        read.problem());
  }

  private Part partAt(long frame) {
    return parts.get(Bisection.last(parts, part -> part.first <= frame));
  }

  private static <T> List<T> between(List<T> items, ToLongFunction<T> first, long from, long last) {
    return items.subList(
        Bisection.last(items, item -> first.applyAsLong(item) <= from),
        Bisection.last(items, item -> first.applyAsLong(item) <= last) + 1);
  }
}
