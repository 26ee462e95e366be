package sparkrpca.codec.video;

import java.util.NavigableMap;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.Pointer;
import org.jspecify.annotations.Nullable;
import sparkrpca.codec.Decoder;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.codec.video.VideoIndex.Place;

/**
 * A demuxer feeding a decoder: the pictures of a video in presentation order. Its caller closes the
 * demuxer.
 */
final class VideoDecoder implements AutoCloseable {
  /**
   * A decoder holds back no more pictures than this, so more errors at the end mean it is stuck.
   */
  private static final int MOST_DELAYED = 32;

  /** A header with a higher rate gives the unit of its clock instead. */
  private static final double FASTEST_RATE = 999;

  /** A number that FFmpeg carries from a packet to its picture; it points nowhere. */
  private static final class Tag extends Pointer {
    Tag(long number) {
      address = number;
    }
  }

  private final Decoder decoder;
  private final Queue<Long> expected = new PriorityQueue<>();
  private final NavigableMap<Long, Place> places = new TreeMap<>();
  private Demuxer demuxer;
  private boolean placing;
  private boolean alone;
  private boolean spent;
  private long sent;
  private long earliest = Long.MAX_VALUE;
  private boolean packetWaiting;
  private boolean drained;
  private int errorsAtEnd;

  VideoDecoder(Demuxer demuxer, String path) {
    this.demuxer = demuxer;
    decoder = demuxer.decoder(path);
  }

  /** Forgets the pictures so far, and goes on with the first packet of a demuxer. */
  void restart(Demuxer from) {
    decoder.flush();
    demuxer = from;
    expected.clear();
    earliest = Long.MAX_VALUE;
    packetWaiting = false;
    alone = false;
    spent = false;
    drained = false;
    errorsAtEnd = 0;
  }

  /**
   * Goes on from the keyframe that a demuxer has just read.
   *
   * @param only whether to decode no other packet for the keyframe's picture. A decoder that holds
   *     pictures back is drained for it, and is then {@link #isSpent}.
   */
  void startAt(Demuxer from, Keyframe key, boolean only) {
    restart(from);
    earliest = key.pts();
    packetWaiting = true;
    alone = only;
  }

  /**
   * As above where only decoding tells the order: decodes up to the keyframe's picture, or fails.
   */
  boolean decodeKey(Demuxer from, Keyframe key) {
    restart(from);
    packetWaiting = true;
    // Pictures that are shown before the keyframe may come first.
    for (int tries = 0; tries < MOST_DELAYED && advance(); tries++) {
      if (packetOfFrame() == key.place().packet()) {
        return true;
      }
    }
    return false;
  }

  /** Whether it has to be started again to give another picture. */
  boolean isSpent() {
    return spent;
  }

  /** How many packets it has decoded. */
  long sent() {
    return sent;
  }

  /** From here on, notes where packets are, for {@link #placeOfFrame}. */
  void keepPlaces() {
    placing = true;
  }

  /** Where the packet that gave this picture is, if that was noted. */
  @Nullable Place placeOfFrame() {
    return places.get(packetOfFrame());
  }

  /** How many packets came before the one that gave this picture. */
  private long packetOfFrame() {
    Pointer tag = decoder.frame().opaque();
    return tag == null ? -1 : tag.address() - 1;
  }

  /** The frames a second that the file states, once a picture is decoded; 0 if it states none. */
  double statedRate() {
    double rate = demuxer.isRaw() ? decoder.rate() : demuxer.rate();
    return rate <= FASTEST_RATE ? rate : 0;
  }

  /** Decodes the next picture, passing over those that are damaged; false at the end. */
  boolean advance() {
    while (true) {
      int code = decoder.receive();
      if (code >= 0) {
        alone = false;
        return true;
      } else if (code == avutil.AVERROR_EOF || (drained && ++errorsAtEnd > MOST_DELAYED)) {
        return false;
      } else if (!drained) {
        feed();
      }
    }
  }

  private void feed() {
    spent = alone && !packetWaiting;
    drained = spent || (!packetWaiting && !demuxer.read());
    if (drained) {
      decoder.send(null);
      return;
    }
    packetWaiting = false;
    if (demuxer.packet().pts() >= earliest && !demuxer.has(avcodec.AV_PKT_FLAG_DISCARD)) {
      expected.add(demuxer.packet().pts());
    }
    if (placing) {
      places.put(demuxer.packets() - 1, Seeker.placeOf(demuxer));
      places.headMap(demuxer.packets() - 2 * MOST_DELAYED).clear();
    }
    // A packet that is refused never gives a picture, which shows as a time left in the queue.
    // Of one that is cut short, some decoders would fill in the rest from stale memory.
    if (!demuxer.isCutShort()) {
      sent++;
      decoder.send(demuxer.packet().opaque(new Tag(demuxer.packets())));
    }
  }

  /**
   * After {@link #startAt}, the times of the packets sent, earliest first, for the caller to take.
   */
  Queue<Long> expected() {
    return expected;
  }

  AVFrame frame() {
    return decoder.frame();
  }

  Demuxer demuxer() {
    return demuxer;
  }

  @Override
  public void close() {
    decoder.close();
  }
}
