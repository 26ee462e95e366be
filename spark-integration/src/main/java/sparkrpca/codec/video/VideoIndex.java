package sparkrpca.codec.video;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.storage.Storage;

/**
 * Where a video's frames are. A frame's number is the rank of its presentation time, so a reader
 * that starts at any keyframe numbers frames as one that starts at the beginning.
 *
 * @param frames how many there are; an estimate if the video is not {@link #seekable}
 * @param width of the first, upright
 * @param height of the first, upright
 * @param origin the first frame's timestamp
 * @param keyframes in order; empty if timestamps are missing or unreliable
 * @param damage what is wrong with the file's end, if anything
 */
@Internal
public record VideoIndex(
    String path,
    long frames,
    int width,
    int height,
    long origin,
    List<Keyframe> keyframes,
    @Nullable String damage)
    implements Serializable {

  /** A place where decoding can start; {@code number} is that of the first frame shown from it. */
  public record Keyframe(long number, long pts, long dts) implements Serializable {}

  /** Reads every packet, and decodes the first few. */
  public static VideoIndex scan(Storage storage, String path) {
    return VideoScan.run(storage, path);
  }

  /** Whether a reader can start in the middle without decoding all before it. */
  public boolean seekable() {
    return !keyframes.isEmpty();
  }

  /** The part of the index that a reader of these frames needs. */
  public VideoIndex slice(long from, long to) {
    if (!seekable()) {
      return this;
    }
    List<Keyframe> near = keyframes.subList(Math.max(0, keyframeAt(from) - 1), keyframeAt(to) + 1);
    return new VideoIndex(path, frames, width, height, origin, List.copyOf(near), damage);
  }

  /** The position of the last keyframe at or before a frame. */
  int keyframeAt(long number) {
    int low = 0;
    for (int high = keyframes.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (keyframes.get(middle).number() <= number) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    return low;
  }
}
