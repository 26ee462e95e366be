package sparkrpca.frames.clips;

import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import sparkrpca.Internal;

/** Decodes a clip's frames. It holds native memory and belongs to one thread. */
@Internal
public interface FrameReader extends AutoCloseable {
  /** The frame with this number, or null past the clip's end. Reading in order is cheapest. */
  @Nullable DecodedFrame read(long number);

  @Override
  void close();

  /** A reader that holds nothing open. */
  static FrameReader of(LongFunction<@Nullable DecodedFrame> frames) {
    return new FrameReader() {
      @Override
      public @Nullable DecodedFrame read(long number) {
        return frames.apply(number);
      }

      @Override
      public void close() {}
    };
  }
}
