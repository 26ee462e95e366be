package sparkrpca.codec.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.bytedeco.ffmpeg.global.avcodec;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.storage.Storage;

/** Reads frames' sizes in the file and their times, without decoding them. */
final class Packets {
  /** Its time is in seconds from the first frame; NaN where frames are taken as evenly spaced. */
  record Packet(long shown, int size, double time) {}

  private Packets() {}

  static int[] sizes(Storage storage, VideoIndex index, long from, long to) {
    int[] sizes = read(storage, index, from, to).stream().mapToInt(Packet::size).toArray();
    return Arrays.copyOf(sizes, Math.toIntExact(to - from));
  }

  /** The packets of these frames as they are shown; fewer if the video ends first. */
  static List<Packet> read(Storage storage, VideoIndex index, long from, long to) {
    Keyframe key = index.keyframeBefore(from);
    boolean ordered = index.timing().ordered();
    long needed = to - key.number() + Demuxer.MOST_REORDERED;
    List<Packet> packets = new ArrayList<>();
    try (Seeker seeker = new Seeker(storage, index)) {
      Demuxer demuxer = seeker.at(key);
      double tick = index.timing().stamped() && !demuxer.isRaw() ? demuxer.tick() : Double.NaN;
      do {
        long pts = demuxer.packet().pts();
        if (!ordered || (pts >= key.pts() && !demuxer.has(avcodec.AV_PKT_FLAG_DISCARD))) {
          double time = (pts - index.timing().origin()) * tick;
          packets.add(new Packet(ordered ? pts : packets.size(), demuxer.packet().size(), time));
        }
      } while (packets.size() < needed && demuxer.read());
    }
    packets.sort(Comparator.comparingLong(Packet::shown));
    return packets.stream().skip(from - key.number()).limit(to - from).toList();
  }
}
