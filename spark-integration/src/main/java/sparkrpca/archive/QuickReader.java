package sparkrpca.archive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Image;
import sparkrpca.events.KeyFrameScreen;
import sparkrpca.frames.clips.Clip;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.storage.Storage;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.archive.ArchiveSeparator;
import sparkrpca.vision.image.WorkingFrame;

/**
 * Decodes only the intervals between key frames that {@link KeyFrameScreen} picks. In the others
 * the key frame stands in for every frame. Where it cannot screen, as among images or with a
 * damaged key frame, it decodes everything.
 */
final class QuickReader implements FrameReader {
  /** With fewer intervals, there is no telling what is usual. */
  private static final int LEAST_INTERVALS = 4;

  /** A camera's rate wavers by less than this share. */
  private static final double STEADY_WITHIN = 0.1;

  /** Frames from a key frame up to {@code end}, which are not decoded. */
  record Gap(DecodedFrame key, long end, double frameSeconds) {
    double seconds() {
      return (end - key.number()) * frameSeconds;
    }
  }

  private final FrameReader reader;
  private final NavigableMap<Long, Gap> gaps = new TreeMap<>();

  /** Screens the key frames that enclose a stretch and its lead-in. */
  QuickReader(Stretch stretch, FrameReader reader, Storage storage, SeparatorSettings settings) {
    Clip clip = stretch.clip();
    long from = Math.max(0, stretch.from() - ArchiveSeparator.contextFrames());
    this.reader = reader;
    List<Long> numbers =
        keyFrames(clip, from, stretch.to(), stretch.to() + ArchiveSeparator.reach(settings));
    if (numbers.size() <= LEAST_INTERVALS) {
      return;
    }
    int[] sizes = clip.packetSizes(storage, numbers.get(0), numbers.get(numbers.size() - 1));
    if (sizes.length > 0) {
      screen(numbers, sizes, settings);
    }
  }

  /** What is passed over, in order. */
  Iterable<Gap> gaps() {
    return gaps.values();
  }

  @Override
  public @Nullable DecodedFrame read(long number) {
    Map.Entry<Long, Gap> before = gaps.floorEntry(number);
    if (before == null || number >= before.getValue().end) {
      return reader.read(number);
    }
    DecodedFrame key = before.getValue().key;
    double time = timeOf(key) + (number - key.number()) * before.getValue().frameSeconds;
    return new DecodedFrame(number, time, key.source(), key.name(), key.image(), "");
  }

  @Override
  public void close() {
    reader.close();
  }

  private static List<Long> keyFrames(Clip clip, long from, long to, long limit) {
    NavigableSet<Long> keys = new TreeSet<>();
    for (long frame = Math.min(limit, clip.frames()) - 1; frame >= from; ) {
      long key = clip.keyFrameAt(frame);
      keys.add(key);
      frame = key - 1;
    }
    Long last = keys.ceiling(to);
    return List.copyOf(last == null ? keys : keys.headSet(last, true));
  }

  private void screen(List<Long> numbers, int[] sizes, SeparatorSettings settings) {
    List<DecodedFrame> keys = new ArrayList<>();
    List<Frame> pictures = new ArrayList<>();
    WorkingFrame first = null;
    for (long number : numbers) {
      Feed.stopIfKilled();
      DecodedFrame key = reader.read(number);
      Image image = key == null ? null : key.image();
      if (key == null || image == null || key.time() == null) {
        return;
      }
      WorkingFrame picture = image.toWorking(settings);
      first = first == null ? picture : first;
      if (!picture.size().equals(first.size()) || picture.frame().deep() != first.frame().deep()) {
        return;
      }
      keys.add(
          new DecodedFrame(number, key.time(), key.source(), key.name(), Image.of(picture), ""));
      pictures.add(picture.frame());
    }
    int[] starts = numbers.stream().mapToInt(key -> (int) (key - numbers.get(0))).toArray();
    List<int[]> packets =
        IntStream.range(1, starts.length)
            .mapToObj(k -> Arrays.copyOfRange(sizes, starts[k - 1] + 1, starts[k]))
            .toList();
    addGaps(keys, KeyFrameScreen.eventful(pictures, packets));
  }

  private void addGaps(List<DecodedFrame> keys, BitSet eventful) {
    double[] paces =
        IntStream.range(1, keys.size())
            .mapToDouble(
                k ->
                    (timeOf(keys.get(k)) - timeOf(keys.get(k - 1)))
                        / (keys.get(k).number() - keys.get(k - 1).number()))
            .toArray();
    double usual = Arrays.stream(paces).sorted().toArray()[paces.length / 2];
    for (int k = eventful.nextClearBit(0); k < paces.length; k = eventful.nextClearBit(k + 1)) {
      // Where the recording breaks off or changes its rate, key frames do not tell the times.
      if (Math.abs(paces[k] - usual) <= STEADY_WITHIN * usual) {
        gaps.put(keys.get(k).number(), new Gap(keys.get(k), keys.get(k + 1).number(), paces[k]));
      }
    }
  }

  private static double timeOf(DecodedFrame key) {
    return Objects.requireNonNull(key.time());
  }
}
