package sparkrpca.codec.video;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/**
 * Copies a part of one or more videos into an MP4 without decoding it. The copy has to begin at a
 * keyframe, so an edit list hides the frames between that and the start.
 */
@Internal
public final class Excerpt {

  /** What browsers play from an MP4; HEVC they play only with certain hardware. */
  private static final Set<Integer> PLAYABLE =
      Set.of(avcodec.AV_CODEC_ID_H264, avcodec.AV_CODEC_ID_VP9, avcodec.AV_CODEC_ID_AV1);

  private static final int H264_HIGH_PROFILE = 100;

  /**
   * A part of one video.
   *
   * @param from seconds from its first frame
   * @param to the same for the end, which is excluded
   */
  public record Span(VideoIndex index, double from, double to) {}

  /**
   * Takes a span's packets in turn, each with its time in the file, for as long as it wants more.
   */
  @FunctionalInterface
  private interface Visitor {
    boolean visit(Demuxer demuxer, double time);
  }

  private final Storage storage;
  private final List<Span> spans;

  /**
   * For each span, the ticks at which its packets are shown, in the order in which they are stored.
   */
  private final List<long[]> shown = new ArrayList<>();

  private @Nullable List<Object> encoding;

  private Excerpt(Storage storage, List<Span> spans) {
    this.storage = storage;
    this.spans = spans;
  }

  /**
   * Writes the spans one after another. Returns false, and writes nothing, if a browser would not
   * play their codec, if they are not all encoded alike, or if their frames' times are not known.
   */
  public static boolean copy(Storage storage, List<Span> spans, Path path) {
    Excerpt excerpt = new Excerpt(storage, spans);
    double start = 0;
    for (Span span : spans) {
      if (!excerpt.measure(span, start)) {
        return false;
      }
      start += span.to - span.from;
    }
    return excerpt.write(path);
  }

  private boolean measure(Span span, double start) {
    List<Double> times = new ArrayList<>();
    int[] needed = {0};
    visit(
        span,
        (demuxer, time) -> {
          if (times.isEmpty() && !fits(demuxer, span.index)) {
            return false;
          }
          times.add(time);
          needed[0] = time < span.to ? times.size() : needed[0];
          return times.size() <= needed[0] + Demuxer.MOST_REORDERED;
        });
    shown.add(
        times.stream()
            .limit(needed[0])
            .mapToLong(time -> ticks(start + time - span.from))
            .toArray());
    return needed[0] > 0;
  }

  private boolean fits(Demuxer demuxer, VideoIndex index) {
    AVCodecParameters codec = demuxer.video().codecpar();
    byte[] header = new byte[codec.extradata_size()];
    if (header.length > 0) {
      codec.extradata().get(header);
    }
    List<Object> own =
        List.of(
            codec.codec_id(),
            codec.width(),
            codec.height(),
            index.width(),
            ByteBuffer.wrap(header));
    encoding = encoding == null ? own : encoding;
    boolean playable =
        PLAYABLE.contains(codec.codec_id())
            && (codec.format() == avutil.AV_PIX_FMT_YUV420P
                || codec.format() == avutil.AV_PIX_FMT_YUVJ420P)
            && (codec.codec_id() != avcodec.AV_CODEC_ID_H264
                || (header.length > 0 && (codec.profile() & 0xff) <= H264_HIGH_PROFILE));
    // Without timestamps, a packet's time follows from its place only if none is out of order.
    VideoIndex.Timing timing = index.timing();
    boolean steady =
        codec.video_delay() == 0
            && codec.field_order() <= avcodec.AV_FIELD_PROGRESSIVE
            && Math.abs(timing.seconds() / timing.interval() - index.frames()) < 1;
    return playable
        && own.equals(encoding)
        && demuxer.has(avcodec.AV_PKT_FLAG_KEY)
        && (timing.stamped() ? !demuxer.isRaw() : steady);
  }

  /**
   * Decoding times are made anew, since containers leave some out and files' own would not join.
   */
  private boolean write(Path path) {
    long[] stored = shown.stream().flatMapToLong(Arrays::stream).toArray();
    long[] sorted = Arrays.stream(stored).sorted().distinct().toArray();
    if (sorted.length < stored.length) {
      return false;
    }
    long lead =
        IntStream.range(0, stored.length).mapToLong(i -> sorted[i] - stored[i]).max().orElseThrow();
    try (Mp4File file = new Mp4File(path)) {
      int[] next = {0};
      for (int i = 0; i < spans.size(); i++) {
        int end = next[0] + shown.get(i).length;
        long step = ticks(spans.get(i).index.timing().interval());
        visit(
            spans.get(i),
            (demuxer, time) -> {
              int at = next[0]++;
              if (at == 0) {
                avcodec.avcodec_parameters_copy(
                    file.stream().codecpar(), demuxer.video().codecpar());
                file.stream().codecpar().codec_tag(0);
                file.start();
              }
              AVPacket packet = demuxer.packet();
              packet.flags(packet.flags() & avcodec.AV_PKT_FLAG_KEY);
              file.write(packet.pts(stored[at]).dts(sorted[at] - lead).duration(step));
              return next[0] < end;
            });
      }
      file.finish();
    }
    return true;
  }

  private void visit(Span span, Visitor visitor) {
    VideoIndex.Keyframe key = span.index.keyframeAtTime(span.from);
    VideoIndex.Timing timing = span.index.timing();
    try (Seeker seeker = new Seeker(storage, span.index)) {
      Demuxer demuxer = seeker.at(key);
      double time = key.time();
      do {
        long pts = demuxer.packet().pts();
        // Pictures that are shown before the keyframe need the group before it.
        if (!timing.stamped() || pts >= key.pts()) {
          time = timing.stamped() ? (pts - timing.origin()) * demuxer.tick() : time;
          if (!visitor.visit(demuxer, time)) {
            return;
          }
          time += timing.interval();
        }
      } while (demuxer.read());
    }
  }

  private static long ticks(double seconds) {
    return Math.round(seconds * Mp4File.TICKS_PER_SECOND);
  }
}
