package sparkrpca.frames.query;

import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import sparkrpca.Internal;
import sparkrpca.frames.clips.DecodedFrame;
import sparkrpca.frames.clips.FrameReader;
import sparkrpca.frames.inputs.Skipped;

/** Goes through the wanted frames of a reader, which it owns, and seeks past the others. */
@Internal
public final class FrameCursor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(FrameCursor.class);

  private final FrameReader reader;
  private final Spans wanted;
  private final boolean strict;
  private long number;
  private long skipped;
  private boolean closed;

  public FrameCursor(FrameReader reader, Spans wanted, boolean strict) {
    this.reader = reader;
    this.wanted = wanted;
    this.strict = strict;
  }

  /** The next frame that is not known to be unreadable, or null at the end. */
  public @Nullable DecodedFrame next() {
    while ((number = wanted.next(number)) < Spans.END) {
      DecodedFrame frame = reader.read(number++);
      if (frame == null || frame.problem().isEmpty()) {
        return frame;
      } else if (strict) {
        throw new Skipped(frame.source(), frame.problem()).refusal();
      }
      LOG.warn("Skipped: {}", frame.problem());
      skipped++;
    }
    return null;
  }

  /** How many frames could not be read. */
  public long skipped() {
    return skipped;
  }

  /** Spark may call this twice, which must not free native memory again. */
  @Override
  public void close() {
    if (!closed) {
      closed = true;
      reader.close();
    }
  }
}
