package sparkrpca.codec.video;

import java.io.IOException;
import java.nio.file.Path;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.storage.Storage;

/** A local MP4 file being written, with one stream of video. */
final class Mp4File implements AutoCloseable {
  /** The customary clock of video; it holds the usual frame rates exactly. */
  static final int TICKS_PER_SECOND = 90_000;

  private final Path path;
  private final AVFormatContext format = new AVFormatContext(null);
  private final AVStream stream;
  private long lastTime = -1;

  Mp4File(Path path) {
    this.path = path;
    Ffmpeg.check(
        avformat.avformat_alloc_output_context2(format, null, "mp4", "file:" + path),
        "start an MP4");
    stream = avformat.avformat_new_stream(format, null);
    stream.time_base().num(1).den(TICKS_PER_SECOND);
  }

  /** To be described before {@link #start}. */
  AVStream stream() {
    return stream;
  }

  void start() {
    AVIOContext file = new AVIOContext(null);
    check(avformat.avio_open(file, "file:" + path, avformat.AVIO_FLAG_WRITE));
    format.pb(file);
    // The index goes first, so that a browser plays the file while it loads.
    avutil.av_opt_set(format.priv_data(), "movflags", "faststart", 0);
    check(avformat.avformat_write_header(format, (AVDictionary) null));
  }

  /** Adds a frame that comes in the order in which it is shown. */
  void write(AVPacket packet, long ticks) {
    long step = lastTime < 0 ? TICKS_PER_SECOND / 25 : Math.max(1, ticks - lastTime);
    lastTime = Math.max(ticks, lastTime + 1);
    write(packet.pts(lastTime).dts(lastTime).duration(step));
  }

  /** Adds a packet whose times are in ticks. Frames before time 0 are decoded but not shown. */
  void write(AVPacket packet) {
    packet.stream_index(0);
    check(avformat.av_write_frame(format, packet));
  }

  void finish() {
    check(avformat.av_write_trailer(format));
  }

  private void check(int code) {
    if (code < 0) {
      throw Storage.failure("write", path.toString(), new IOException(Ffmpeg.describe(code)));
    }
  }

  @Override
  public void close() {
    avformat.avio_close(format.pb());
    avformat.avformat_free_context(format);
  }
}
