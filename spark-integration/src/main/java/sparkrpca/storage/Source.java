package sparkrpca.storage;

import java.io.Closeable;
import java.io.IOException;
import sparkrpca.Internal;

/** An open file that can be read at any position. */
@Internal
public interface Source extends Closeable {
  long length() throws IOException;

  /** Reads up to {@code count} bytes into the buffer; returns how many, or -1 at the end. */
  int read(long position, byte[] buffer, int offset, int count) throws IOException;

  /** Bytes in memory as a file. */
  static Source of(byte[] bytes) {
    return new Source() {
      @Override
      public long length() {
        return bytes.length;
      }

      @Override
      public int read(long position, byte[] buffer, int offset, int count) {
        if (position >= bytes.length) {
          return -1;
        }
        int length = Math.min(count, bytes.length - (int) position);
        System.arraycopy(bytes, (int) position, buffer, offset, length);
        return length;
      }

      @Override
      public void close() {}
    };
  }
}
