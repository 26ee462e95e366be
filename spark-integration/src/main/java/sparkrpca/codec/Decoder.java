package sparkrpca.codec;

import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.Limits;

/** One FFmpeg decoder on one thread; Spark's tasks are the parallelism. */
@Internal
public final class Decoder implements AutoCloseable {
  private final AVCodecContext context;
  private final AVFrame frame;

  public Decoder(int codecId, @Nullable AVCodecParameters parameters, String name) {
    AVCodec codec = find(codecId);
    if (Ffmpeg.isNull(codec)) {
      throw new InputException(
          "%s is encoded as %s, which cannot be decoded here; convert it to H.264"
              .formatted(name, avcodec.avcodec_get_name(codecId).getString()));
    }
    context = avcodec.avcodec_alloc_context3(codec);
    frame = avutil.av_frame_alloc();
    int code = parameters == null ? 0 : avcodec.avcodec_parameters_to_context(context, parameters);
    // Twice the limit, because FFmpeg counts its padding; the converter holds the exact one.
    context.thread_count(1).max_pixels(2L * Limits.FRAME_PIXELS);
    context.flags(context.flags() | avcodec.AV_CODEC_FLAG_COPY_OPAQUE);
    code = code < 0 ? code : avcodec.avcodec_open2(context, codec, (AVDictionary) null);
    if (code < 0) {
      close();
      throw new InputException(name + " cannot be decoded: " + Ffmpeg.describe(code));
    }
  }

  /** FFmpeg's own AV1 decoder only drives hardware. */
  private static AVCodec find(int codecId) {
    return codecId == avcodec.AV_CODEC_ID_AV1
        ? avcodec.avcodec_find_decoder_by_name("libaom-av1")
        : avcodec.avcodec_find_decoder(codecId);
  }

  /** Whether damage fails a frame instead of being painted over. */
  public void setExacting(boolean exacting) {
    context.err_recognition(exacting ? avcodec.AV_EF_EXPLODE : 0);
  }

  /** Sends a packet, or null at the end. Returns FFmpeg's code. */
  public int send(@Nullable AVPacket packet) {
    return avcodec.avcodec_send_packet(context, packet);
  }

  /** Takes the next picture into {@link #frame}. Returns FFmpeg's code. */
  public int receive() {
    return avcodec.avcodec_receive_frame(context, frame);
  }

  /** Forgets the pictures so far, to go on from a keyframe elsewhere. */
  public void flush() {
    avcodec.avcodec_flush_buffers(context);
  }

  /** The frames a second that the pictures' own headers state; 0 if they state none. */
  public double rate() {
    return Ffmpeg.toDouble(context.framerate());
  }

  public AVFrame frame() {
    return frame;
  }

  @Override
  public void close() {
    avutil.av_frame_free(frame);
    avcodec.avcodec_free_context(context);
  }
}
