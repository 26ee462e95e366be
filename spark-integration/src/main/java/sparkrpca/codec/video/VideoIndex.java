package sparkrpca.codec.video;

import java.io.Serializable;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.codec.Bisection;
import sparkrpca.storage.Storage;

/**
 * Where a video's frames are. A frame's number is the rank of its presentation time, so a reader
 * that starts at any keyframe numbers frames as one that starts at the beginning. Where that order
 * cannot be known from the packets, frames are counted as they are decoded.
 *
 * @param frames how many there are; an estimate if the video is not {@link #seekable}
 * @param width of the first, upright
 * @param height of the first, upright
 * @param keyframes in order; empty until a video whose order needs decoding has been {@link
 *     #counted}
 * @param firstFragment the byte at which the fragments of an MP4 start; -1 if it has none
 * @param damage what is wrong with the file's end, if anything
 */
@Internal
public record VideoIndex(
    String path,
    long frames,
    int width,
    int height,
    Timing timing,
    List<Keyframe> keyframes,
    long firstFragment,
    @Nullable String damage)
    implements Serializable {

  /** What tells the order in which a video's frames are shown. */
  public enum Order {
    /** The container's timestamps. */
    STAMPS,
    /** The pictures' own headers. The frames are evenly spaced. */
    HEADERS,
    /** Only the decoder. */
    DECODING
  }

  /**
   * When a video's frames are shown.
   *
   * @param origin the first frame's timestamp, if they are {@link #stamped}
   * @param seconds from the first frame to the end of the last; an estimate if not seekable
   * @param interval seconds from one frame to the next, on average
   * @param guessed whether neither the file nor the user stated a frame rate
   * @param created when the container says that it was recorded, as it words it; or empty
   */
  public record Timing(
      Order order, long origin, double seconds, double interval, boolean guessed, String created)
      implements Serializable {

    /** Whether the frames' timestamps can be relied on. */
    boolean stamped() {
      return order == Order.STAMPS;
    }

    /** Whether the packets' times sort as the frames are shown. */
    boolean ordered() {
      return order != Order.DECODING;
    }

    Timing lasting(double length) {
      return new Timing(order, origin, length, interval, guessed, created);
    }
  }

  /**
   * A place where decoding can start.
   *
   * @param number of the first frame shown from it
   * @param time of that frame, in seconds from the first
   */
  public record Keyframe(long number, double time, long pts, Place place) implements Serializable {}

  /**
   * Where a packet is in its file.
   *
   * @param packet how many of the video's packets come before it
   * @param position its byte; -1 if unknown
   * @param entry a byte at or before it from which the container can be read; -1 if unknown
   * @param timestamp what the container's own index knows it by
   */
  public record Place(long packet, long position, int size, long entry, long timestamp)
      implements Serializable {

    Place enteredAt(long start) {
      return new Place(packet, position, size, start, timestamp);
    }
  }

  /** Reads every packet, and decodes the first few. */
  public static VideoIndex scan(Storage storage, String path) {
    return scan(storage, path, 0);
  }

  /** As above, with the frames a second of a raw stream that states none, or 0. */
  public static VideoIndex scan(Storage storage, String path, double rate) {
    return VideoScan.run(storage, path, rate);
  }

  /** Whether a file's content is video, and neither a still picture nor a chance likeness. */
  public static boolean isVideo(Storage storage, String path) {
    return VideoScan.isVideo(storage, path);
  }

  /** Whether a reader can start in the middle without decoding all before it. */
  public boolean seekable() {
    return !keyframes.isEmpty();
  }

  /** This index made exact and seekable. A video that is not yet so is decoded once for it. */
  public VideoIndex counted(Storage storage) {
    return seekable() ? this : VideoScan.count(storage, this);
  }

  /** The part of the index that a reader of these frames needs. */
  public VideoIndex slice(long from, long to) {
    if (!seekable()) {
      return this;
    }
    List<Keyframe> near = keyframes.subList(Math.max(0, keyframeAt(from) - 1), keyframeAt(to) + 1);
    return new VideoIndex(
        path, frames, width, height, timing, List.copyOf(near), firstFragment, damage);
  }

  /**
   * The bytes that each of these frames takes in the file, the last excluded. Nothing is decoded.
   * Where only decoding tells the frames' order, they come as they are stored. The video must be
   * seekable.
   */
  public int[] packetSizes(Storage storage, long from, long to) {
    return from < Math.min(to, frames)
        ? Packets.sizes(storage, this, from, Math.min(to, frames))
        : new int[0];
  }

  /** The last keyframe at or before a frame. The video must be seekable. */
  public Keyframe keyframeBefore(long number) {
    return keyframes.get(keyframeAt(number));
  }

  /** The last keyframe at or before a time. The video must be seekable. */
  public Keyframe keyframeAtTime(double time) {
    return keyframes.get(lastKeyframe(key -> key.time() <= time));
  }

  /** The position of the last keyframe at or before a frame. */
  int keyframeAt(long number) {
    return lastKeyframe(key -> key.number() <= number);
  }

  private int lastKeyframe(Predicate<Keyframe> earlyEnough) {
    return Bisection.last(keyframes, earlyEnough);
  }
}
