package sparkrpca.codec.video;

import java.util.Queue;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.global.avutil;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Converter;
import sparkrpca.codec.Ffmpeg;
import sparkrpca.codec.Image;
import sparkrpca.storage.Storage;

/** A cursor over a video's frames by number. A frame that cannot be decoded keeps its number. */
@Internal
public final class VideoReader implements AutoCloseable {
  /** A longer step between untrusted timestamps is a jump of the clock, not a pause. */
  private static final double LONGEST_PAUSE_SECONDS = 3600;

  /** Guessed timestamps are off by up to a few frames. */
  private static final double JITTER_SECONDS = 0.25;

  private final Seeker seeker;
  private final VideoIndex index;
  private final Converter converter;
  private @Nullable VideoDecoder decoder;
  private long number;
  private double time;
  private double clockOrigin;
  private boolean decoded;

  /** Whether the decoder holds a picture that belongs to a later number. */
  private boolean ahead;

  public VideoReader(Storage storage, VideoIndex index, Image.Layout layout) {
    Ffmpeg.load();
    seeker = new Seeker(storage, index);
    this.index = index;
    converter = new Converter(layout);
  }

  /**
   * Moves to a frame; false if the video ends before it. Moving to the next one is cheapest, and a
   * jump from one keyframe to another decodes nothing else.
   */
  public boolean moveTo(long wanted) {
    if (!index.seekable()) {
      return runTo(decoder == null || wanted < number ? restart() : decoder, wanted);
    }
    if (wanted >= index.frames()) {
      return false;
    }
    int key = index.keyframeAt(wanted);
    VideoIndex.Keyframe keyframe = index.keyframes().get(key);
    if (decoder != null
        && (decoder.isSpent() ? wanted == number : wanted >= number)
        && keyframe.number() <= number + 1) {
      return runTo(decoder, wanted);
    }
    if (!index.timing().ordered()) {
      return runTo(skipTo(keyframe), wanted);
    }
    if (decoder != null && wanted == keyframe.number()) {
      runTo(restartAt(key, true), wanted);
      if (decoded) {
        return true;
      }
    }
    runTo(restartAt(key, false), wanted);
    // With gradual refresh, pictures are whole only some way after the keyframe.
    return decoded || key == 0 || runTo(restartAt(key - 1, false), wanted);
  }

  /** Seconds from the first frame to this one. */
  public double time() {
    return time;
  }

  /** This frame's picture; throws an {@link InputException} if it is damaged. */
  public Image image() {
    String name = "frame " + number + " of " + index.path();
    if (decoder == null || !decoded) {
      throw new InputException(name + " is damaged");
    }
    return converter.convert(decoder.frame(), name);
  }

  /** If this frame is a keyframe of a video that is not yet seekable, where its packet is. */
  VideoIndex.@Nullable Place keyPlace() {
    return decoder != null && (decoder.frame().flags() & AVFrame.AV_FRAME_FLAG_KEY) != 0
        ? decoder.placeOfFrame()
        : null;
  }

  /** How many packets have been decoded. */
  long packetsDecoded() {
    return decoder == null ? 0 : decoder.sent();
  }

  private boolean runTo(VideoDecoder from, long wanted) {
    while (number < wanted) {
      if (index.timing().ordered()) {
        stepByTime(from);
      } else if (!stepByCount(from)) {
        return false;
      }
      number++;
    }
    return true;
  }

  private void stepByTime(VideoDecoder from) {
    Queue<Long> expected = from.expected();
    while (!ahead && from.advance()) {
      // Pictures shown before the keyframe need the group before it, and are not ours.
      ahead = !expected.isEmpty() && from.frame().pts() >= expected.element();
    }
    Long pts = expected.poll();
    decoded = ahead && pts != null && pts == from.frame().pts();
    ahead &= !decoded && !expected.isEmpty() && from.frame().pts() >= expected.element();
    if (from.demuxer().isRaw() || !index.timing().stamped()) {
      time = (number + 1) * index.timing().interval();
    } else if (pts != null) {
      time = (pts - index.timing().origin()) * from.demuxer().tick();
    }
  }

  /** Time runs at the frame rate, and is set by the timestamps only when they clearly disagree. */
  private boolean stepByCount(VideoDecoder from) {
    decoded = from.advance();
    if (!decoded) {
      return false;
    }
    double interval = index.timing().interval();
    if (from.demuxer().isRaw()) {
      time = (number + 1) * interval;
      return true;
    }
    double steady = number < 0 ? 0 : time + interval;
    long timestamp = from.frame().best_effort_timestamp();
    double clock = timestamp * from.demuxer().tick();
    double told = clock - clockOrigin;
    if (timestamp == avutil.AV_NOPTS_VALUE || Math.abs(told - steady) < JITTER_SECONDS) {
      time = steady;
    } else if (told > time && told < time + LONGEST_PAUSE_SECONDS) {
      time = told;
    } else {
      time = steady;
      clockOrigin = clock - steady;
    }
    return true;
  }

  /** A decoder at a keyframe of a counted video, or failing that at the video's start. */
  private VideoDecoder skipTo(VideoIndex.Keyframe key) {
    if (key.number() == 0) {
      return restart();
    }
    Demuxer demuxer = seek(key);
    VideoDecoder from = decoderOf(demuxer);
    if (!from.decodeKey(demuxer, key)) {
      return restart();
    }
    decoded = true;
    number = key.number();
    time = key.time();
    long timestamp = from.frame().best_effort_timestamp();
    clockOrigin =
        timestamp == avutil.AV_NOPTS_VALUE ? Double.NaN : timestamp * from.demuxer().tick() - time;
    return from;
  }

  private VideoDecoder restartAt(int position, boolean only) {
    VideoIndex.Keyframe key = index.keyframes().get(position);
    Demuxer demuxer = seek(key);
    VideoDecoder started = decoderOf(demuxer);
    started.startAt(demuxer, key, only);
    number = key.number() - 1;
    ahead = false;
    return started;
  }

  private VideoDecoder restart() {
    Demuxer demuxer = seek(null);
    VideoDecoder started = decoderOf(demuxer);
    started.restart(demuxer);
    if (!index.seekable()) {
      started.keepPlaces();
    }
    number = -1;
    clockOrigin = Double.NaN;
    return started;
  }

  /** A demuxer at a keyframe or at the start. If this fails, the next move seeks again. */
  private Demuxer seek(VideoIndex.@Nullable Keyframe key) {
    number = Long.MAX_VALUE - 1;
    decoded = false;
    return key == null ? seeker.atStart() : seeker.at(key);
  }

  private VideoDecoder decoderOf(Demuxer demuxer) {
    if (decoder == null) {
      decoder = new VideoDecoder(demuxer, index.path());
    }
    return decoder;
  }

  @Override
  public void close() {
    if (decoder != null) {
      decoder.close();
      decoder = null;
    }
    seeker.close();
    converter.close();
  }
}
