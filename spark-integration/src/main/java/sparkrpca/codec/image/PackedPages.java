package sparkrpca.codec.image;

import com.twelvemonkeys.imageio.metadata.Entry;
import com.twelvemonkeys.imageio.metadata.tiff.TIFF;
import com.twelvemonkeys.imageio.plugins.tiff.TIFFImageMetadata;
import java.io.IOException;
import java.lang.reflect.Array;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import sparkrpca.storage.Source;

/**
 * The pages of an ImageJ stack with one directory, as ImageJ writes past 4 GB: the others follow
 * the first page's pixels, with nothing between them.
 *
 * @param start of the first page's pixels in the file
 * @param bytes in a page
 */
record PackedPages(long start, long bytes) {

  private static final int UNCOMPRESSED = 1;

  /** Where the pages would be; empty if the first is compressed or in tiles. */
  static Optional<PackedPages> of(TIFFImageMetadata tags) {
    long[] offsets = numbers(tags.getTIFFField(TIFF.TAG_STRIP_OFFSETS));
    long bytes = LongStream.of(numbers(tags.getTIFFField(TIFF.TAG_STRIP_BYTE_COUNTS))).sum();
    boolean plain =
        LongStream.of(numbers(tags.getTIFFField(TIFF.TAG_COMPRESSION)))
            .allMatch(code -> code == UNCOMPRESSED);
    return plain && offsets.length > 0 && bytes > 0
        ? Optional.of(new PackedPages(offsets[0], bytes))
        : Optional.empty();
  }

  /** How many fit into a file of this length. */
  long within(long length) {
    return (length - start) / bytes;
  }

  /** The file as if this page's pixels were the first's. Closing it leaves the file open. */
  Source showing(Source file, int page) {
    return new Source() {
      @Override
      public long length() throws IOException {
        return file.length();
      }

      @Override
      public int read(long position, byte[] buffer, int offset, int count) throws IOException {
        boolean inside = position >= start && position < start + bytes;
        long edge = position < start ? start : inside ? start + bytes : Long.MAX_VALUE;
        return file.read(
            inside ? position + page * bytes : position,
            buffer,
            offset,
            (int) Math.min(count, edge - position));
      }

      @Override
      public void close() {}
    };
  }

  /** A tag has one value, or an array of them. */
  static long[] numbers(@Nullable Entry tag) {
    if (tag == null) {
      return new long[0];
    }
    Object value = tag.getValue();
    return value instanceof Number number
        ? new long[] {number.longValue()}
        : IntStream.range(0, Array.getLength(value))
            .mapToLong(i -> ((Number) Array.get(value, i)).longValue())
            .toArray();
  }
}
