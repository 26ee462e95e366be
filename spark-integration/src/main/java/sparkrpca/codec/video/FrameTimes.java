package sparkrpca.codec.video;

import java.util.List;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.video.Packets.Packet;
import sparkrpca.storage.Storage;

/** The times that {@link VideoReader} gives a video's frames, from its packets alone. */
@Internal
public final class FrameTimes {
  private static final int FRAMES_AT_ONCE = 1000;

  private final Storage storage;
  private final VideoIndex index;
  private long first;
  private List<Packet> packets = List.of();

  public FrameTimes(Storage storage, VideoIndex index) {
    this.storage = storage;
    this.index = index;
  }

  /** Whether the packets tell the times. If not, only the decoder does. */
  public boolean known() {
    return index.seekable() && index.timing().ordered();
  }

  /** Seconds from the first frame. Asking in order is cheapest. */
  public double at(long frame) {
    if (frame < first || frame >= first + packets.size()) {
      first = frame;
      packets = Packets.read(storage, index, frame, frame + FRAMES_AT_ONCE);
    }
    if (packets.isEmpty()) {
      throw new InputException(index.path() + " changed while it was being read");
    }
    double time = packets.get((int) (frame - first)).time();
    return Double.isNaN(time) ? frame * index.timing().interval() : time;
  }
}
