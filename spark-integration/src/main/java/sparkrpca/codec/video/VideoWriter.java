package sparkrpca.codec.video;

import java.nio.file.Path;
import java.util.Map;
import java.util.SortedMap;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.codec.Image;
import sparkrpca.codec.NativePlanes;
import sparkrpca.storage.Storage;

/** Encodes pictures to a local H.264 MP4 file, which browsers play. */
@Internal
public final class VideoWriter implements AutoCloseable {
  private static final int SMALLEST_SIDE = 16;
  private static final int KEYFRAME_INTERVAL = 100;

  private final Mp4File file;
  private final AVCodecContext encoder;
  private final SwsContext scaler;
  private final AVFrame given;
  private final AVFrame scaled;
  private final AVPacket packet;
  private long lastTime = -1;

  /**
   * Starts a file. Its size is rounded up to even numbers, and pictures are scaled to it.
   *
   * @param quantiser H.264's, from 1 to 51: 18 is hard to tell from the original, 30 a preview
   */
  public VideoWriter(Path path, int width, int height, int quantiser) {
    Ffmpeg.load();
    AVCodec codec = avcodec.avcodec_find_encoder_by_name("libopenh264");
    file = new Mp4File(path);
    encoder = avcodec.avcodec_alloc_context3(codec);
    scaler = swscale.sws_alloc_context().flags(swscale.SWS_BILINEAR | swscale.SWS_ACCURATE_RND);
    given = avutil.av_frame_alloc();
    scaled = avutil.av_frame_alloc();
    packet = avcodec.av_packet_alloc();
    encoder
        .width(Math.max(SMALLEST_SIDE, width + width % 2))
        .height(Math.max(SMALLEST_SIDE, height + height % 2))
        .pix_fmt(avutil.AV_PIX_FMT_YUV420P)
        .color_range(avutil.AVCOL_RANGE_MPEG)
        .colorspace(avutil.AVCOL_SPC_BT470BG)
        .gop_size(KEYFRAME_INTERVAL)
        .qmin(quantiser)
        .qmax(quantiser)
        .thread_count(1)
        .flags(avcodec.AV_CODEC_FLAG_GLOBAL_HEADER);
    encoder.time_base().num(1).den(Mp4File.TICKS_PER_SECOND);
    encoder.framerate().num(25).den(1);
    try {
      Ffmpeg.check(avcodec.avcodec_open2(encoder, codec, (AVDictionary) null), "start H.264");
      Ffmpeg.check(
          avcodec.avcodec_parameters_from_context(file.stream().codecpar(), encoder),
          "start H.264");
      file.start();
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Adds a picture, to be shown this many seconds after the start. */
  public void write(Image image, double seconds) {
    NativePlanes.write(image, given);
    NativePlanes.shape(scaled, encoder.width(), encoder.height(), encoder.pix_fmt());
    scaled.color_range(encoder.color_range());
    Ffmpeg.check(swscale.sws_scale_frame(scaler, scaled, given), "scale a picture");
    lastTime = Math.max(lastTime + 1, Math.round(seconds * Mp4File.TICKS_PER_SECOND));
    encode(scaled.pts(lastTime));
  }

  /** Completes the file. Without this call it cannot be played. */
  public void finish() {
    encode(null);
    file.finish();
  }

  /** Joins files of one size and quantiser, given by their starting second, without re-encoding. */
  public static void join(Storage storage, SortedMap<Double, String> parts, Path path) {
    Ffmpeg.load();
    try (Mp4File joined = new Mp4File(path)) {
      for (Map.Entry<Double, String> part : parts.entrySet()) {
        try (Demuxer demuxer = Demuxer.open(storage, part.getValue())) {
          if (part.getKey().equals(parts.firstKey())) {
            avcodec.avcodec_parameters_copy(joined.stream().codecpar(), demuxer.video().codecpar());
            joined.start();
          }
          while (demuxer.read()) {
            double seconds =
                part.getKey() - parts.firstKey() + demuxer.packet().pts() * demuxer.tick();
            joined.write(demuxer.packet(), Math.round(seconds * Mp4File.TICKS_PER_SECOND));
          }
        }
      }
      joined.finish();
    }
  }

  private void encode(@Nullable AVFrame frame) {
    Ffmpeg.check(avcodec.avcodec_send_frame(encoder, frame), "encode a picture");
    while (avcodec.avcodec_receive_packet(encoder, packet) >= 0) {
      file.write(packet, packet.pts());
    }
  }

  @Override
  public void close() {
    avcodec.av_packet_free(packet);
    avutil.av_frame_free(scaled);
    avutil.av_frame_free(given);
    swscale.sws_freeContext(scaler);
    avcodec.avcodec_free_context(encoder);
    file.close();
  }
}
