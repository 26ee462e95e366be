package sparkrpca.codec.video;

import java.util.PriorityQueue;
import java.util.Queue;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import sparkrpca.codec.Decoder;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.storage.Storage;

/** A demuxer feeding a decoder: the pictures of a video in presentation order. */
final class VideoDecoder implements AutoCloseable {
  /**
   * A decoder holds back no more pictures than this, so more errors at the end mean it is stuck.
   */
  private static final int MOST_DELAYED = 32;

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

  /**
   * Moves a new decoder to a keyframe. Containers seek inexactly, so packets are read up to the
   * very one; false if it was overshot.
   */
  boolean startAt(Keyframe key, boolean seek) {
    if (seek) {
      demuxer.seek(key.dts() == avutil.AV_NOPTS_VALUE ? key.pts() : Math.min(key.dts(), key.pts()));
    }
    earliest = key.pts();
    while (demuxer.read()) {
      if (demuxer.has(avcodec.AV_PKT_FLAG_KEY) && demuxer.packet().pts() >= key.pts()) {
        packetWaiting = demuxer.packet().pts() == key.pts();
        return packetWaiting;
      }
    }
    return false;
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
      decoder.send(demuxer.packet());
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
