package sparkrpca.codec.video;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.bytedeco.ffmpeg.global.avcodec;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.storage.Storage;

/** Reads how many bytes frames take in the file, without decoding them. */
final class PacketSizes {
  private record Packet(long shown, int size) {}

  private PacketSizes() {}

  static int[] read(Storage storage, VideoIndex index, long from, long to) {
    Keyframe key = index.keyframeBefore(from);
    boolean ordered = index.timing().ordered();
    long needed = to - key.number() + Demuxer.MOST_REORDERED;
    List<Packet> packets = new ArrayList<>();
    try (Seeker seeker = new Seeker(storage, index)) {
      Demuxer demuxer = seeker.at(key);
      do {
        long pts = demuxer.packet().pts();
        if (!ordered || (pts >= key.pts() && !demuxer.has(avcodec.AV_PKT_FLAG_DISCARD))) {
          packets.add(new Packet(ordered ? pts : packets.size(), demuxer.packet().size()));
        }
      } while (packets.size() < needed && demuxer.read());
    }
    packets.sort(Comparator.comparingLong(Packet::shown));
    int[] sizes = new int[Math.toIntExact(to - from)];
    int skipped = (int) (from - key.number());
    for (int i = 0; i < Math.min(sizes.length, packets.size() - skipped); i++) {
      sizes[i] = packets.get(skipped + i).size();
    }
    return sizes;
  }
}
