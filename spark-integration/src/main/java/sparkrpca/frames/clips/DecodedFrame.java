package sparkrpca.frames.clips;

import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.Internal;
import sparkrpca.codec.Image;
import sparkrpca.frames.inputs.Skipped;

/**
 * One place in a stream, and the picture there.
 *
 * @param number from 0; an unreadable frame keeps its number
 * @param time seconds from the stream's start; null for images with no frame rate
 * @param source the file
 * @param name what its mask is called, less the extension
 * @param image null if it cannot be read, or was not
 * @param problem why it cannot be read, else empty
 */
@Internal
public record DecodedFrame(
    long number,
    @Nullable Double time,
    String source,
    String name,
    @Nullable Image image,
    String problem) {

  /** What the mask of a frame without a file of its own is called. */
  public static String nameOf(long number) {
    String digits = Long.toString(number);
    return "0".repeat(Math.max(0, 6 - digits.length())) + digits;
  }

  /** The time of an image at so many frames a second; null at a rate of 0. */
  public static @Nullable Double timeOf(long number, double rate) {
    return rate > 0 ? number / rate : null;
  }

  /** A frame whose picture nobody has looked at. */
  static DecodedFrame unread(long number, @Nullable Double time, String source) {
    return new DecodedFrame(number, time, source, nameOf(number), null, "");
  }

  /** A frame with this picture, or with the reason why there is none. */
  static DecodedFrame read(
      long number, @Nullable Double time, String source, String name, Supplier<Image> picture) {
    try {
      return new DecodedFrame(number, time, source, name, picture.get(), "");
    } catch (InputException | UncheckedIOException e) {
      return new DecodedFrame(
          number, time, source, name, null, Skipped.because(source, e).reason());
    }
  }
}
