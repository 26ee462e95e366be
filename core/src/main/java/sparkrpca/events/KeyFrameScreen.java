package sparkrpca.events;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import sparkrpca.Internal;
import sparkrpca.events.tracks.Box;
import sparkrpca.events.tracks.Picture;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Levels;
import sparkrpca.vision.image.Planes;
import sparkrpca.vision.image.WorkingSize;
import sparkrpca.vision.pixels.Medians;

/**
 * Picks the intervals between a video's key frames in which something may have happened: those
 * whose two key frames differ, and those whose packets are larger than usual. A place that always
 * changes counts too, unless it lies where cameras print their clock.
 */
@Internal
public final class KeyFrameScreen {
  /** Key frames are compared in squares of this side, which averages their grain away. */
  private static final int BLOCK = 4;

  /** A block has changed at this multiple of its median change, within these bounds in units. */
  private static final float CUT = 8;

  private static final float LEAST_CHANGE = 8;
  private static final float MOST_CHANGE = 16;

  /** So many packets in a row are a burst if they are that much larger than in most intervals. */
  private static final int BURST_FRAMES = 6;

  private static final double BURST_FACTOR = 1.1;

  private KeyFrameScreen() {}

  /**
   * The intervals to decode; interval i lies between key frames i and i + 1.
   *
   * @param keys at the working size, all alike in size, colour and depth
   * @param packets for each interval, the bytes of its frames but the key frame
   */
  public static BitSet eventful(List<Frame> keys, List<int[]> packets) {
    BitSet eventful = changed(keys);
    double[] bursts = packets.stream().mapToDouble(KeyFrameScreen::largestBurst).toArray();
    // The lower quartile, since most of a stretch may be busy.
    double usual = Arrays.stream(bursts).sorted().toArray()[bursts.length / 4];
    IntStream.range(0, bursts.length)
        .filter(interval -> bursts[interval] > BURST_FACTOR * usual)
        .forEach(eventful::set);
    return eventful;
  }

  private static BitSet changed(List<Frame> keys) {
    Frame first = keys.get(0);
    int side = Math.max(1, Math.max(first.width(), first.height()) / BLOCK);
    WorkingSize blocks = WorkingSize.of(first.width(), first.height(), first.colour(), side);
    List<float[]> pictures = keys.stream().map(key -> blocks.read(blocks.reduce(key))).toList();
    List<float[]> changes = new ArrayList<>();
    for (int k = 1; k < pictures.size(); k++) {
      changes.add(distance(pictures.get(k - 1), pictures.get(k)));
    }
    float[] usual = Medians.of(changes);
    // In a dim picture, grain is more than a unit. More than a step of the data is not grain.
    float grain = Math.min(Planes.step(first.deep()), Levels.mean(usual, blocks.pixels()));
    List<BitSet> places = new ArrayList<>();
    for (int k = 0; k < changes.size(); k++) {
      float unit = Levels.of(pictures.get(k), blocks.pixels(), first.deep()).unit();
      places.add(changedRows(changes.get(k), usual, Math.max(unit, grain), blocks));
    }
    BitSet clock = clockRows(places, blocks);
    BitSet changed = new BitSet();
    for (int k = 0; k < places.size(); k++) {
      places.get(k).andNot(clock);
      changed.set(k, !places.get(k).isEmpty());
    }
    return changed;
  }

  private static float[] distance(float[] before, float[] after) {
    float[] distance = new float[before.length];
    for (int i = 0; i < distance.length; i++) {
      distance[i] = Math.abs(after[i] - before[i]);
    }
    return distance;
  }

  /** The rows of blocks in which one has changed. */
  private static BitSet changedRows(float[] change, float[] usual, float unit, WorkingSize blocks) {
    BitSet rows = new BitSet();
    for (int i = 0; i < change.length; i++) {
      if (change[i] > LEAST_CHANGE * unit
          && change[i] > Math.min(MOST_CHANGE * unit, CUT * usual[i])) {
        int inChroma = (i - blocks.pixels()) % (blocks.pixels() / 4);
        rows.set(i < blocks.pixels() ? i / blocks.width() : inChroma / (blocks.width() / 2) * 2);
      }
    }
    return rows;
  }

  /** The rows of the text margins that change in most intervals, and those next to them. */
  private static BitSet clockRows(List<BitSet> places, WorkingSize blocks) {
    Picture picture = new Picture(blocks.width(), blocks.height());
    BitSet clock = new BitSet();
    IntStream.range(0, blocks.height())
        .filter(y -> picture.isInTextMargin(new Box(0, y, blocks.width(), 1)))
        .filter(y -> 2 * places.stream().filter(rows -> rows.get(y)).count() > places.size())
        .forEach(y -> clock.set(Math.max(0, y - 1), y + 2));
    return clock;
  }

  private static double largestBurst(int[] packets) {
    int length = Math.max(1, Math.min(BURST_FRAMES, packets.length));
    return IntStream.rangeClosed(0, packets.length - length)
        .mapToDouble(from -> Arrays.stream(packets, from, from + length).average().orElse(0))
        .max()
        .orElse(0);
  }
}
