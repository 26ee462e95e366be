package sparkrpca.codec;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;
import sparkrpca.Limits;
import sparkrpca.vision.Frame;
import sparkrpca.vision.SeparatorSettings;
import sparkrpca.vision.image.Interleaved;
import sparkrpca.vision.image.WorkingFrame;
import sparkrpca.vision.image.WorkingSize;

/**
 * A decoded picture.
 *
 * @param channels 1 (grey), 3 (BGR, or luma and chroma if planar) or 4 (BGRA)
 * @param deep whether a value takes 16 bits, low byte first
 * @param planar whether the data is laid out as a colour {@link Frame}'s instead of pixel by pixel
 * @param reducedTo if the picture is not at its own size, the working size that it is at
 */
@Internal
public record Image(
    int width,
    int height,
    int channels,
    boolean deep,
    boolean planar,
    byte[] data,
    @Nullable WorkingSize reducedTo) {

  /** The heap that a frame needs, in copies of itself. */
  private static final int COPIES = 4;

  /**
   * The layout to decode colour to.
   *
   * @param workingSize the separator's setting, if pictures may be reduced for it
   */
  public record Layout(boolean planar, @Nullable Integer workingSize) implements Serializable {
    /** Blue, green and red for each pixel, as Spark's image source gives. */
    public static final Layout BGR = new Layout(false, null);

    /** {@link Frame}'s planes: half the size, and what most codecs hold anyway. */
    public static final Layout PLANES = new Layout(true, null);

    /**
     * Planes for {@link Image#toWorking}, reduced straight from the decoder's where they can be.
     */
    public static Layout working(SeparatorSettings settings) {
      return new Layout(true, settings.workingSize());
    }
  }

  /** A picture at its own size. */
  public Image(int width, int height, int channels, boolean deep, boolean planar, byte[] data) {
    this(width, height, channels, deep, planar, data, null);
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

  /** A picture for {@link #toWorking} that is reduced already. */
  public static Image of(WorkingFrame reduced) {
    Image planes = planesOf(reduced.frame());
    return new Image(
        planes.width,
        planes.height,
        planes.channels,
        planes.deep,
        planes.planar,
        planes.data,
        reduced.size());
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

  /** This picture for a separator, whether it was decoded for one or not. */
  public WorkingFrame toWorking(SeparatorSettings settings) {
    return reducedTo == null
        ? WorkingFrame.of(toFrame(), settings)
        : new WorkingFrame(reducedTo, toFrame());
  }

  /** This picture in a layout. */
  public Image in(Layout layout) {
    if (layout.planar()) {
      return planar ? this : planesOf(toFrame());
    }
    return planar ? pixelsOf(toFrame()) : this;
  }

  /** Refuses a picture of this many bytes if the heap cannot take it on its way to a mask. */
  public static void checkHeap(String name, int width, int height, long bytes) {
    Limits.checkHeap(name + " at " + width + "x" + height, COPIES * bytes);
  }
}
