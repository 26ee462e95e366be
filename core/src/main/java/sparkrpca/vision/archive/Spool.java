package sparkrpca.vision.archive;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import sparkrpca.vision.Frame;

/** A scratch file of records, read back in any order and removed when closed. */
final class Spool implements Closeable {
  private final FileChannel file;
  private long size;

  /** Where a record lies. */
  record Entry(long position, int length) {}

  /** Where a frame lies, and its layout. */
  record StoredFrame(Entry entry, int width, int height, boolean colour, boolean deep) {}

  Spool(Path folder) throws IOException {
    Path path = Files.createTempFile(Files.createDirectories(folder), "frames", ".spool");
    file = FileChannel.open(path, READ, WRITE, DELETE_ON_CLOSE);
  }

  Entry add(byte[] bytes) throws IOException {
    Entry entry = new Entry(size, bytes.length);
    for (ByteBuffer buffer = ByteBuffer.wrap(bytes); buffer.hasRemaining(); ) {
      size += file.write(buffer, size);
    }
    return entry;
  }

  StoredFrame add(Frame frame) throws IOException {
    return new StoredFrame(
        add(frame.data()), frame.width(), frame.height(), frame.colour(), frame.deep());
  }

  byte[] read(Entry entry) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(entry.length);
    while (buffer.hasRemaining()) {
      if (file.read(buffer, entry.position + buffer.position()) < 0) {
        throw new EOFException("the scratch file was cut short");
      }
    }
    return buffer.array();
  }

  Frame read(StoredFrame frame) throws IOException {
    return new Frame(frame.width, frame.height, frame.colour, frame.deep, read(frame.entry));
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
