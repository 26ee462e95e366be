package sparkrpca.codec.image;

import com.twelvemonkeys.imageio.util.IIOUtil;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.imageio.stream.ImageInputStreamImpl;
import sparkrpca.Internal;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/**
 * An open file for ImageIO. A failure of the file system is unchecked, so that it is not taken for
 * damage. The length is withheld, or the TIFF reader would refuse a well-compressed black frame as
 * too large for its file.
 */
@Internal
public final class SourceStream extends ImageInputStreamImpl {
  private static final int START_BYTES = 1 << 16;

  private final Source source;
  private final String path;
  private final ByteBuffer window = ByteBuffer.allocate(1 << 13).limit(0);
  private long windowStart;

  SourceStream(Source source, String path) {
    this.source = source;
    this.path = path;
  }

  /** Enough of a file's first bytes to hold its header. */
  public static byte[] start(Storage storage, String path) {
    try (SourceStream in = new SourceStream(storage.open(path), path)) {
      return IIOUtil.createStreamAdapter(in).readNBytes(START_BYTES);
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
  }

  @Override
  public int read() {
    return fill() ? window.get((int) (streamPos++ - windowStart)) & 0xff : -1;
  }

  /** ImageIO takes a short read of a number for the end of the file, so this reads all it can. */
  @Override
  public int read(byte[] into, int offset, int count) {
    int done = 0;
    while (done < count && fill()) {
      int at = (int) (streamPos - windowStart);
      int length = Math.min(count - done, window.limit() - at);
      window.get(at, into, offset + done, length);
      streamPos += length;
      done += length;
    }
    return done == 0 && count > 0 ? -1 : done;
  }

  private boolean fill() {
    bitOffset = 0;
    if (streamPos < windowStart || streamPos >= windowStart + window.limit()) {
      try {
        window.limit(Math.max(0, source.read(streamPos, window.array(), 0, window.capacity())));
      } catch (IOException e) {
        throw Storage.failure("read", path, e);
      }
      windowStart = streamPos;
    }
    return window.limit() > 0;
  }

  @Override
  public void close() {
    try {
      super.close();
      source.close();
    } catch (IOException e) {
      throw Storage.failure("close", path, e);
    }
  }
}
