package sparkrpca.codec.video;

import java.util.List;
import java.util.regex.Pattern;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.javacpp.PointerPointer;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Limits;
import sparkrpca.codec.Decoder;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.codec.image.ImageHeader;
import sparkrpca.codec.image.SourceStream;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/** The packets of a video file. FFmpeg reads this file and may open no other, nor the network. */
final class Demuxer implements AutoCloseable {
  /** Streams of pictures with no container, to which FFmpeg gives 25 frames a second. */
  private static final Pattern RAW =
      Pattern.compile("h26[134]|hevc|vvc|m4v|mpegvideo|vc1|obu|av1|mjpeg|mpjpeg|\\w+_pipe");

  /** No frame is stored further than this from its place in the order of showing. */
  static final int MOST_REORDERED = 16;

  private final SourceIo io;
  private final AVFormatContext format;
  private final AVPacket packet;
  private final AVStream video;
  private final String container;
  private final boolean raw;
  private @Nullable PictureOrder order;
  private long endOfPrevious;
  private boolean endedCleanly;
  private long packets;

  static Demuxer open(Storage storage, String path) {
    return open(storage, storage.open(path), path, 0, true);
  }

  /**
   * Opens a video to be read in order, so that FFmpeg does not first look for all of its frames.
   *
   * @param describe whether to learn all about the codec, for which a few frames are decoded
   */
  static Demuxer openUnindexed(Storage storage, Source source, String path, boolean describe) {
    return open(storage, source, path, AVFormatContext.AVFMT_FLAG_IGNIDX, describe);
  }

  private static Demuxer open(
      Storage storage, Source source, String path, int flags, boolean describe) {
    Ffmpeg.load();
    SourceIo io = new SourceIo(source, path);
    AVFormatContext format = avformat.avformat_alloc_context().pb(io.context());
    format.flags(format.flags() | flags);
    // Playlists and concat scripts open their parts through protocols, and none is allowed.
    avutil.av_opt_set(format, "protocol_whitelist", "none", 0);
    boolean opened = avformat.avformat_open_input(format, "", null, (AVDictionary) null) >= 0;
    try {
      if (!opened) {
        io.rethrow();
        ImageHeader.checkSize(SourceStream.start(storage, path), path);
        throw new InputException(
            path
                + " is not a readable video: it is another kind of file, a playlist, or cut off before its index");
      }
      // Before FFmpeg decodes a frame to learn more, and forgets a size that it finds absurd.
      checkSize(largestVideo(format), path);
      if (describe) {
        avformat.avformat_find_stream_info(format, (PointerPointer<?>) null);
      }
      io.rethrow();
      AVStream video = largestVideo(format);
      if (video == null) {
        throw new InputException(path + " has no video in it");
      }
      checkSize(video, path);
      return new Demuxer(io, format, video);
    } catch (RuntimeException e) {
      if (opened) {
        avformat.avformat_close_input(format);
      }
      io.close();
      throw e;
    }
  }

  private Demuxer(SourceIo io, AVFormatContext format, AVStream video) {
    this.io = io;
    this.format = format;
    this.video = video;
    container = format.iformat().name().getString();
    raw = RAW.matcher(container).matches();
    packet = avcodec.av_packet_alloc();
  }

  private static void checkSize(@Nullable AVStream video, String path) {
    if (video != null && video.codecpar().width() > 0 && video.codecpar().height() > 0) {
      Limits.checkFrame(path, video.codecpar().width(), video.codecpar().height());
    }
  }

  /** Cover art is a video stream too, and is passed over. */
  private static @Nullable AVStream largestVideo(AVFormatContext format) {
    AVStream best = null;
    for (int i = 0; i < format.nb_streams(); i++) {
      AVStream stream = format.streams(i);
      if (stream.codecpar().codec_type() == avutil.AVMEDIA_TYPE_VIDEO
          && (stream.disposition() & avformat.AV_DISPOSITION_ATTACHED_PIC) == 0
          && (best == null || stream.codecpar().width() > best.codecpar().width())) {
        best = stream;
      }
    }
    return best;
  }

  AVFormatContext format() {
    return format;
  }

  AVStream video() {
    return video;
  }

  /** The packet last read. */
  AVPacket packet() {
    return packet;
  }

  /** Seconds in a unit of the video's timestamps. */
  double tick() {
    return Ffmpeg.toDouble(video.time_base());
  }

  /** The container's frames a second, on average; 0 if it has none. */
  double rate() {
    double rate = Ffmpeg.toDouble(video.avg_frame_rate());
    return rate > 0 ? rate : Ffmpeg.toDouble(video.r_frame_rate());
  }

  /** Whether there is no container, and so no times but those that FFmpeg makes up. */
  boolean isRaw() {
    return raw;
  }

  /** When the container says that it was recorded; empty if it does not. */
  String created() {
    // Apple's tag outlives an export, and has the offset from UTC.
    for (String tag : List.of("com.apple.quicktime.creationdate", "creation_time")) {
      AVDictionaryEntry entry = avutil.av_dict_get(format.metadata(), tag, null, 0);
      if (entry != null && !entry.isNull()) {
        return entry.value().getString();
      }
    }
    return "";
  }

  /** How many of the video's packets there are up to the one last read, and with it. */
  long packets() {
    return packets;
  }

  /** Reads the next packet of any stream; false at the end. */
  boolean readAny() {
    endOfPrevious = packet.pos() + packet.size();
    avcodec.av_packet_unref(packet);
    int code = avformat.av_read_frame(format, packet);
    io.rethrow();
    // A camera's multipart JPEG ends in a boundary with no part after it, which FFmpeg faults.
    endedCleanly = code == avutil.AVERROR_EOF || (code < 0 && isAtEnd() && is("mpjpeg"));
    if (code >= 0 && isVideo()) {
      if (order != null) {
        order.stamp(packet, packets);
      }
      packets++;
    }
    return code >= 0;
  }

  /** Reads the next packet of the video; false at the end. */
  boolean read() {
    while (readAny()) {
      if (isVideo()) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether the packet holds a picture; an empty one would tell a decoder that the end has come.
   */
  boolean isVideo() {
    return packet.stream_index() == video.index() && packet.size() > 0;
  }

  boolean has(int packetFlag) {
    return (packet.flags() & packetFlag) != 0;
  }

  /** Whether the file ends inside the packet. */
  boolean isCutShort() {
    return has(avcodec.AV_PKT_FLAG_CORRUPT) && isAtEnd();
  }

  private boolean isAtEnd() {
    return format.pb().eof_reached() != 0;
  }

  /** Whether the container is the one that FFmpeg calls so. */
  boolean is(String name) {
    return container.equals(name);
  }

  boolean isMatroska() {
    return container.startsWith("matroska");
  }

  boolean isMp4() {
    return container.startsWith("mov");
  }

  /** Whether the container has no times of showing, and {@link #orderByHeaders} makes up for it. */
  boolean canOrderByHeaders() {
    return (raw || is("avi")) && PictureOrder.knows(video.codecpar());
  }

  /** From here on, a packet's time is its {@link PictureOrder}. */
  void orderByHeaders() {
    closeOrder();
    order = new PictureOrder(video.codecpar());
  }

  /** The position of the byte after the packet that was read before this one. */
  long endOfPrevious() {
    return endOfPrevious;
  }

  /** Whether reading stopped at the end of the file rather than at an error. */
  boolean endedCleanly() {
    return endedCleanly;
  }

  /** Moves to a time or, by FFmpeg's flags, to a byte; false if the container cannot. */
  boolean seek(long to, int flags) {
    int code = avformat.av_seek_frame(format, video.index(), to, flags);
    io.rethrow();
    return code >= 0;
  }

  /** After a seek, says how many packets come before the keyframe last read. */
  void resumeAt(long before) {
    packets = before + 1;
    if (order != null) {
      orderByHeaders();
      order.stamp(packet, before);
    }
  }

  /** Reads on to the packet that has this many before it; false if the video ends first. */
  boolean skipTo(long before) {
    while (packets <= before) {
      if (!read()) {
        return false;
      }
    }
    return true;
  }

  Decoder decoder(String name) {
    return new Decoder(video.codecpar().codec_id(), video.codecpar(), name);
  }

  private void closeOrder() {
    if (order != null) {
      order.close();
    }
  }

  @Override
  public void close() {
    closeOrder();
    avcodec.av_packet_free(packet);
    avformat.avformat_close_input(format);
    io.close();
  }
}
