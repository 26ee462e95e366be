package sparkrpca.codec.video;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import sparkrpca.codec.Bisection;
import sparkrpca.codec.video.VideoIndex.Place;
import sparkrpca.storage.Source;
import sparkrpca.storage.Storage;

/**
 * Where the fragments of an MP4 start. FFmpeg visits every one of them before it seeks, so a reader
 * hides those that it does not need instead.
 */
final class Fragments {
  static final Fragments NONE = new Fragments();

  /** A box starts with its size, its type and, if that size is 1, a size of 64 bits. */
  private static final int HEADER_BYTES = 16;

  private static final int MOOF = type("moof");

  private final List<Long> starts = new ArrayList<>();

  private Fragments() {}

  /** Walks the outermost boxes. An MP4 with one index for all its frames has no fragments. */
  static Fragments of(Storage storage, String path) {
    Fragments fragments = new Fragments();
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    try (Source source = storage.open(path)) {
      long end = source.length();
      long at = 0;
      while (at < end && source.read(at, header.array(), 0, HEADER_BYTES) == HEADER_BYTES) {
        if (header.getInt(4) == MOOF) {
          fragments.starts.add(at);
        }
        long size = Integer.toUnsignedLong(header.getInt(0));
        size = size == 1 ? header.getLong(8) : size;
        at = size < Long.BYTES || size > end ? end : at + size;
      }
    } catch (IOException e) {
      throw Storage.failure("read", path, e);
    }
    return fragments;
  }

  /** Where the first one starts; -1 if there is none. */
  long first() {
    return starts.isEmpty() ? -1 : starts.get(0);
  }

  /** A packet's place, entered at the fragment that holds it, or else at the first. */
  Place enter(Place place) {
    return starts.isEmpty()
        ? place
        : place.enteredAt(starts.get(Bisection.last(starts, start -> start <= place.position())));
  }

  /** The file with one box to skip laid over the fragments between two starts. No byte moves. */
  static Source hiding(Source file, long from, long to) {
    if (to - from < HEADER_BYTES) {
      return file;
    }
    byte[] cover =
        ByteBuffer.allocate(HEADER_BYTES).putInt(1).putInt(type("skip")).putLong(to - from).array();
    return new Source() {
      @Override
      public long length() throws IOException {
        return file.length();
      }

      @Override
      public int read(long position, byte[] buffer, int offset, int count) throws IOException {
        int read = file.read(position, buffer, offset, count);
        long end = Math.min(position + read, from + HEADER_BYTES);
        for (long at = Math.max(position, from); at < end; at++) {
          buffer[offset + (int) (at - position)] = cover[(int) (at - from)];
        }
        return read;
      }

      @Override
      public void close() throws IOException {
        file.close();
      }
    };
  }

  private static int type(String name) {
    return ByteBuffer.wrap(name.getBytes(StandardCharsets.US_ASCII)).getInt();
  }
}
