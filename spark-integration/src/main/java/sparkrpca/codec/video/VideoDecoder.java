package sparkrpca.codec.video;

import java.util.PriorityQueue;
import java.util.Queue;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.Pointer;
import sparkrpca.codec.Decoder;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.storage.Storage;

/** A demuxer feeding a decoder: the pictures of a video in presentation order. */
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

  private final Demuxer demuxer;
  private final Decoder decoder;
  private final Queue<Long> expected = new PriorityQueue<>();
  private long earliest = Long.MAX_VALUE;
  private boolean packetWaiting;
  private boolean drained;
  private int errorsAtEnd;

  VideoDecoder(Storage storage, String path) {
    demuxer = Demuxer.open(storage, path);
    try {
      decoder = demuxer.decoder(path);
    } catch (RuntimeException e) {
      demuxer.close();
      throw e;
    }
  }

  /** Moves a new decoder to a keyframe; false if seeking overshot it. */
  boolean startAt(Keyframe key, boolean seek) {
    earliest = key.pts();
    packetWaiting = demuxer.readTo(key, seek);
    return packetWaiting;
  }

  /**
   * Passes over packets without decoding them, and decodes the keyframe that has this many before
   * it; false if it gives no picture.
   */
  boolean skipTo(long packet) {
    if (!demuxer.skipTo(packet)) {
      return false;
    }
    decoder.flush();
    packetWaiting = true;
    // Pictures that are shown before the keyframe may come first.
    for (int tries = 0; tries < MOST_DELAYED && advance(); tries++) {
      if (packetOfFrame() == packet) {
        return true;
      }
    }
    return false;
  }

  /** How many packets came before the one that gave this picture. */
  long packetOfFrame() {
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
        return true;
      } else if (code == avutil.AVERROR_EOF || (drained && ++errorsAtEnd > MOST_DELAYED)) {
        return false;
      } else if (!drained) {
        feed();
      }
    }
  }

  private void feed() {
    drained = !packetWaiting && !demuxer.read();
    if (drained) {
      decoder.send(null);
      return;
    }
    packetWaiting = false;
    if (demuxer.packet().pts() >= earliest && !demuxer.has(avcodec.AV_PKT_FLAG_DISCARD)) {
      expected.add(demuxer.packet().pts());
    }
    // A packet that is refused never gives a picture, which shows as a time left in the queue.
    // Of one that is cut short, some decoders would fill in the rest from stale memory.
    if (!demuxer.isCutShort()) {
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
    demuxer.close();
  }
}
