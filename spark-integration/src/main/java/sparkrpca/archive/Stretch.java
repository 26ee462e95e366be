package sparkrpca.archive;

import java.io.Serializable;
import java.util.AbstractList;
import java.util.List;
import java.util.Objects;
import sparkrpca.Internal;
import sparkrpca.frames.recordings.RecordedStream;
import sparkrpca.frames.recordings.Recording;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;

/**
 * One task's share of a recording: frames {@code from} to {@code to}, the latter excluded.
 *
 * @param clip the recording, or a slice of it that reaches to either side of these frames
 */
@Internal
public record Stretch(Recording clip, long from, long to) implements Serializable {

  /** A whole recording as one task. */
  public static Stretch whole(Recording recording) {
    return new Stretch(recording, 0, recording.frames());
  }

  /** A recording's tasks, in order. A causal run cannot be cut. */
  public static List<Stretch> plan(
      Recording recording, SeparatorSettings settings, boolean causal) {
    return causal ? List.of(whole(recording)) : whole(recording).split(settings);
  }

  /**
   * Parts that follow from the frames alone, so that neither the number of cores nor the ends of
   * files change a result. They come in pairs, as cores do, and only the last pair is shorter than
   * the rest. So the other cuts stay where they are when a recording grows. Each part is made when
   * it is asked for.
   */
  public List<Stretch> split(SeparatorSettings settings) {
    long longest = ArchiveSeparator.stretchFrames(clip.width(), clip.height());
    long pairs = (length() - 1) / (2 * longest);
    long rest = length() - 2 * longest * pairs;
    int count = Math.toIntExact(2 * pairs + (length() > longest && rest > 1 ? 2 : 1));
    long context = ArchiveSeparator.reach(settings);
    return new AbstractList<>() {
      @Override
      public int size() {
        return count;
      }

      @Override
      public Stretch get(int part) {
        long begin = cut(Objects.checkIndex(part, count));
        long end = cut(part + 1);
        return new Stretch(clip.slice(Math.max(0, begin - context), end + context), begin, end);
      }

      private long cut(int part) {
        if (part == count) {
          return to;
        }
        return part <= 2 * pairs ? from + part * longest : to - rest + rest / 2;
      }
    };
  }

  /** The streams that these frames are written to. */
  public List<RecordedStream> streams() {
    return clip.streams().stream().filter(it -> it.first() < to && it.end() > from).toList();
  }

  public long length() {
    return to - from;
  }
}
