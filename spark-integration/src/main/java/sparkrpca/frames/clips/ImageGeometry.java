package sparkrpca.frames.clips;

import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import sparkrpca.InputException;
import sparkrpca.codec.Image;
import sparkrpca.codec.image.ValueRange;
import sparkrpca.frames.inputs.Skipped;

/**
 * What opening a stream of images learns of it.
 *
 * @param width of the first readable frame
 * @param height of the first readable frame
 * @param range for frames of floating-point or 32-bit values
 */
record ImageGeometry(int width, int height, @Nullable ValueRange range) implements Serializable {
  /** Frames, spread over the stream, whose values set the range. */
  private static final int SAMPLED = 16;

  /**
   * Reads the first frame that can be read, and a few more if their values need a range.
   *
   * @param ranges gives the range of a frame's values, if it needs one
   * @param readers gives a reader that uses a range
   */
  static ImageGeometry at(
      int frames,
      IntFunction<Optional<ValueRange>> ranges,
      Function<ImageGeometry, FrameReader> readers) {
    List<ValueRange> seen = new ArrayList<>();
    int step = (frames - 1) / SAMPLED + 1;
    for (int number = 0; number < frames; number += step) {
      try {
        ranges.apply(number).ifPresent(seen::add);
      } catch (InputException | UncheckedIOException e) {
        // It is named when its turn comes.
        Skipped.rethrowIfPassing(e);
      }
    }
    ValueRange range = ValueRange.covering(seen).orElse(null);
    try (FrameReader reader = readers.apply(new ImageGeometry(0, 0, range))) {
      for (int number = 0; number < frames; number++) {
        Image image = Objects.requireNonNull(reader.read(number)).image();
        if (image != null) {
          return new ImageGeometry(image.width(), image.height(), range);
        }
      }
      throw new InputException(
          Objects.requireNonNull(reader.read(0)).problem()
              + (frames > 1 ? ", and no other frame of its stream can be read" : ""));
    }
  }
}
