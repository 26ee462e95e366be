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
}
