package sparkrpca.codec;

import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.vision.Frame;
import sparkrpca.vision.image.Interleaved;

/**
 * A decoded picture.
 *
 * @param channels 1 (grey), 3 (BGR, or luma and chroma if planar) or 4 (BGRA)
 * @param deep whether a value takes 16 bits, low byte first
 * @param planar whether the data is laid out as a colour {@link Frame}'s instead of pixel by pixel
 */
@Internal
public record Image(
    int width, int height, int channels, boolean deep, boolean planar, byte[] data) {

  /** The heap that a frame needs, in copies of itself. */
  private static final int COPIES = 4;

  /** The layout to decode colour to. */
  public enum Layout {
    /** Blue, green and red for each pixel, as Spark's image source gives. */
    BGR,
    /** {@link Frame}'s planes: half the size, and what most codecs hold anyway. */
    PLANES
  }

  /** A frame's planes, not copied. */
  public static Image planesOf(Frame frame) {
    return new Image(
        frame.width(),
        frame.height(),
        frame.colour() ? 3 : 1,
        frame.deep(),
        frame.colour(),
        frame.data());
  }

  /** A frame as BGR or grey pixels. */
  public static Image pixelsOf(Frame frame) {
    return new Image(
        frame.width(),
        frame.height(),
        frame.colour() ? 3 : 1,
        frame.deep(),
        false,
        Interleaved.toPixels(frame));
  }

  public Frame toFrame() {
    return planar
        ? new Frame(width, height, true, deep, data)
        : Interleaved.toFrame(width, height, channels, deep, data);
  }

  /** This picture in a layout. */
  public Image in(Layout layout) {
    if (layout == Layout.PLANES) {
      return planesOf(toFrame());
    }
    return planar ? pixelsOf(toFrame()) : this;
  }

  /** Refuses a picture of this many bytes if the heap cannot take it on its way to a mask. */
  public static void checkHeap(String name, int width, int height, long bytes) {
    Limits.checkHeap(name + " at " + width + "x" + height, COPIES * bytes);
  }
}
