package sparkrpca.frames.clips;

import java.io.Serializable;
import java.util.Optional;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.Tiff;
import sparkrpca.codec.video.VideoIndex;
import sparkrpca.frames.inputs.Input;
import sparkrpca.frames.inputs.Skipped;
import sparkrpca.storage.Storage;

/** A stream that is ready to be read in tasks, whole or in slices. */
@Internal
public interface Clip extends Serializable {

  /**
   * Opens an input: a video is indexed, and of a folder one image is decoded. Throws an {@link
   * sparkrpca.InputException} if there is no readable frame.
   *
   * @param imageRate frames a second of images and of raw video that states none; 0 leaves images
   *     without times
   */
  static Clip open(Storage storage, Input input, double imageRate) {
    if (!input.images().isEmpty()) {
      return ImageClip.open(storage, input, imageRate);
    }
    return Tiff.isTiff(storage, input.path())
        ? StackClip.open(storage, input, imageRate)
        : new VideoClip(input.stream(), VideoIndex.scan(storage, input.path(), imageRate));
  }

  String stream();

  /** The video file, the TIFF stack or the image folder. */
  String path();

  /** The frames in the whole stream; an estimate if it is not {@link #seekable}. */
  long frames();

  /** The first frame's width. */
  int width();

  /** The first frame's height. */
  int height();

  /** Whether reading can start anywhere at small cost. */
  default boolean seekable() {
    return true;
  }

  /**
   * The nearest frame at or before this one that is cheap to reach: its key frame, or itself among
   * images.
   */
  default long keyFrameAt(long frame) {
    return frame;
  }

  /** A frame at or before a time that is cheap to reach. The frames must have times. */
  default long keyFrameBefore(double time) {
    return Math.max(0, Math.min(frames() - 1, (long) (time * frames() / seconds())));
  }

  /**
   * The compressed size in bytes of each frame from {@code from} to {@code to}, the latter
   * excluded; empty if any of them is an image. It reads that part of the video, and decodes none.
   */
  default int[] packetSizes(Storage storage, long from, long to) {
    return new int[0];
  }

  /** From the first frame to the end of the last; 0 if the frames have no times. */
  double seconds();

  /** What a frame's mask is called, less the extension. */
  default String nameAt(long frame) {
    return DecodedFrame.nameOf(frame);
  }

  /** In words, whatever other files decide about the values of a file's pixels. */
  default String scale() {
    return "";
  }

  /** A missing end, as of a video that was cut off. */
  default Optional<Skipped> damage() {
    return Optional.empty();
  }

  /** A smaller object that serves only frames {@code from} to {@code to}, the latter excluded. */
  Clip slice(long from, long to);

  FrameReader reader(Storage storage, Image.Layout layout);

  /**
   * A reader that decodes as little as it can. Its frames may lack pictures, and it may not notice
   * that one is damaged.
   *
   * @param timed whether they need their times
   */
  default FrameReader outline(Storage storage, boolean timed) {
    return reader(storage, Image.Layout.PLANES);
  }
}
