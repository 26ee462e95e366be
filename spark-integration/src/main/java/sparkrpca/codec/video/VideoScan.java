package sparkrpca.codec.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Converter;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ImageHeader;
import sparkrpca.codec.image.SourceStream;
import sparkrpca.codec.video.VideoIndex.Keyframe;
import sparkrpca.storage.Storage;

/** Builds a {@link VideoIndex}. */
final class VideoScan {
  /** Frames decoded to see that packets and frames match one to one; field coding fails this. */
  private static final int CHECKED_FRAMES = 16;

  /** Keyframes closer than this are left out, which keeps the index of an all-intra video small. */
  private static final int KEYFRAME_SPACING = 25;

  /** Containers round their duration; a video that ends sooner than by this much was cut off. */
  private static final double SLACK_SECONDS = 0.25;

  private final LongStream.Builder shown = LongStream.builder();
  private final List<Keyframe> keys = new ArrayList<>();
  private long packets;
  private long lastKey;
  private long lastDts = Long.MIN_VALUE;
  private boolean timed = true;
  private boolean lastCorrupt;
  private double endSeconds;

  private VideoScan() {}

  static VideoIndex run(Storage storage, String path) {
    VideoScan scan = new VideoScan();
    String damage;
    try (Demuxer demuxer = Demuxer.open(storage, path)) {
      while (demuxer.readAny()) {
        scan.add(demuxer);
      }
      damage = scan.damage(demuxer, path);
    }
    long[] times = scan.shown.build().sorted().toArray();
    boolean timed =
        scan.timed
            && times.length > 0
            && IntStream.range(1, times.length).allMatch(i -> times[i] != times[i - 1]);
    try (VideoDecoder decoder = new VideoDecoder(storage, path);
        Converter converter = new Converter(Image.Layout.PLANES)) {
      if (!decoder.advance()) {
        ImageHeader.checkSize(SourceStream.start(storage, path), path);
        throw new InputException(path + " has no frame that can be decoded");
      }
      Image first = converter.convert(decoder.frame(), path);
      for (int i = 0; timed && i < Math.min(CHECKED_FRAMES, times.length - 1); i++) {
        timed = decoder.frame().pts() == times[i] && decoder.advance();
      }
      return timed
          ? new VideoIndex(
              path,
              times.length,
              first.width(),
              first.height(),
              times[0],
              scan.numbered(times),
              damage)
          : new VideoIndex(path, scan.packets, first.width(), first.height(), 0, List.of(), damage);
    }
  }

  private void add(Demuxer demuxer) {
    AVPacket packet = demuxer.packet();
    long time = Math.max(packet.pts(), packet.dts());
    if (time != avutil.AV_NOPTS_VALUE) {
      double tick = Ffmpeg.toDouble(demuxer.format().streams(packet.stream_index()).time_base());
      endSeconds = Math.max(endSeconds, (time + packet.duration()) * tick);
    }
    if (!demuxer.isVideo()) {
      return;
    }
    lastCorrupt = demuxer.has(avcodec.AV_PKT_FLAG_CORRUPT);
    packets++;
    if (packet.dts() != avutil.AV_NOPTS_VALUE) {
      timed &= packet.dts() >= lastDts;
      lastDts = packet.dts();
    }
    timed &= packet.pts() != avutil.AV_NOPTS_VALUE;
    if (demuxer.has(avcodec.AV_PKT_FLAG_KEY)
        && (keys.isEmpty() || packets - lastKey >= KEYFRAME_SPACING)) {
      keys.add(new Keyframe(0, packet.pts(), packet.dts()));
      lastKey = packets;
    }
    // A recording may start in mid-picture-group, and an edit list hides frames.
    if (!keys.isEmpty()
        && packet.pts() >= keys.get(0).pts()
        && !demuxer.has(avcodec.AV_PKT_FLAG_DISCARD)) {
      shown.add(packet.pts());
    }
  }

  private List<Keyframe> numbered(long[] times) {
    List<Keyframe> numbered = new ArrayList<>();
    for (Keyframe key : keys) {
      int at = Arrays.binarySearch(times, key.pts());
      numbered.add(new Keyframe(at < 0 ? -at - 1 : at, key.pts(), key.dts()));
    }
    return numbered;
  }

  private @Nullable String damage(Demuxer demuxer, String path) {
    AVFormatContext format = demuxer.format();
    double declared =
        format.duration_estimation_method() == avformat.AVFMT_DURATION_FROM_STREAM
            ? format.duration() / (double) avutil.AV_TIME_BASE
            : 0;
    if (demuxer.is("avi")) {
      // Its demuxer shortens the duration to fit a cut-off file, but keeps the frame count.
      declared = demuxer.video().nb_frames() * demuxer.tick();
    }
    if (declared > endSeconds + Math.max(SLACK_SECONDS, 3 * demuxer.interval())) {
      return String.format(
          Locale.ROOT, "%s is cut off after %.1f of its %.1f seconds", path, endSeconds, declared);
    }
    // A transport stream declares no length, but it is made of whole packets.
    long bytes = avformat.avio_size(format.pb());
    boolean ragged =
        demuxer.is("mpegts") && IntStream.of(188, 192, 204).allMatch(size -> bytes % size != 0);
    return lastCorrupt || ragged || !demuxer.endedCleanly()
        ? path + " is cut off or damaged after " + packets + " frames"
        : null;
  }
}
