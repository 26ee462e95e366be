package sparkrpca.codec.video;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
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
import sparkrpca.codec.video.VideoIndex.Order;
import sparkrpca.codec.video.VideoIndex.Place;
import sparkrpca.codec.video.VideoIndex.Timing;
import sparkrpca.storage.Storage;

/** Builds a {@link VideoIndex}. */
final class VideoScan {
  /** Frames decoded to see that packets and frames match one to one; field coding fails this. */
  private static final int CHECKED_FRAMES = 16;

  /** Enough of them where no frame is stored out of order, which is how most cameras record. */
  private static final int CHECKED_FRAMES_IN_ORDER = 4;

  /** Keyframes closer than this are left out, which keeps the index of an all-intra video small. */
  private static final int KEYFRAME_SPACING = 25;

  /** Containers round their duration; a video that ends sooner than by this much was cut off. */
  private static final double SLACK_SECONDS = 0.25;

  /** What a raw stream is taken to have if nobody says. */
  private static final double USUAL_FRAME_RATE = 25;

  /** A photograph may hold a preview or a second view as well. */
  private static final int FEWEST_FRAMES = 3;

  private static final long NO_TIME = Long.MIN_VALUE;
  private static final Place START = new Place(0, -1, 0, -1, NO_TIME);

  private final LongStream.Builder shown = LongStream.builder();
  private final List<Keyframe> keys = new ArrayList<>();
  private long packets;
  private long dtsStep;
  private boolean even = true;
  private long lastKey;
  private long lastDts = Long.MIN_VALUE;
  private boolean timed = true;
  private boolean lastCorrupt;
  private double endSeconds;

  private VideoScan() {}

  static VideoIndex run(Storage storage, String path, double rate) {
    VideoScan scan = new VideoScan();
    String damage;
    boolean byHeaders;
    boolean mp4;
    try (Demuxer demuxer = Demuxer.open(storage, path)) {
      byHeaders = demuxer.canOrderByHeaders();
      mp4 = demuxer.isMp4();
      if (byHeaders) {
        demuxer.orderByHeaders();
      }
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
    Fragments fragments = mp4 ? Fragments.of(storage, path) : Fragments.NONE;
    try (Demuxer demuxer = Demuxer.open(storage, path);
        VideoDecoder decoder = new VideoDecoder(demuxer, path);
        Converter converter = new Converter(Image.Layout.PLANES)) {
      if (byHeaders) {
        demuxer.orderByHeaders();
      }
      if (!decoder.advance()) {
        ImageHeader.checkSize(SourceStream.start(storage, path), path);
        throw new InputException(path + " has no frame that can be decoded");
      }
      Image first = converter.convert(decoder.frame(), path);
      double stated = decoder.statedRate();
      boolean guessed = stated == 0 && rate == 0;
      double interval = 1 / (stated > 0 ? stated : guessed ? USUAL_FRAME_RATE : rate);
      timed &= !byHeaders || demuxer.isRaw() || scan.keepsPace(interval, demuxer.tick());
      boolean inOrder = demuxer.video().codecpar().video_delay() == 0;
      int checked = inOrder ? CHECKED_FRAMES_IN_ORDER : CHECKED_FRAMES;
      for (int i = 0; timed && i < Math.min(checked, times.length - 1); i++) {
        timed = decoder.frame().pts() == times[i] && decoder.advance();
      }
      long frames = timed ? times.length : scan.packets;
      double tick = demuxer.tick();
      // FFmpeg makes up the timestamps of a raw stream, so only their order counts.
      boolean own = timed && !demuxer.isRaw() && !byHeaders;
      if (own && frames > 1) {
        interval = (times[times.length - 1] - times[0]) * tick / (frames - 1);
      }
      double step = interval;
      IntToDoubleFunction timeOf = own ? n -> (times[n] - times[0]) * tick : n -> n * step;
      long origin = timed ? times[0] : 0;
      Order order = !timed ? Order.DECODING : byHeaders ? Order.HEADERS : Order.STAMPS;
      return new VideoIndex(
          path,
          frames,
          first.width(),
          first.height(),
          new Timing(order, origin, frames * step, step, guessed && !own, demuxer.created()),
          timed ? scan.numbered(times, timeOf, fragments) : List.of(),
          timed ? fragments.first() : -1,
          damage);
    }
  }

  static boolean isVideo(Storage storage, String path) {
    try (Demuxer demuxer = Demuxer.open(storage, path);
        VideoDecoder decoder = new VideoDecoder(demuxer, path)) {
      boolean sure = demuxer.format().probe_score() > avformat.AVPROBE_SCORE_MAX / 10;
      return sure && IntStream.range(0, FEWEST_FRAMES).allMatch(frame -> decoder.advance());
    } catch (InputException unreadable) {
      return false;
    }
  }

  /**
   * Decodes a video whose packets do not tell their order, to learn which frame each keyframe is.
   */
  static VideoIndex count(Storage storage, VideoIndex index) {
    List<Keyframe> keys = new ArrayList<>();
    long frames = 0;
    double end = 0;
    try (VideoReader reader = new VideoReader(storage, index, Image.Layout.PLANES)) {
      for (; reader.moveTo(frames); frames++) {
        Place place = frames == 0 ? START : reader.keyPlace();
        Keyframe last = keys.isEmpty() ? null : keys.get(keys.size() - 1);
        if (place != null
            && (last == null
                || (place.packet() > last.place().packet()
                    && frames - last.number() >= KEYFRAME_SPACING))) {
          keys.add(new Keyframe(frames, reader.time(), NO_TIME, place));
        }
        end = reader.time() + index.timing().interval();
      }
    }
    return new VideoIndex(
        index.path(),
        frames,
        index.width(),
        index.height(),
        index.timing().lasting(end),
        keys,
        index.firstFragment(),
        index.damage());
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
      dtsStep = packets == 2 ? packet.dts() - lastDts : dtsStep;
      even &= packets == 1 || packet.dts() - lastDts == dtsStep;
      lastDts = packet.dts();
    }
    timed &= packet.pts() != avutil.AV_NOPTS_VALUE;
    if (demuxer.has(avcodec.AV_PKT_FLAG_KEY)
        && (keys.isEmpty() || packets - lastKey >= KEYFRAME_SPACING)) {
      keys.add(new Keyframe(0, 0, packet.pts(), Seeker.placeOf(demuxer)));
      lastKey = packets;
    }
    // A recording may start in mid-picture-group, and an edit list hides frames.
    if (!keys.isEmpty()
        && packet.pts() >= keys.get(0).pts()
        && !demuxer.has(avcodec.AV_PKT_FLAG_DISCARD)) {
      shown.add(packet.pts());
    }
  }

  /** Whether the container's clock leaves out no frame, and agrees with the frame rate. */
  private boolean keepsPace(double interval, double tick) {
    return even && Math.abs(dtsStep * tick - interval) * (packets - 1) < SLACK_SECONDS;
  }

  private List<Keyframe> numbered(long[] times, IntToDoubleFunction timeOf, Fragments fragments) {
    List<Keyframe> numbered = new ArrayList<>();
    for (Keyframe key : keys) {
      int at = Arrays.binarySearch(times, key.pts());
      int number = at < 0 ? -at - 1 : at;
      double time = timeOf.applyAsDouble(Math.min(number, times.length - 1));
      numbered.add(new Keyframe(number, time, key.pts(), fragments.enter(key.place())));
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
    double rate = demuxer.rate() > 0 ? demuxer.rate() : USUAL_FRAME_RATE;
    if (declared > endSeconds + Math.max(SLACK_SECONDS, 3 / rate)) {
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
